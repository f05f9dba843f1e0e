import { firstPlace } from '../model/ordering';
import { finishAtOnce, stepsOver } from '../runtime/turns';

/**
 * A ranking lists the influencers inside a scope, most followups first, and gives each user's followup count by key.
 */
export interface Ranking {
  order: Uint32Array;
  followups: Uint32Array;
}

/** Returns a comparison that orders keys as `mostFirst` does. */
export const byRank =
  (counts: Uint32Array, place: Uint32Array) =>
  (a: number, b: number): number =>
    counts[b] - counts[a] || place[a] - place[b];

/** Returns a user's place in the ranking, counted from 0. The user must have followups. */
export function placeInRanking({ order, followups }: Ranking, place: Uint32Array, user: number): number {
  const compare = byRank(followups, place);
  return firstPlace(0, order.length, (at) => compare(order[at], user) >= 0);
}

/** Returns the keys whose count is above zero, with the largest count first and ties in order of `place`. */
export const mostFirst = (counts: Uint32Array, place: Uint32Array): Uint32Array =>
  finishAtOnce(stepsOfMostFirst(counts, place));

const DIGIT_BITS = 11;
const LAST_DIGIT = 2 ** DIGIT_BITS - 1;

/**
 * Does the work of `mostFirst` as a radix sort: first by place, and then by each digit of the counts from the lowest
 * up.
 */
export function* stepsOfMostFirst(counts: Uint32Array, place: Uint32Array): Generator<void, Uint32Array> {
  // This array lists the keys in tie-breaking order. It stores key + 1, so that 0 can mark a key whose count is zero.
  const byPlace = new Uint32Array(counts.length);
  let [length, usedBits] = [0, 0];
  yield* stepsOver(counts.length, (from, to) => {
    for (let key = from; key < to; key++) {
      if (counts[key] === 0) continue;
      byPlace[place[key]] = key + 1;
      usedBits |= counts[key];
    }
  });
  yield* stepsOver(counts.length, (from, to) => {
    for (let at = from; at < to; at++) if (byPlace[at] > 0) byPlace[length++] = byPlace[at] - 1;
  });
  let keys: Uint32Array = byPlace.subarray(0, length);
  for (let shift = 0; shift < 32 && usedBits >>> shift > 0; shift += DIGIT_BITS)
    keys = yield* stepsOfSortingByDigit(keys, counts, shift);
  return length > 0 ? keys : new Uint32Array(0);
}

/** Sorts keys by one digit of their counts, largest first, and keeps the order of keys with equal digits. */
function* stepsOfSortingByDigit(
  keys: Uint32Array,
  counts: Uint32Array,
  shift: number,
): Generator<void, Uint32Array> {
  const next = new Uint32Array(LAST_DIGIT + 2);
  const sorted = new Uint32Array(keys.length);
  yield* stepsOver(keys.length, (from, to) => {
    for (let at = from; at < to; at++) next[(~(counts[keys[at]] >>> shift) & LAST_DIGIT) + 1]++;
  });
  for (let digit = 0; digit < LAST_DIGIT; digit++) next[digit + 1] += next[digit];
  yield* stepsOver(keys.length, (from, to) => {
    for (let at = from; at < to; at++) sorted[next[~(counts[keys[at]] >>> shift) & LAST_DIGIT]++] = keys[at];
  });
  return sorted;
}
