import type { FeatureLists } from './cube';
import { findKinds, type Kinds } from './kinds';
import type { Uncovered } from './uncovered';

/** Followups that have the same features, merged: point `i` has list `i` and stands for `weights[i]` of them. */
export interface Points extends FeatureLists {
  featureCount: number;
  weights: Float64Array;
}

/** Pairs of an action kind and a follower kind, in order of action kind. */
interface Pairs {
  count: number;
  action: Int32Array;
  follower: Int32Array;
  weight: Int32Array;
}

/**
 * Merges the uncovered followups as if features with less than `minSupport` did not exist. No conjunction
 * that covers that many is lost, and without the rare features far more followups look alike.
 */
export function mergePoints(uncovered: Uncovered, minSupport: number): Points {
  const actions = findKinds(uncovered.actions, uncovered.support, minSupport);
  const followers = findKinds(uncovered.followers, uncovered.support, minSupport);
  const pairs = countPairs(uncovered, actions, followers);
  const followerLength = (pair: number) =>
    followers.count > 0 ? listLength(followers, pairs.follower[pair]) : 0;

  const kept = new Int32Array(pairs.count);
  const start = new Uint32Array(pairs.count + 1);
  let count = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    const length = listLength(actions, pairs.action[pair]) + followerLength(pair);
    if (length < uncovered.l) continue;
    start[count + 1] = start[count] + length;
    kept[count++] = pair;
  }

  const weights = new Float64Array(count);
  const items = new Uint32Array(start[count]);
  for (let point = 0; point < count; point++) {
    const pair = kept[point];
    weights[point] = pairs.weight[pair];
    const middle = copyList(actions, pairs.action[pair], items, start[point]);
    if (middle < start[point + 1]) copyList(followers, pairs.follower[pair], items, middle);
  }
  return { featureCount: uncovered.support.length, weights, start: start.subarray(0, count + 1), items };
}

function countPairs(uncovered: Uncovered, actions: Kinds, followers: Kinds): Pairs {
  const { start, follower: runs } = uncovered.coverable;
  const { counts } = uncovered.actions;
  const { first, next } = chainByKind(uncovered, actions);
  const capacity = Math.min(uncovered.size, actions.count * Math.max(1, followers.count));
  const [action, follower, weight] = [0, 0, 0].map(() => new Int32Array(capacity));
  const kindOfFollower = followers.ofRow;
  const latestPair = new Int32Array(followers.count).fill(-1);
  let count = 0;
  for (let actionKind = 0; actionKind < actions.count; actionKind++) {
    const firstPair = count;
    if (followers.count === 0) action[count++] = actionKind;
    for (let row = first[actionKind]; row >= 0; row = next[row]) {
      if (followers.count === 0) {
        weight[firstPair] += counts[row];
        continue;
      }
      for (let at = start[row], end = at + counts[row]; at < end; at++) {
        const followerKind = kindOfFollower[runs[at]];
        if (latestPair[followerKind] < firstPair) {
          action[count] = actionKind;
          follower[count] = followerKind;
          latestPair[followerKind] = count++;
        }
        weight[latestPair[followerKind]]++;
      }
    }
  }
  return { count, action, follower, weight };
}

/** Links the actions of each kind into a list that ends with -1. */
function chainByKind({ actions: { rows, rowCount } }: Uncovered, kinds: Kinds) {
  const first = new Int32Array(kinds.count).fill(-1);
  const next = new Int32Array(rows.length);
  for (let place = 0; place < rowCount; place++) {
    const row = rows[place];
    next[row] = first[kinds.ofRow[row]];
    first[kinds.ofRow[row]] = row;
  }
  return { first, next };
}

function listLength({ start }: FeatureLists, list: number): number {
  return start[list + 1] - start[list];
}

function copyList({ start, items }: FeatureLists, list: number, target: Uint32Array, end: number): number {
  for (let at = start[list], last = start[list + 1]; at < last; at++) target[end++] = items[at];
  return end;
}
