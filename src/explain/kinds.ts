import type { FeatureLists } from './cube';
import type { Tally } from './tally';

/** The distinct feature lists of one side of the cube, and which of them each row has. */
export interface Kinds extends FeatureLists {
  count: number;
  ofRow: Int32Array;
}

/** Looks only at rows with followups, and at features with at least `minSupport`. */
export function findKinds({ lists, rows, rowCount }: Tally, support: Int32Array, minSupport: number): Kinds {
  const { start: rowStart, items: rowItems } = lists;
  const ofRow = new Int32Array(rows.length);
  const start = new Uint32Array(rowCount + 1);
  const items = new Uint32Array(rowItems.length);
  // An open-addressing table that stays under half full. A Map would need a string for every row.
  const slots = new Int32Array(2 << (32 - Math.clz32(rowCount))).fill(-1);
  const lastSlot = slots.length - 1;
  let count = 0;
  for (let place = 0; place < rowCount; place++) {
    const row = rows[place];
    // Write the list as a new kind, and keep it only if it is new.
    let end = start[count];
    let hash = 0;
    for (let at = rowStart[row], last = rowStart[row + 1]; at < last; at++) {
      const feature = rowItems[at];
      if (support[feature] < minSupport) continue;
      items[end++] = feature;
      hash = Math.imul(hash ^ (feature + 1), 0x9e3779b1);
    }
    start[count + 1] = end;
    let slot = (hash ^ (hash >>> 15)) & lastSlot;
    while (slots[slot] >= 0 && !sameList(start, items, slots[slot], count)) slot = (slot + 1) & lastSlot;
    if (slots[slot] < 0) slots[slot] = count++;
    ofRow[row] = slots[slot];
  }
  return { count, ofRow, start, items };
}

function sameList(start: Uint32Array, items: Uint32Array, one: number, other: number): boolean {
  const length = start[one + 1] - start[one];
  if (length !== start[other + 1] - start[other]) return false;
  for (let at = 0; at < length; at++) if (items[start[one] + at] !== items[start[other] + at]) return false;
  return true;
}
