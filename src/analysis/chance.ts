import { TIME_UNITS } from '../model/durations';
import { badInput } from '../model/errors';
import type { Micros } from '../model/tables';
import { isRecorded, pValueOf, surplusOf, timingVerdict, type Verdict } from '../statistics/chance-test';
import { testOfUser } from '../statistics/test-everyone';
import { windowForSteps } from '../statistics/time-step';
import type { Snapshot } from '../store/snapshot';
import { wholeMicros } from './find-scope';
import type { FollowupSet } from './followup-set';
import { everyonesDirectCounts, everyonesTests } from './loaders/everyone';
import type { RequestWork } from './work/request-work';

export const usualWindowSeconds = ({ settings }: Snapshot): number =>
  settings.windowSeconds ?? TIME_UNITS.week;

// No two times are further apart, and a longer window would not be finite in microseconds.
const LONGEST_WINDOW_SECONDS = 1e12;

/** The window that a request gives, or else `inherited`, or else the dataset's. */
export function findWindow(snapshot: Snapshot, seconds?: number | null, inherited?: Micros): Micros {
  if (typeof seconds !== 'number' && inherited !== undefined) return inherited;
  const given = seconds ?? usualWindowSeconds(snapshot);
  if (!(given > 0)) throw badInput(`"windowSeconds" must be above 0, not ${given}.`);
  return wholeMicros(Math.min(given, LONGEST_WINDOW_SECONDS));
}

/** The step in which the dataset's times are recorded; null if they show none. */
export async function timeStepSecondsOf({ cache, scheduler, snapshot }: RequestWork): Promise<number | null> {
  const find = () => scheduler.inWorker('timeStepOf', snapshot.projection);
  return (await cache.rememberAndKeep('time step', find)).seconds;
}

/** A window that would do, where the times are too coarse for this one. */
export const suggestWindow = async (work: RequestWork, windowSeconds: number): Promise<number | null> =>
  windowForSteps(windowSeconds, await timeStepSecondsOf(work));

/** One set's chance test. What takes a pass over everyone is worked out only when it is asked for. */
export interface ChanceTest {
  windowSeconds: number;
  afterCount: number;
  beforeCount: number;
  expectedCount: number;
  surplus: number;
  pValue: number | null;
  /** These two are null below an influencer. */
  qValue(): Promise<number | null>;
  verdict(): Promise<Verdict | null>;
  suggestedWindowSeconds(): Promise<number | null>;
}

/** Null for a group and its parts. */
export async function chanceTestOf(
  set: FollowupSet,
  windowSeconds?: number | null,
): Promise<ChanceTest | null> {
  const { view, origin, scope, features, wholeInfluencer } = set;
  const window = findWindow(view.snapshot, windowSeconds, origin.window);
  if (origin.kind === 'group') return null;
  const [user] = origin.members;
  const counts = await view.timing.load({ scope, window, user, features });
  const { afterCount, beforeCount, expectedCount } = counts;
  const pValue = pValueOf(counts);

  const qValue = async () =>
    wholeInfluencer === null || pValue === null
      ? null
      : testOfUser(await everyonesTests(view, scope, window), user).qValue;
  const verdict = async () => {
    if (wholeInfluencer === null) return null;
    const { directCount, recordedCount } = await everyonesDirectCounts(view, scope);
    return isRecorded(directCount[user], recordedCount[user]) ? 'RECORDED' : timingVerdict(await qValue());
  };
  return {
    windowSeconds: window / 1e6,
    afterCount,
    beforeCount,
    expectedCount,
    surplus: surplusOf(counts),
    pValue,
    qValue,
    verdict,
    suggestedWindowSeconds: () => suggestWindow(view, window / 1e6),
  };
}

/** The test with all its figures worked out, as a file or a command gives it. */
export async function chanceFiguresOf(set: FollowupSet, windowSeconds?: number | null) {
  const test = await chanceTestOf(set, windowSeconds);
  if (!test) return null;
  const [qValue, verdict, suggestedWindowSeconds] = await Promise.all([
    test.qValue(),
    test.verdict(),
    test.suggestedWindowSeconds(),
  ]);
  return { ...test, qValue, verdict, suggestedWindowSeconds };
}

export type ChanceFigures = NonNullable<Awaited<ReturnType<typeof chanceFiguresOf>>>;
