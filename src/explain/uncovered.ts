import type { Cube, FeatureLists } from './cube';

/** One side of the cube, actions or followers, with the row that each followup has on it. */
export class Side {
  private readonly tallies: Int32Array;
  private readonly masks = new Map<number, Int32Array>();

  constructor(
    readonly lists: FeatureLists,
    readonly rows: Uint32Array,
  ) {
    this.tallies = new Int32Array(lists.start.length - 1);
  }

  /** Adds followups `from` to `to` to their features' support, reading each row's features only once. */
  count(from: number, to: number, sign: 1 | -1, support: Int32Array): void {
    const { rows, tallies } = this;
    const { start, items } = this.lists;
    if (items.length === 0) return;
    for (let followup = from; followup < to; followup++) tallies[rows[followup]] += sign;
    for (let row = 0; row < tallies.length; row++) {
      const tally = tallies[row];
      if (tally === 0) continue;
      tallies[row] = 0;
      for (let at = start[row], end = start[row + 1]; at < end; at++) support[items[at]] += tally;
    }
  }

  /** A bitset of the rows that have the feature. */
  rowsWith(feature: number): Int32Array {
    let mask = this.masks.get(feature);
    if (mask) return mask;
    const { start, items } = this.lists;
    mask = new Int32Array((start.length + 31) >>> 5);
    for (let row = 0; row < start.length - 1; row++) {
      const end = start[row + 1];
      let at = start[row];
      while (at < end && items[at] < feature) at++;
      if (at < end && items[at] === feature) mask[row >>> 5] |= 1 << row;
    }
    this.masks.set(feature, mask);
    return mask;
  }
}

/** The followups that `l` features could cover and that no explanation has covered yet. */
export class Uncovered {
  /** They are the first `size` followups of both sides. */
  size = 0;
  readonly actions: Side;
  readonly followers: Side;
  /** How many of them have each feature. */
  readonly support: Int32Array;
  private readonly firstFollowerFeature: number;

  constructor(
    cube: Cube,
    readonly l: number,
  ) {
    this.actions = new Side(cube.actionFeatures, new Uint32Array(cube.action.length));
    this.followers = new Side(cube.followerFeatures, new Uint32Array(cube.action.length));
    this.support = new Int32Array(cube.featureCount);
    this.firstFollowerFeature = smallestFeature(cube.followerFeatures, cube.featureCount);
    this.keepCoverable(cube);
    this.count(0, this.size, 1, this.support);
  }

  /** Of the followups from `from` on, moves those with the feature to the end, and returns where they start. */
  narrow(from: number, feature: number): number {
    const onAction = feature < this.firstFollowerFeature;
    const side = onAction ? this.actions : this.followers;
    const otherSide = onAction ? this.followers : this.actions;
    return partition(side.rows, otherSide.rows, side.rowsWith(feature), from, this.size);
  }

  /** Turns the support of the followups from `from` on into that of the followups from `kept` on. */
  recount(from: number, kept: number, support: Int32Array): void {
    if (kept - from < this.size - kept) this.count(from, kept, -1, support);
    else this.count(kept, this.size, 1, support.fill(0));
  }

  /** Covers the followups from `from` on, and returns how many they are. */
  coverFrom(from: number): number {
    const gain = this.size - from;
    if (gain < from) this.count(from, this.size, -1, this.support);
    else this.count(0, from, 1, this.support.fill(0));
    this.size = from;
    return gain;
  }

  /** Covers the followups that have all the features, and returns how many they are. */
  cover(features: number[]): number {
    return this.coverFrom(features.reduce((from, feature) => this.narrow(from, feature), 0));
  }

  private count(from: number, to: number, sign: 1 | -1, support: Int32Array): void {
    if (from === to) return;
    this.actions.count(from, to, sign, support);
    this.followers.count(from, to, sign, support);
  }

  private keepCoverable({ action, follower, actionFeatures, followerFeatures }: Cube): void {
    const actionStart = actionFeatures.start;
    const followerStart = followerFeatures.start;
    const { l, actions, followers } = this;
    let size = 0;
    for (let followup = 0; followup < action.length; followup++) {
      const actionRow = action[followup];
      const followerRow = follower[followup];
      const onAction = actionStart[actionRow + 1] - actionStart[actionRow];
      if (onAction + followerStart[followerRow + 1] - followerStart[followerRow] < l) continue;
      actions.rows[size] = actionRow;
      followers.rows[size++] = followerRow;
    }
    this.size = size;
  }
}

function smallestFeature({ start, items }: FeatureLists, featureCount: number): number {
  let smallest = featureCount;
  for (let row = 0; row < start.length - 1; row++) {
    if (start[row] < start[row + 1]) smallest = Math.min(smallest, items[start[row]]);
  }
  return smallest;
}

/** Swaps at every step, because a branch on the mask would be mispredicted half the time. */
function partition(rows: Uint32Array, partners: Uint32Array, mask: Int32Array, from: number, to: number) {
  let boundary = from;
  for (let followup = from; followup < to; followup++) {
    const row = rows[followup];
    const partner = partners[followup];
    rows[followup] = rows[boundary];
    partners[followup] = partners[boundary];
    rows[boundary] = row;
    partners[boundary] = partner;
    boundary += ~(mask[row >>> 5] >>> row) & 1;
  }
  return boundary;
}
