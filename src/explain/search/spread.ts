import type { FeatureLists } from '../../features/feature-index';
import type { CubePart, OpenCube } from './open-cube';

/** A row whose followups come from fewer actions or followers than this describes an accident, not an audience. */
const ENOUGH = 3;

/** Holds many sets of numbers in one array. Each stops growing at ENOUGH items, since no larger count matters. */
class SmallSets {
  readonly sizes: Uint8Array;
  private readonly items: Uint32Array;

  constructor(count: number) {
    this.sizes = new Uint8Array(count);
    this.items = new Uint32Array(ENOUGH * count);
  }

  add(set: number, item: number): void {
    const size = this.sizes[set];
    if (size === ENOUGH) return;
    for (let at = 0; at < size; at++) if (this.items[ENOUGH * set + at] === item) return;
    this.items[ENOUGH * set + this.sizes[set]++] = item;
  }

  addAll(set: number, other: SmallSets, otherSet: number): void {
    for (let at = 0; at < other.sizes[otherSet]; at++) this.add(set, other.items[ENOUGH * otherSet + at]);
  }
}

/**
 * Returns a test of whether a feature is spread widely enough: the part's uncovered followups that have it must come
 * from at least three actions and three followers, or from all that the cube has. The cube's followers must not have
 * been merged.
 */
export function spreadIn({ index, cube, isOpen }: OpenCube, part: CubePart): (feature: number) => boolean {
  const { actionKeys, followerKeys, start, follower } = cube;
  const followersOfAction = new SmallSets(actionKeys.length);
  const actionsOfFollower = new SmallSets(followerKeys.length);
  for (const row of part.actions) {
    for (let cell = start[row]; cell < start[row + 1]; cell++) {
      if (!isOpen[cell] || !part.isFollower[follower[cell]]) continue;
      followersOfAction.add(row, follower[cell]);
      actionsOfFollower.add(follower[cell], row);
    }
  }

  const [actions, followers] = [new SmallSets(index.featureCount), new SmallSets(index.featureCount)];
  const gather = (
    lists: FeatureLists,
    keys: Uint32Array,
    partners: SmallSets,
    own: SmallSets,
    others: SmallSets,
  ) => {
    for (let row = 0; row < keys.length; row++) {
      if (partners.sizes[row] === 0) continue;
      for (let at = lists.start[keys[row]]; at < lists.start[keys[row] + 1]; at++) {
        own.add(lists.items[at], row);
        others.addAll(lists.items[at], partners, row);
      }
    }
  };
  gather(index.action, actionKeys, followersOfAction, actions, followers);
  gather(index.user, followerKeys, actionsOfFollower, followers, actions);
  return (feature) =>
    actions.sizes[feature] >= Math.min(ENOUGH, actionKeys.length) &&
    followers.sizes[feature] >= Math.min(ENOUGH, followerKeys.length);
}
