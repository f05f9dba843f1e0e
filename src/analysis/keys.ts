// The users and actions of one set of followups are few, but their keys lie all over the dataset. The functions
// here work on such keys at a cost that depends on the keys given, and not on the size of the dataset.

export function gather(column: Uint32Array, places: Uint32Array): Uint32Array {
  const gathered = new Uint32Array(places.length);
  for (let at = 0; at < places.length; at++) gathered[at] = column[places[at]];
  return gathered;
}

export function placesWhere(length: number, holds: (place: number) => boolean): Uint32Array {
  const places = new Uint32Array(length);
  let count = 0;
  for (let place = 0; place < length; place++) if (holds(place)) places[count++] = place;
  return count < length ? places.slice(0, count) : places;
}

// This table has a place for every key, and holds only zeros between calls. Each call clears the few places
// that it used, which is far quicker than allocating a new table.
let table = new Uint32Array(0);

const tableFor = (keyCount: number) =>
  table.length < keyCount ? (table = new Uint32Array(keyCount)) : table;

function clear(keys: Uint32Array): void {
  for (let at = 0; at < keys.length; at++) table[keys[at]] = 0;
}

/** Returns the distinct keys in the order in which they first occur, and how often each of them occurs. */
export function countKeys(keys: Uint32Array, keyCount: number) {
  const byKey = tableFor(keyCount);
  const found = new Uint32Array(Math.min(keys.length, keyCount));
  let count = 0;
  for (let at = 0; at < keys.length; at++) if (byKey[keys[at]]++ === 0) found[count++] = keys[at];
  const distinct = found.slice(0, count);
  const counts = gather(byKey, distinct);
  clear(distinct);
  return { distinct, counts };
}

/** Replaces each key by the number that `numbers` gives it. Every key must be among `known`. */
export function renumberKeys(
  keys: Uint32Array,
  keyCount: number,
  known: Uint32Array,
  numbers: ArrayLike<number> = known.map((_, place) => place),
): Uint32Array {
  const byKey = tableFor(keyCount);
  for (let at = 0; at < known.length; at++) byKey[known[at]] = numbers[at];
  const found = gather(byKey, keys);
  clear(known);
  return found;
}
