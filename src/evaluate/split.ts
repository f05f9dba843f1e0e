import { totalsOf } from '../analysis/totals';
import type { Micros } from '../model/tables';
import type { Snapshot } from '../store/snapshot';
import { periodOfEvents } from '../cascades/activity';

const EARLIER_SHARE = 0.7;

export function eventsBefore({ projection }: Snapshot, limit: Micros): number {
  let count = 0;
  for (const { time } of projection) {
    for (let event = 0; event < time.length; event++) count += +(time[event] < limit);
  }
  return count;
}

/** Finds the event time that best splits off the first 70% of the events, or null if all have the same time. */
export function usualSplit(snapshot: Snapshot): Micros | null {
  const { first, last } = periodOfEvents(snapshot.projection);
  if (first === null || last === null) return null;
  const wanted = EARLIER_SHARE * totalsOf(snapshot).eventCount;

  // Bisecting needs no sorted copy of the times, which would count towards the peak memory.
  const timeOfEvent = (place: number) => {
    let [low, high] = [first, last];
    while (low < high) {
      const middle = low + Math.floor((high - low) / 2);
      if (eventsBefore(snapshot, middle + 1) > place) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  // Many events may share a time, so the next time can be the nearer one.
  const atMark = timeOfEvent(Math.floor(wanted));
  const candidates = [atMark, timeOfEvent(eventsBefore(snapshot, atMark + 1))].filter((time) => time > first);
  const miss = (time: Micros) => Math.abs(eventsBefore(snapshot, time) - wanted);
  return candidates.sort((a, b) => miss(a) - miss(b)).at(0) ?? null;
}
