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

/** Returns the time of the event at some place in time order, counted from 0. */
function timeOfEvent(snapshot: Snapshot, place: number): Micros {
  const { first, last } = periodOfEvents(snapshot.projection);
  let [low, high] = [first ?? 0, last ?? 0];
  // Bisecting needs no sorted copy of the times, which would count towards the peak memory.
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (eventsBefore(snapshot, middle + 1) > place) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the time of the event that has this share of all events before it. */
export const timeOfShare = (snapshot: Snapshot, share: number): Micros =>
  timeOfEvent(snapshot, Math.floor(share * totalsOf(snapshot).eventCount));

/** Finds the event time that best splits off the first 70% of the events, or null if all have the same time. */
export function usualSplit(snapshot: Snapshot): Micros | null {
  const { first } = periodOfEvents(snapshot.projection);
  if (first === null) return null;
  const wanted = EARLIER_SHARE * totalsOf(snapshot).eventCount;
  // Many events may share the time at the 70% mark, so splitting at the next distinct time can come closer to 70%.
  const atMark = timeOfShare(snapshot, EARLIER_SHARE);
  const next = timeOfEvent(snapshot, eventsBefore(snapshot, atMark + 1));
  const miss = (time: Micros) => Math.abs(eventsBefore(snapshot, time) - wanted);
  return (
    [atMark, next]
      .filter((time) => time > first)
      .sort((a, b) => miss(a) - miss(b))
      .at(0) ?? null
  );
}
