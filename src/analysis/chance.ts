import { TIME_UNITS } from '../model/durations';
import { badInput } from '../model/errors';
import type { Micros } from '../model/tables';
import { windowForSteps } from '../statistics/time-step';
import type { Snapshot } from '../store/snapshot';
import { wholeMicros } from './find-scope';
import type { RequestWork } from './work/request-work';

export const usualWindowSeconds = ({ settings }: Snapshot): number =>
  settings.windowSeconds ?? TIME_UNITS.week;

// The chance test's window is capped here: no two times are further apart, and far more would overflow in microseconds.
const LONGEST_WINDOW_SECONDS = 1e12;

/** Returns the chance test's time window: `seconds` if given, or else `inherited`, or else the dataset's default. */
export function findWindow(snapshot: Snapshot, seconds?: number | null, inherited?: Micros): Micros {
  if (typeof seconds !== 'number' && inherited !== undefined) return inherited;
  const given = seconds ?? usualWindowSeconds(snapshot);
  if (!(given > 0)) throw badInput(`"windowSeconds" must be above 0, not ${given}.`);
  return wholeMicros(Math.min(given, LONGEST_WINDOW_SECONDS));
}

/** Returns the step in which the dataset's times are recorded, such as a day, or null if they show no step. */
export async function timeStepSecondsOf({ cache, scheduler, snapshot }: RequestWork): Promise<number | null> {
  const find = () => scheduler.inWorker('timeStepOf', snapshot.projection);
  return (await cache.perVersionPinned('time step', find)).seconds;
}

/** Returns a long enough window if the dataset's times are too coarse for the given window, and null otherwise. */
export const suggestWindow = async (work: RequestWork, windowSeconds: number): Promise<number | null> =>
  windowForSteps(windowSeconds, await timeStepSecondsOf(work));
