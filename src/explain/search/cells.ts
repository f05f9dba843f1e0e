import type { FeatureLists } from '../../features/feature-index';
import type { Cube } from '../cube';
import { findDistinctLists, listLength } from '../../features/distinct-lists';
import { SideCounts } from './side-counts';
import { zeros } from './slab';

/**
 * These are the followups that a row could cover, because they have at least `l` features. No row can tell apart
 * followers who have the same features, so those are merged into one kind of follower. Cell `i` stands for
 * `weight[i]` followups of one action by the kind `follower[i]`. Action `a` has the cells from `start[a]` up to
 * `end[a]`.
 */
export interface CoverableCells {
  size: number;
  start: Int32Array;
  end: Int32Array;
  follower: Int32Array;
  weight: Int32Array;
  actions: SideCounts;
  followers: SideCounts;
}

export function coverableCells(cube: Cube, l: number): CoverableCells {
  const { action, follower: followerRow, actionFeatures } = cube;
  const kinds = findDistinctLists(cube.followerFeatures);
  const actions = new SideCounts(actionFeatures);
  const followers = new SideCounts(kinds);
  const start = runStarts(action, actionFeatures);
  const end = start.slice();
  const follower = zeros(Int32Array, action.length);
  const weight = zeros(Int32Array, action.length);
  const latestCell = zeros(Int32Array, kinds.count).fill(-1);
  const { ofRow } = kinds;
  const followerCounts = followers.counts;

  // Consecutive followups of one action are merged if their followers have the same features. Unsorted input merges
  // less, but gives the same counts.
  for (let followup = 0; followup < action.length;) {
    const row = action[followup];
    const missing = l - listLength(actionFeatures, row);
    const first = end[row];
    let next = first;
    let count = 0;
    for (; followup < action.length && action[followup] === row; followup++) {
      const kind = ofRow[followerRow[followup]];
      let cell = latestCell[kind];
      if (cell < first || cell >= next) {
        if (missing > 0 && listLength(kinds, kind) < missing) continue;
        cell = latestCell[kind] = next++;
        follower[cell] = kind;
      }
      weight[cell]++;
      followerCounts[kind]++;
      count++;
    }
    end[row] = next;
    actions.counts[row] += count;
  }
  followers.findRows();
  return { size: actions.findRows(), start, end, follower, weight, actions, followers };
}

/** Finds where each action's cells start, leaving room for the worst case of one cell per followup. */
function runStarts(action: Uint32Array, actionFeatures: FeatureLists): Int32Array {
  const start = zeros(Int32Array, actionFeatures.start.length);
  for (let followup = 0; followup < action.length;) {
    const first = followup;
    const row = action[first];
    while (followup < action.length && action[followup] === row) followup++;
    start[row + 1] += followup - first;
  }
  for (let row = 1; row < start.length; row++) start[row] += start[row - 1];
  return start;
}
