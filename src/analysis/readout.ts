import { type Campaign, outcomeOf } from '../campaign/readout';
import { cascadeOf } from '../cascades/projection';
import { isUnlimited, type Scope, scopeKey } from '../cascades/scope';
import { alsoRequiring } from '../features/feature-filter';
import { formatDuration, TIME_UNITS } from '../model/durations';
import { badInput } from '../model/errors';
import { estimateOf } from '../model/estimates';
import { formatTime } from '../model/iso-time';
import { withCommas } from '../model/numbers';
import { sumOfValues } from '../model/value-sums';
import type { Snapshot } from '../store/snapshot';
import { findWindow } from './chance';
import { type Cost, findCosts } from './costs';
import type { DatasetView } from './dataset-view';
import { findFeatures, findKey } from './find-by-id';
import { MOST_SEEDS } from './groups';
import { periodOf } from './totals';

export interface ReadoutRequest {
  action: string;
  seeds: readonly string[];
  like?: readonly string[] | null;
  windowSeconds?: number | null;
  costs?: readonly Cost[] | null;
}

function findSeeds(snapshot: Snapshot, ids: readonly string[]): number[] {
  if (ids.length === 0) throw badInput('A readout needs at least one seed.');
  if (ids.length > MOST_SEEDS)
    throw badInput(`There are ${withCommas(ids.length)} seeds, and the limit is ${withCommas(MOST_SEEDS)}.`);
  const seeds = new Set<number>();
  for (const id of ids) {
    const seed = findKey(snapshot, 'user', id);
    if (seeds.has(seed)) throw badInput(`The seed "${id}" is given more than once.`);
    seeds.add(seed);
  }
  return [...seeds];
}

async function withLikeness(view: DatasetView, scope: Scope, ids: readonly string[]): Promise<Scope> {
  if (!isUnlimited(scope))
    throw badInput(
      'A readout counts events and not chains, so its scope takes no "maxHops" or "withinSeconds".',
    );
  const { features, index } = view.snapshot.dictionary;
  const like = await findFeatures(view, ids);
  const ofUsers = like.find((feature) => feature >= index.firstUserFeature);
  if (ofUsers === undefined) return alsoRequiring(scope, like);
  throw badInput(
    `"${features[ofUsers].id}" is a feature of users, so it cannot say which actions are alike. Put it in the scope.`,
  );
}

async function findSeedTimes({ snapshot, scheduler }: DatasetView, action: number, seeds: number[]) {
  const { projection, user } = snapshot;
  const { from = 0, to = 0 } = cascadeOf(projection, action) ?? {};
  const times = await scheduler.bySize(to - from, 'timesOfSeeds', projection, action, seeds);
  return times.map((time, at) => {
    if (time !== null) return time;
    throw badInput(`The seed "${user.ids[seeds[at]]}" never performed "${snapshot.action.ids[action]}".`);
  });
}

async function checkClosed(view: DatasetView, { start, end }: Campaign): Promise<void> {
  const last = (await periodOf(view)).last ?? start;
  if (end <= last) return;
  const passed = Math.floor((last - start) / 1e6);
  const unit = Object.values(TIME_UNITS).find((seconds) => seconds <= passed && seconds < TIME_UNITS.week);
  const shorter = unit ? `, or give a window of ${formatDuration(passed - (passed % unit))} or less` : '';
  throw badInput(
    `The window of ${formatDuration((end - start) / 1e6)} has not closed: the first seed acted at ` +
      `${formatTime(start)}, and the log ends at ${formatTime(last)}. Add later events${shorter}.`,
  );
}

/** Adds up the seeds' fees. `costs` may list other people too, so that the list used for planning can be reused. */
async function costOfSeeds(snapshot: Snapshot, seeds: number[], costs: readonly Cost[]): Promise<number> {
  const costOfUser = await findCosts(snapshot, costs);
  return sumOfValues(
    seeds.map((seed) => {
      const cost = costOfUser.get(seed);
      if (cost !== undefined) return cost;
      throw badInput(
        `The seed "${snapshot.user.ids[seed]}" has no cost. Give 0 for a seed who was not paid.`,
      );
    }),
  );
}

/** Says whether paying some seeds to perform an action brought more people to it. */
export async function readoutOf(view: DatasetView, request: ReadoutRequest, givenScope: Scope) {
  const { snapshot, cache, scheduler } = view;
  const action = findKey(snapshot, 'action', request.action);
  const seeds = findSeeds(snapshot, request.seeds);
  const scope = await withLikeness(view, givenScope, request.like ?? []);
  const window = findWindow(snapshot, request.windowSeconds);
  const cost = request.costs ? await costOfSeeds(snapshot, seeds, request.costs) : null;
  const times = await findSeedTimes(view, action, seeds);
  const start = Math.min(...times);
  const campaign = { action, seeds, start, end: start + window };
  await checkClosed(view, campaign);

  const { estimates, timeline, ...counts } = await cache.perVersion(
    `readout:${action}/${seeds.join()}/${window}/${scopeKey(scope)}`,
    () => scheduler.inWorker('readOut', snapshot.network, campaign, scope),
  );
  const { expectedCount = null, extraCount = null, baseline } = estimates ?? {};
  const extraValue = estimates && snapshot.settings.hasValues ? estimates.extraValue : null;
  const returnOnCost = extraValue && cost ? estimateOf((figure) => extraValue[figure] / cost) : null;
  const figures = { ...counts, expectedCount, extraCount, extraValue, cost, returnOnCost };
  return {
    outcome: outcomeOf(figures),
    ...figures,
    start,
    end: campaign.end,
    windowSeconds: window / 1e6,
    baseline: baseline
      ? {
          actionCount: baseline.actionCount,
          followerShare: baseline.followerShare,
          featureIds: baseline.features.map((feature) => snapshot.dictionary.features[feature].id),
          isSameAge: baseline.isSameAge,
          isNearInTime: baseline.isNearInTime,
        }
      : null,
    lateSeedIds: request.seeds.filter((_, at) => times[at] - start > window / 2),
    timeline,
  };
}
