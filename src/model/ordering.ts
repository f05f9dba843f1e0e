/** Compares texts by code unit, so that the order is the same in every locale. */
export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Finds by binary search the first index in [low, high) from which `reached` is true, or `high` if there is none. */
export function firstPlace(low: number, high: number, reached: (place: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns the place of a number in an ascending list, or -1 if it is not there. */
export function placeAmong(ascending: ArrayLike<number>, value: number): number {
  const place = firstPlace(0, ascending.length, (at) => ascending[at] >= value);
  return ascending[place] === value ? place : -1;
}

export const holds = (ascending: ArrayLike<number>, value: number): boolean =>
  placeAmong(ascending, value) >= 0;

/** Finds where each key's rows would start if the rows were sorted by key. The last entry is the number of rows. */
export function groupStarts(keys: ArrayLike<number>, keyCount: number): Uint32Array {
  const start = new Uint32Array(keyCount + 1);
  for (let row = 0; row < keys.length; row++) start[keys[row] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  return start;
}

/** Groups rows by a stable counting sort: those with key `k` are `rows[start[k]]` up to `rows[start[k + 1]]`. */
export function groupRows(
  keys: ArrayLike<number>,
  keyCount: number,
): { start: Uint32Array; rows: Uint32Array } {
  const start = groupStarts(keys, keyCount);
  const next = start.slice();
  const rows = new Uint32Array(keys.length);
  for (let row = 0; row < keys.length; row++) rows[next[keys[row]]++] = row;
  return { start, rows };
}

/** This stands in for `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
