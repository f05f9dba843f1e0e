import { findWindow } from '../analysis/chance';
import type { DatasetView } from '../analysis/dataset-view';
import { DEFAULT_TABLE } from '../analysis/explanation-table';
import { FollowupSet } from '../analysis/followup-set';
import { distributionOf, rankingIn } from '../analysis/influencers';
import { totalsOf } from '../analysis/totals';
import { EVERYTHING, type Scope } from '../cascades/scope';
import { COVERING_ALGORITHMS } from '../explain/mine';
import { ratio } from '../model/numbers';
import type { Progress } from '../model/progress';
import type { Micros } from '../model/tables';
import { packageFile } from '../runtime/package-files';
import { ThreadPool } from '../runtime/thread-pool';
import type { Distribution } from '../statistics/distribution';
import { type Backtest, backtestForecast } from './backtest';
import { type LiftTrial, liftTrialsOf } from './lifts';
import { eventsBefore, usualSplit } from './split';
import type { MiningOutcome, MiningSetting, TrialJob, TrialTasks } from './trials';
import { countVerdicts, type VerdictCensus } from './verdicts';

const K_VALUES = [1, 2, 4, 6, 8, 10];
const L_VALUES = [1, 2, 3, 4, 5];
const WARM_UP_ROUNDS = 10;
const WARM_UP_MILLISECONDS = 2000;
/** This many steps make V8 compile the search before it is timed, without waiting for a hard search to end. */
const WARM_UP_BUDGET = 20_000_000;

const settingsOf = (k: number, l: number): MiningSetting[] =>
  COVERING_ALGORITHMS.map((algorithm) => ({ algorithm, k, l }));

/** The study varies k with l at its default, and l with k at its default. */
const SETTINGS = K_VALUES.flatMap((k) =>
  (k === DEFAULT_TABLE.k ? L_VALUES : [DEFAULT_TABLE.l]).flatMap((l) => settingsOf(k, l)),
);

/** A trial mines one influencer's followups with one algorithm and one setting of k and l. */
export interface Trial extends MiningOutcome {
  influencerId: string;
  /** The first count is for the period that was mined. A holdout adds a second, for the later period. */
  followupCounts: number[];
}

export interface Holdout {
  from: Micros;
  earlierEventShare: number;
  /** These count the earlier period's top influencers who have later followups, and those who have none. */
  influencerCount: number;
  leftOutCount: number;
  trials: Trial[];
  lifts: LiftTrial[];
}

export interface Study {
  influencerCount: number;
  trials: Trial[];
  /** The holdout is null if the events cannot be split in time. */
  holdout: Holdout | null;
  distribution: Distribution;
  verdicts: VerdictCensus;
  backtest: Backtest | null;
}

export interface StudyRequest {
  top: number;
  holdout?: Micros;
  /** This is the chance test's window, in seconds. */
  window?: number;
}

/**
 * A study repeats the experiments of Bevilacqua and others, checks each algorithm on a later period that it did not
 * see (the holdout), counts the chance test's verdicts, and back-tests the forecast.
 */
export class StudyRunner {
  private readonly pool = new ThreadPool<TrialTasks>(packageFile('dist', 'evaluate', 'trials.js'), {
    threads: 1,
  });

  constructor(
    private readonly view: DatasetView,
    private readonly progress: Progress,
  ) {}

  async run({ top, holdout, window }: StudyRequest): Promise<Study> {
    const users = (await rankingIn(this.view, EVERYTHING)).order.subarray(0, top);
    if (users.length > 0) await this.warmUp(users[0]);
    const from = holdout ?? usualSplit(this.view.snapshot);
    return {
      influencerCount: users.length,
      trials: await this.mineEach('Mining', users, [EVERYTHING], SETTINGS),
      holdout: from === null ? null : await this.holdOut(from, top),
      distribution: await distributionOf(this.view),
      verdicts: await countVerdicts(this.view, users, window),
      backtest: await backtestForecast(this.view, findWindow(this.view.snapshot, window)),
    };
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private async warmUp(user: number): Promise<void> {
    const job = { ...(await this.jobFor(user, [EVERYTHING], SETTINGS)), budget: WARM_UP_BUDGET };
    const end = performance.now() + WARM_UP_MILLISECONDS;
    for (let round = 0; round < WARM_UP_ROUNDS && performance.now() < end; round++)
      await this.pool.run('runTrials', [job]);
  }

  private async holdOut(from: Micros, top: number): Promise<Holdout> {
    const { snapshot } = this.view;
    const scopes = [
      { ...EVERYTHING, until: from },
      { ...EVERYTHING, from },
    ];
    const [earlier, later] = await Promise.all(scopes.map((scope) => rankingIn(this.view, scope)));
    const ranked = earlier.order.subarray(0, top);
    const users = ranked.filter((user) => later.followups[user] > 0);
    return {
      from,
      earlierEventShare: ratio(eventsBefore(snapshot, from), totalsOf(snapshot).eventCount),
      influencerCount: users.length,
      leftOutCount: ranked.length - users.length,
      trials: await this.mineEach('Holding out', users, scopes, settingsOf(DEFAULT_TABLE.k, DEFAULT_TABLE.l)),
      lifts: await this.liftEach(users, scopes),
    };
  }

  private async liftEach(users: Uint32Array, [earlier, later]: Scope[]): Promise<LiftTrial[]> {
    const trials: LiftTrial[] = [];
    for (const [done, user] of users.entries()) {
      this.progress('Comparing lifts', done, users.length);
      const set = FollowupSet.ofInfluencer(this.view.forBatch(), user, earlier);
      trials.push(...(await liftTrialsOf(set, later)));
    }
    return trials;
  }

  /** Influencers are mined one at a time, so that no other work distorts the timings. */
  private async mineEach(stage: string, users: Uint32Array, scopes: Scope[], settings: MiningSetting[]) {
    const trials: Trial[] = [];
    for (const [done, user] of users.entries()) {
      this.progress(stage, done, users.length);
      const job = await this.jobFor(user, scopes, settings);
      const influencerId = this.view.snapshot.user.ids[user];
      const followupCounts = job.selections.map(({ cell }) => cell.length);
      for (const outcome of await this.pool.run('runTrials', [job]))
        trials.push({ ...outcome, influencerId, followupCounts });
    }
    return trials;
  }

  private async jobFor(user: number, scopes: Scope[], settings: MiningSetting[]): Promise<TrialJob> {
    const view = this.view.forBatch();
    const sets = scopes.map((scope) => FollowupSet.ofInfluencer(view, user, scope));
    return {
      index: view.snapshot.dictionary.index,
      selections: await Promise.all(sets.map((set) => set.selection())),
      settings,
      budget: view.shared.options.searchBudget,
    };
  }
}
