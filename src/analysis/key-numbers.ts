import { gather } from './selection';

// A set's users and actions are few, and lie all over the dataset. These functions number them from 0, so that
// later passes read small arrays.

// By key. It is all zeros between calls, and is kept because clearing a few places is quicker than allocating.
let table = new Uint32Array(0);

const tableFor = (keyCount: number) =>
  table.length < keyCount ? (table = new Uint32Array(keyCount)) : table;

function clear(keys: Uint32Array): void {
  for (let at = 0; at < keys.length; at++) table[keys[at]] = 0;
}

/** The keys that occur, in the order met, and for each of `keys` its place among those. */
export function numberKeys(keys: Uint32Array, keyCount: number) {
  const placeAfter = tableFor(keyCount);
  const found = new Uint32Array(Math.min(keys.length, keyCount));
  const places = new Uint32Array(keys.length);
  let count = 0;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (placeAfter[key] === 0) {
      found[count] = key;
      placeAfter[key] = ++count;
    }
    places[at] = placeAfter[key] - 1;
  }
  const distinct = found.subarray(0, count);
  clear(distinct);
  return { distinct, places };
}

/** For each of `keys`, the number that stands beside it in `known` and `numbers`. All must be known. */
export function lookUpKeys(keys: Uint32Array, known: Uint32Array, numbers: Int32Array, keyCount: number) {
  const byKey = tableFor(keyCount);
  for (let at = 0; at < known.length; at++) byKey[known[at]] = numbers[at];
  const found = gather(byKey, keys);
  clear(known);
  return found;
}
