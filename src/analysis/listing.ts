import type { FollowupColumns } from '../cascades/cells';
import type { Network } from '../cascades/network';
import { medianOf } from '../model/numbers';
import { sumOfValues } from '../model/value-sums';
import { countByPeriod, type Interval } from '../statistics/timeline';
import { countKeys, gather } from './keys';

const gatherTimes = (column: Float64Array, places: Uint32Array) =>
  new Float64Array(places.length).map((_, at) => column[places[at]]);

export function pickFollowups(cells: FollowupColumns, places: Uint32Array): FollowupColumns {
  return {
    action: gather(cells.action, places),
    follower: gather(cells.follower, places),
    influencer: gather(cells.influencer, places),
    hops: gather(cells.hops, places),
    time: gatherTimes(cells.time, places),
    delay: gatherTimes(cells.delay, places),
    value: cells.value && gatherTimes(cells.value, places),
  };
}

/** Sorts followups by time, then by action id, and then by follower id. */
export function inListOrder(
  followups: FollowupColumns,
  places: Pick<Network, 'userPlace' | 'actionPlace'>,
): FollowupColumns {
  const { time, action, follower } = followups;
  const { userPlace, actionPlace } = places;
  const order = Array.from(time.keys()).sort(
    (a, b) =>
      time[a] - time[b] ||
      actionPlace[action[a]] - actionPlace[action[b]] ||
      userPlace[follower[a]] - userPlace[follower[b]],
  );
  return pickFollowups(followups, Uint32Array.from(order));
}

/** Returns the distinct keys with their counts. The most frequent come first, and `place` breaks ties. */
export function tallyKeys(keys: Uint32Array, place: Uint32Array) {
  const { distinct, counts } = countKeys(keys, place.length);
  const order = distinct
    .map((_, at) => at)
    .sort((a, b) => counts[b] - counts[a] || place[distinct[a]] - place[distinct[b]]);
  return { keys: gather(distinct, order), counts: gather(counts, order) };
}

export function summarizeChains(
  { hops, delay, value }: Pick<FollowupColumns, 'hops' | 'delay' | 'value'>,
  places: Uint32Array,
) {
  const median = medianOf(gatherTimes(delay, places));
  return {
    directCount: places.reduce((count, place) => count + +(hops[place] === 1), 0),
    medianDelaySeconds: median === null ? null : median / 1e6,
    value: sumOfValues(value, places),
  };
}

export const timelineOfCells = (time: Float64Array, places: Uint32Array, interval: Interval) =>
  countByPeriod(gatherTimes(time, places), interval);
