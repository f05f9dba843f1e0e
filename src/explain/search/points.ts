import type { FeatureLists } from '../../features/feature-index';
import type { CoverableCells } from './cells';
import { copyList, findDistinctLists, type DistinctLists, listLength } from '../../features/distinct-lists';
import type { SideCounts } from './side-counts';
import { zeros } from './slab';
import type { UncoveredFollowups } from './uncovered';

/**
 * A point stands for all the followups that have the same features, since any row covers all of them or none. Point
 * `i` has the feature list `i` and stands for `weights[i]` followups. Searches run on points, as there are far fewer.
 */
export interface WeightedPoints extends FeatureLists {
  featureCount: number;
  weights: Float64Array;
}

/**
 * Merges uncovered followups with the same features into weighted points, ignoring features that fewer than
 * `minSupport` followups have. That merges far more, and loses no conjunction that covers at least `minSupport`.
 */
export function mergePoints({ cells, support, l }: UncoveredFollowups, minSupport: number): WeightedPoints {
  const actions = findDistinctLists(commonFeatures(cells.actions, support, minSupport));
  const followers = findDistinctLists(commonFeatures(cells.followers, support, minSupport));
  const pairs = countPairs(cells, actions, followers);

  const kept = zeros(Int32Array, pairs.count);
  const start = zeros(Uint32Array, pairs.count + 1);
  let count = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    const length = listLength(actions, pairs.action[pair]) + listLength(followers, pairs.follower[pair]);
    if (length < l) continue;
    start[count + 1] = start[count] + length;
    kept[count++] = pair;
  }

  const weights = zeros(Float64Array, count);
  const items = zeros(Uint32Array, start[count]);
  for (let point = 0; point < count; point++) {
    const pair = kept[point];
    weights[point] = pairs.weight[pair];
    const middle = copyList(actions, pairs.action[pair], items, start[point]);
    copyList(followers, pairs.follower[pair], items, middle);
  }
  return { featureCount: support.length, weights, start: start.subarray(0, count + 1), items };
}

/** Copies the feature lists without the rare features. An action or follower with no followups gets an empty list. */
function commonFeatures(
  { lists, counts }: SideCounts,
  support: Int32Array,
  minSupport: number,
): FeatureLists {
  const { start: allStart, items: allItems } = lists;
  const start = zeros(Uint32Array, allStart.length);
  const items = zeros(Uint32Array, allItems.length);
  let end = 0;
  for (let row = 0; row < counts.length; row++) {
    for (let at = allStart[row], last = counts[row] > 0 ? allStart[row + 1] : 0; at < last; at++) {
      if (support[allItems[at]] >= minSupport) items[end++] = allItems[at];
    }
    start[row + 1] = end;
  }
  return { start, items };
}

/** Counts the followups for each pair of a distinct action feature list and a distinct follower feature list. */
function countPairs(cells: CoverableCells, actions: DistinctLists, followers: DistinctLists) {
  const { start, end, follower: cellFollower, weight: cellWeight } = cells;
  const { first, next } = chainByKind(cells.actions, actions);
  const capacity = Math.min(cells.size, actions.count * followers.count);
  const [action, follower, weight] = [0, 0, 0].map(() => zeros(Int32Array, capacity));
  const kindOfFollower = followers.ofRow;
  const latestPair = zeros(Int32Array, followers.count).fill(-1);
  let count = 0;
  for (let actionKind = 0; actionKind < actions.count; actionKind++) {
    const firstPair = count;
    for (let row = first[actionKind]; row >= 0; row = next[row]) {
      for (let cell = start[row], last = end[row]; cell < last; cell++) {
        const followerKind = kindOfFollower[cellFollower[cell]];
        if (latestPair[followerKind] < firstPair) {
          action[count] = actionKind;
          follower[count] = followerKind;
          latestPair[followerKind] = count++;
        }
        weight[latestPair[followerKind]] += cellWeight[cell];
      }
    }
  }
  return { count, action, follower, weight };
}

/** Chains the actions that have the same features into a linked list, which ends with -1. */
function chainByKind({ rows, rowCount }: SideCounts, kinds: DistinctLists) {
  const first = zeros(Int32Array, kinds.count).fill(-1);
  const next = zeros(Int32Array, rows.length);
  for (let place = 0; place < rowCount; place++) {
    const row = rows[place];
    next[row] = first[kinds.ofRow[row]];
    first[kinds.ofRow[row]] = row;
  }
  return { first, next };
}
