import type { CoverableCells } from './cells';
import { allOnesIfPositive, SideCounts } from './side-counts';
import { zeros } from './slab';

export const CUBE_SIDES = ['actions', 'followers'] as const;
export type CubeSide = (typeof CUBE_SIDES)[number];

/**
 * A selection is the uncovered followups that match a conjunction. The cube has two sides, its actions and its
 * followers, and each feature filters only one of them. Filtering one side leaves the other side's counts too high,
 * so those are marked stale and counted again only when they are needed.
 */
export class CellSelection {
  readonly actions: SideCounts;
  readonly followers: SideCounts;
  private readonly isStale = { actions: false, followers: false };
  private readonly featureCounts: Int32Array;
  private readonly followerSums: Int32Array;

  constructor(
    private readonly cells: CoverableCells,
    private readonly actionFeatureCount: number,
    featureCount: number,
  ) {
    this.actions = new SideCounts(cells.actions.lists);
    this.followers = new SideCounts(cells.followers.lists);
    this.featureCounts = zeros(Int32Array, featureCount);
    this.followerSums = zeros(Int32Array, this.followers.counts.length);
  }

  set(features: number[]): this {
    this.actions.copyFrom(this.cells.actions);
    this.followers.copyFrom(this.cells.followers);
    this.isStale.actions = this.isStale.followers = false;
    for (const feature of features) this.narrow(feature);
    return this;
  }

  narrow(feature: number): void {
    const onAction = feature < this.actionFeatureCount;
    (onAction ? this.actions : this.followers).keepRowsWith(feature);
    this.isStale[onAction ? 'followers' : 'actions'] = true;
  }

  countFollowups(): number {
    return this.fresh('actions').dropEmptyRows();
  }

  /** Counts the selected followups that have each feature of one side. The next call overwrites the result. */
  countFeatures(side: CubeSide): Int32Array {
    this.fresh(side).addTo(this.featureCounts.fill(0), 1);
    return this.featureCounts;
  }

  /**
   * Removes the selected followups by moving them past the end of their action's range, and returns how many they were.
   */
  cutOut(): number {
    const { start, end, follower, weight } = this.cells;
    const { rows, rowCount, counts } = this.actions;
    const followerCounts = this.followers.counts;
    const sums = this.followerSums.fill(0);
    for (let place = 0; place < rowCount; place++) {
      const action = rows[place];
      let boundary = start[action];
      let sum = 0;
      for (let cell = boundary, last = end[action]; cell < last; cell++) {
        const cellFollower = follower[cell];
        const cellWeight = weight[cell];
        const selected = allOnesIfPositive(followerCounts[cellFollower]);
        follower[cell] = follower[boundary];
        weight[cell] = weight[boundary];
        follower[boundary] = cellFollower;
        weight[boundary] = cellWeight;
        boundary += 1 + selected;
        sum += cellWeight & selected;
        sums[cellFollower] += cellWeight & selected;
      }
      end[action] = boundary;
      counts[action] = sum;
    }
    followerCounts.set(sums);
    this.followers.dropEmptyRows();
    return this.actions.dropEmptyRows();
  }

  private fresh(side: CubeSide): SideCounts {
    if (this.isStale[side]) {
      if (side === 'actions') this.recountActions();
      else this.recountFollowers();
      this[side].dropEmptyRows();
      this.isStale[side] = false;
    }
    return this[side];
  }

  private recountActions(): void {
    const { start, end, follower, weight } = this.cells;
    const { rows, rowCount, counts } = this.actions;
    const followerCounts = this.followers.counts;
    for (let place = 0; place < rowCount; place++) {
      const action = rows[place];
      let sum = 0;
      for (let cell = start[action], last = end[action]; cell < last; cell++) {
        sum += weight[cell] & allOnesIfPositive(followerCounts[follower[cell]]);
      }
      counts[action] = sum;
    }
  }

  private recountFollowers(): void {
    const { start, end, follower, weight } = this.cells;
    const { rows, rowCount } = this.actions;
    const { counts } = this.followers;
    const sums = this.followerSums.fill(0);
    for (let place = 0; place < rowCount; place++) {
      for (let cell = start[rows[place]], last = end[rows[place]]; cell < last; cell++) {
        sums[follower[cell]] += weight[cell];
      }
    }
    for (let row = 0; row < counts.length; row++) counts[row] = sums[row] & allOnesIfPositive(counts[row]);
  }
}
