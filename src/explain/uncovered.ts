import type { Cube } from './cube';
import { groupByAction, type FollowupsByAction } from './followups-by-action';
import { Tally } from './tally';

export type Side = 'actions' | 'followers';

/**
 * The followups that `l` features could cover and that no explanation has covered yet, with a selection among
 * them that features narrow down. Each action's run of followers is kept in three parts, of which only the
 * lengths are stored: unselected, selected, covered.
 */
export class Uncovered {
  readonly coverable: FollowupsByAction;
  readonly actionFeatureCount: number;
  size = 0;
  readonly actions: Tally;
  readonly followers: Tally;
  /** How many uncovered followups have each feature. */
  readonly support: Int32Array;

  selectedCount = 0;
  private readonly selectedActions: Tally;
  private readonly selectedFollowers: Tally;
  private readonly selectedSupport: Int32Array;
  private followersAreStale = false;

  constructor(
    cube: Cube,
    readonly l: number,
  ) {
    this.coverable = groupByAction(cube, l);
    const { actions, followers } = this.coverable;
    this.actions = new Tally(actions.lists);
    this.followers = new Tally(followers.lists);
    this.selectedActions = new Tally(actions.lists);
    this.selectedFollowers = new Tally(followers.lists);
    this.support = new Int32Array(cube.featureCount);
    this.selectedSupport = new Int32Array(cube.featureCount);
    this.actionFeatureCount = countActionFeatures(cube);
    this.reset();
  }

  /** Uncovers everything. */
  reset(): this {
    this.size = this.coverable.size;
    this.actions.copyFrom(this.coverable.actions);
    this.followers.copyFrom(this.coverable.followers);
    this.countSupport();
    return this;
  }

  /** Selects the followups that have all the features, and returns how many they are. */
  select(features: number[]): number {
    this.selectedCount = this.size;
    this.selectedActions.copyFrom(this.actions);
    this.selectedFollowers.copyFrom(this.followers);
    this.followersAreStale = false;
    for (const feature of features) this.narrow(feature);
    return this.selectedCount;
  }

  /** On the feature's own side whole rows drop out. Only the other side has to be counted again. */
  narrow(feature: number): void {
    if (feature < this.actionFeatureCount) {
      this.selectedCount = this.selectedActions.keepRowsWith(feature);
      this.followersAreStale = this.followers.rowCount > 0;
    } else {
      this.recountFollowers();
      this.selectedCount = this.selectedFollowers.keepRowsWith(feature);
      this.recountActions();
    }
  }

  /** How many selected followups have each feature of one side. The next call overwrites it. */
  countSelected(side: Side): Int32Array {
    if (side === 'followers') this.recountFollowers();
    const tally = side === 'actions' ? this.selectedActions : this.selectedFollowers;
    tally.addTo(this.selectedSupport.fill(0), 1);
    return this.selectedSupport;
  }

  coverSelected(): void {
    this.recountFollowers();
    this.size -= this.selectedCount;
    this.actions.subtract(this.selectedActions);
    this.followers.subtract(this.selectedFollowers);
    // Take away what went or count what is left, whichever has fewer rows.
    const goneRowCount = this.selectedActions.rowCount + this.selectedFollowers.rowCount;
    if (this.actions.rowCount + this.followers.rowCount < goneRowCount) return this.countSupport();
    this.selectedActions.addTo(this.support, -1);
    this.selectedFollowers.addTo(this.support, -1);
  }

  cover(rows: number[][]): this {
    for (const features of rows) {
      this.select(features);
      this.coverSelected();
    }
    return this;
  }

  private countSupport(): void {
    this.actions.addTo(this.support.fill(0), 1);
    this.followers.addTo(this.support, 1);
  }

  private recountFollowers(): void {
    if (!this.followersAreStale) return;
    this.followersAreStale = false;
    const { start, follower } = this.coverable;
    const { rows, rowCount, counts } = this.selectedActions;
    const uncoveredCounts = this.actions.counts;
    const followerCounts = this.selectedFollowers.counts.fill(0);
    for (let place = 0; place < rowCount; place++) {
      const action = rows[place];
      const end = start[action] + uncoveredCounts[action];
      for (let at = end - counts[action]; at < end; at++) followerCounts[follower[at]]++;
    }
    this.selectedFollowers.dropEmptyRows();
  }

  private recountActions(): void {
    const { start, follower } = this.coverable;
    const { rows, rowCount, counts } = this.selectedActions;
    const uncoveredCounts = this.actions.counts;
    const followerCounts = this.selectedFollowers.counts;
    for (let place = 0; place < rowCount; place++) {
      const action = rows[place];
      const end = start[action] + uncoveredCounts[action];
      let boundary = end - counts[action];
      // Swapping at every step is faster than branching on who stays selected.
      for (let at = boundary; at < end; at++) {
        const user = follower[at];
        follower[at] = follower[boundary];
        follower[boundary] = user;
        boundary += (followerCounts[user] - 1) >>> 31;
      }
      counts[action] = end - boundary;
    }
    this.selectedActions.dropEmptyRows();
  }
}

/** Action features are numbered first, so this is also where the follower features begin. */
function countActionFeatures({ actionFeatures: { start, items } }: Cube): number {
  let count = 0;
  for (let row = 1; row < start.length; row++) {
    if (start[row] > start[row - 1]) count = Math.max(count, items[start[row] - 1] + 1);
  }
  return count;
}
