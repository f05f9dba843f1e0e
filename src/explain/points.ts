import type { FeatureLists } from './cube';
import type { Side, Uncovered } from './uncovered';

/** Followups that have the same features, merged: point `i` has list `i` and stands for `weights[i]` of them. */
export interface Points extends FeatureLists {
  featureCount: number;
  weights: Float64Array;
}

/** The distinct feature lists of one side, and which of them each row has. */
interface Kinds extends FeatureLists {
  count: number;
  ofRow: Int32Array;
}

/**
 * Merges the uncovered followups as if features with less than `minSupport` did not exist. No conjunction
 * that covers that many is lost, and without the rare features far more followups look alike.
 */
export function mergePoints(uncovered: Uncovered, minSupport: number): Points {
  const actions = findKinds(uncovered.actions, uncovered, minSupport);
  const followers = findKinds(uncovered.followers, uncovered, minSupport);
  const pairs = countPairs(uncovered, actions, followers);

  const start = new Uint32Array(pairs.count + 1);
  const weights = new Float64Array(pairs.count);
  const items = new Uint32Array(pairs.itemCount);
  let count = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    const middle = copyList(actions, pairs.action[pair], items, start[count]);
    const end = copyList(followers, pairs.follower[pair], items, middle);
    if (end - start[count] < uncovered.l) continue;
    weights[count++] = pairs.weight[pair];
    start[count] = end;
  }
  return {
    featureCount: uncovered.support.length,
    weights: weights.subarray(0, count),
    start: start.subarray(0, count + 1),
    items: items.subarray(0, start[count]),
  };
}

function findKinds({ lists, rows }: Side, { size, support }: Uncovered, minSupport: number): Kinds {
  const rowCount = lists.start.length - 1;
  const ofRow = new Int32Array(rowCount).fill(-1);
  const start = new Uint32Array(rowCount + 1);
  const items = new Uint32Array(lists.items.length);
  const slots = emptySlots(Math.min(rowCount, size));
  let count = 0;
  for (let followup = 0; followup < size; followup++) {
    const row = rows[followup];
    if (ofRow[row] >= 0) continue;
    // Write the list as a new kind, and keep it only if it is new.
    let end = start[count];
    let hash = 0;
    for (let at = lists.start[row]; at < lists.start[row + 1]; at++) {
      const feature = lists.items[at];
      if (support[feature] < minSupport) continue;
      items[end++] = feature;
      hash = mix(hash, feature);
    }
    start[count + 1] = end;
    let slot = hash & (slots.length - 1);
    while (slots[slot] >= 0 && !sameList(start, items, slots[slot], count)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (slots[slot] < 0) slots[slot] = count++;
    ofRow[row] = slots[slot];
  }
  return { count, ofRow, start, items };
}

function countPairs(uncovered: Uncovered, actions: Kinds, followers: Kinds) {
  const actionRows = uncovered.actions.rows;
  const followerRows = uncovered.followers.rows;
  const capacity = Math.min(uncovered.size, actions.count * followers.count);
  const action = new Uint32Array(capacity);
  const follower = new Uint32Array(capacity);
  const weight = new Uint32Array(capacity);
  const slots = emptySlots(capacity);
  let count = 0;
  let itemCount = 0;
  for (let followup = 0; followup < uncovered.size; followup++) {
    const actionKind = actions.ofRow[actionRows[followup]];
    const followerKind = followers.ofRow[followerRows[followup]];
    let slot = mix(Math.imul(actionKind, followers.count), followerKind) & (slots.length - 1);
    let pair = slots[slot];
    while (pair >= 0 && (action[pair] !== actionKind || follower[pair] !== followerKind)) {
      slot = (slot + 1) & (slots.length - 1);
      pair = slots[slot];
    }
    if (pair < 0) {
      pair = slots[slot] = count++;
      action[pair] = actionKind;
      follower[pair] = followerKind;
      itemCount += listLength(actions, actionKind) + listLength(followers, followerKind);
    }
    weight[pair]++;
  }
  return { count, itemCount, action, follower, weight };
}

/** An open-addressing hash table that stays under half full. A Map would box every key. */
function emptySlots(capacity: number): Int32Array {
  return new Int32Array(2 << (32 - Math.clz32(capacity))).fill(-1);
}

function mix(hash: number, value: number): number {
  const product = Math.imul((hash + value + 1) | 0, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function listLength({ start }: FeatureLists, list: number): number {
  return start[list + 1] - start[list];
}

function sameList(start: Uint32Array, items: Uint32Array, one: number, other: number): boolean {
  const length = start[one + 1] - start[one];
  if (length !== start[other + 1] - start[other]) return false;
  for (let at = 0; at < length; at++) if (items[start[one] + at] !== items[start[other] + at]) return false;
  return true;
}

function copyList({ start, items }: FeatureLists, list: number, target: Uint32Array, end: number): number {
  for (let at = start[list]; at < start[list + 1]; at++) target[end++] = items[at];
  return end;
}
