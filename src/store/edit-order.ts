import { firstPlace } from '../model/ordering';
import { eachInTurns } from '../runtime/turns';

// These functions edit a long sorted list of keys with few comparisons, by copying the runs between edits in bulk.

/** Returns the list without the keys at these places, which must all differ. */
export async function withoutPlaces(order: Uint32Array, places: number[]): Promise<Uint32Array> {
  if (places.length === 0) return order;
  const kept = new Uint32Array(order.length - places.length);
  let from = 0;
  await eachInTurns(Uint32Array.from(places).sort(), (place, gone) => {
    if (from < place) kept.set(order.subarray(from, place), from - gone);
    from = place + 1;
  });
  kept.set(order.subarray(from), from - places.length);
  return kept;
}

/** Returns the list with the keys inserted. The list and the keys must both be sorted by `compare`. */
export async function withKeys(
  order: Uint32Array,
  keys: number[],
  compare: (a: number, b: number) => number,
): Promise<Uint32Array> {
  if (keys.length === 0) return order;
  const merged = new Uint32Array(order.length + keys.length);
  let from = 0;
  await eachInTurns(keys, (key, added) => {
    const place = firstPlace(from, order.length, (at) => compare(order[at], key) > 0);
    if (from < place) merged.set(order.subarray(from, place), from + added);
    merged[place + added] = key;
    from = place;
  });
  merged.set(order.subarray(from), from + keys.length);
  return merged;
}
