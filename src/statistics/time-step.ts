import { eventCount, type Projection } from '../cascades/projection';
import { TIME_UNITS } from '../model/durations';

// A dataset with more distinct times than this is recorded finely enough for any useful window.
const MOST_TIMES = 2 ** 18;

/**
 * Returns the step in which times are recorded, in seconds: the median event's distance to the next time that occurs.
 * The step is null unless events crowd on few times, as they do when times are rounded.
 */
export function timeStepOf(projection: Projection): { seconds: number | null } {
  const eventsAt = new Map<number, number>();
  for (const { time } of projection) {
    for (let event = 0; event < time.length; event++)
      eventsAt.set(time[event], (eventsAt.get(time[event]) ?? 0) + 1);
    if (eventsAt.size > MOST_TIMES) return { seconds: null };
  }
  if (2 * eventsAt.size > eventCount(projection)) return { seconds: null };
  const times = [...eventsAt].sort(([a], [b]) => a - b);
  const gaps = times.slice(0, -1).map(([time, events], at) => ({ gap: times[at + 1][0] - time, events }));
  let half = gaps.reduce((sum, { events }) => sum + events, 0) / 2;
  const median = gaps.sort((a, b) => a.gap - b.gap).find(({ events }) => (half -= events) <= 0);
  return { seconds: median ? median.gap / 1e6 : null };
}

// A suggested window is this many times the data's time step, because months and clock-change days vary in length.
const ROOM = 1.11;

/**
 * Suggests a round window a little longer than the step in which times are recorded, such as a day. Returns null if
 * there is no step, or the given window is already longer.
 */
export function windowForSteps(windowSeconds: number, stepSeconds: number | null): number | null {
  if (stepSeconds === null || windowSeconds > stepSeconds) return null;
  const unit = Object.values(TIME_UNITS).find((length) => length <= stepSeconds) ?? 1;
  return Math.ceil((stepSeconds * ROOM) / unit) * unit;
}
