import type { FeatureLists } from './feature-index';

/**
 * Many users or actions have identical feature lists, and this structure stores each different list once. `ofRow[i]` is
 * the number of the stored list that user or action `i` has.
 */
export interface DistinctLists extends FeatureLists {
  count: number;
  ofRow: Int32Array;
}

export function listLength({ start }: FeatureLists, row: number): number {
  return start[row + 1] - start[row];
}

export function findDistinctLists({ start, items }: FeatureLists): DistinctLists {
  const ofRow = new Int32Array(start.length - 1);
  const firstRows: number[] = [];
  // The hash table uses open addressing and holds row numbers plus 1. A Map would need a string key for every row.
  const bits = 33 - Math.clz32(ofRow.length);
  const slots = new Int32Array(1 << bits);
  for (let row = 0; row < ofRow.length; row++) {
    let hash = 0;
    for (let at = start[row], end = start[row + 1]; at < end; at++) {
      hash = Math.imul(hash ^ (items[at] + 1), 0x9e3779b1);
    }
    let slot = hash >>> (32 - bits);
    while (slots[slot] > 0 && !sameList(start, items, slots[slot] - 1, row)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (slots[slot] === 0) {
      slots[slot] = row + 1;
      ofRow[row] = firstRows.push(row) - 1;
    } else {
      ofRow[row] = ofRow[slots[slot] - 1];
    }
  }
  return { count: firstRows.length, ofRow, ...pickLists({ start, items }, Uint32Array.from(firstRows)) };
}

function sameList(start: Uint32Array, items: Uint32Array, one: number, other: number): boolean {
  const oneFirst = start[one];
  const otherFirst = start[other];
  const length = start[one + 1] - oneFirst;
  if (length !== start[other + 1] - otherFirst) return false;
  for (let at = 0; at < length; at++) if (items[oneFirst + at] !== items[otherFirst + at]) return false;
  return true;
}

/** Copies the lists of these rows, in the order given. */
export function pickLists(lists: FeatureLists, rows: Uint32Array): FeatureLists {
  const start = new Uint32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) start[at + 1] = start[at] + listLength(lists, rows[at]);
  const items = new Uint32Array(start[rows.length]);
  for (let at = 0; at < rows.length; at++) copyList(lists, rows[at], items, start[at]);
  return { start, items };
}

/** Writes a row's list into `target` from `end` on, and returns the new end. */
export function copyList(
  { start, items }: FeatureLists,
  row: number,
  target: Uint32Array,
  end: number,
): number {
  for (let at = start[row], last = start[row + 1]; at < last; at++) target[end++] = items[at];
  return end;
}
