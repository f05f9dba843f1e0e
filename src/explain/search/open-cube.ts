import type { WeightedCube } from '../../cascades/weighted-cube';
import {
  type Conjunction,
  type FeatureIndex,
  type FeatureLists,
  hasAll,
  onSide,
} from '../../features/feature-index';
import { ratio, sum } from '../../model/numbers';

/** A cube part holds the followups that match a conjunction: those of the listed actions by the followers marked 1. */
export interface CubePart {
  actions: Uint32Array;
  isFollower: Uint8Array;
}

/** Tracks which followups of a weighted cube are still open, meaning that no row has covered them yet. */
export class OpenCube {
  /**
   * A cell's flag becomes 0 once it is covered. Copying the network's weights instead would take eight times the
   * room.
   */
  readonly isOpen: Uint8Array;
  size: number;
  readonly whole: CubePart;

  constructor(
    readonly index: FeatureIndex,
    readonly cube: WeightedCube,
  ) {
    this.isOpen = new Uint8Array(cube.weight.length).fill(1);
    this.size = sum(cube.weight);
    this.whole = {
      actions: cube.actionKeys.map((_, row) => row),
      isFollower: new Uint8Array(cube.followerKeys.length).fill(1),
    };
  }

  partWith(features: Conjunction, { actions, isFollower } = this.whole): CubePart {
    const { index, cube } = this;
    const [ofAction, ofUser] = [onSide(index, 'action', features), onSide(index, 'user', features)];
    return {
      actions:
        ofAction.length === 0
          ? actions
          : actions.filter((row) => hasAll(index.action, cube.actionKeys[row], ofAction)),
      isFollower:
        ofUser.length === 0
          ? isFollower
          : isFollower.map((is, row) => is && +hasAll(index.user, cube.followerKeys[row], ofUser)),
    };
  }

  /** Counts, for each feature, the uncovered followups in the part that have it. */
  support({ actions, isFollower }: CubePart): Float64Array {
    const { index, isOpen } = this;
    const { actionKeys, followerKeys, start, follower, weight } = this.cube;
    const support = new Float64Array(index.featureCount);
    const credit = ({ start, items }: FeatureLists, key: number, count: number) => {
      for (let at = start[key], end = start[key + 1]; count > 0 && at < end; at++)
        support[items[at]] += count;
    };
    const byFollower = new Float64Array(followerKeys.length);
    for (let place = 0; place < actions.length; place++) {
      const row = actions[place];
      let total = 0;
      for (let cell = start[row], end = start[row + 1]; cell < end; cell++) {
        const count = weight[cell] * (isOpen[cell] & isFollower[follower[cell]]);
        byFollower[follower[cell]] += count;
        total += count;
      }
      credit(index.action, actionKeys[row], total);
    }
    for (let row = 0; row < byFollower.length; row++) credit(index.user, followerKeys[row], byFollower[row]);
    return support;
  }

  cover(features: Conjunction): void {
    const { actions, isFollower } = this.partWith(features);
    const { start, follower, weight } = this.cube;
    for (const row of actions) {
      for (let cell = start[row]; cell < start[row + 1]; cell++) {
        if (!isFollower[follower[cell]]) continue;
        this.size -= weight[cell] * this.isOpen[cell];
        this.isOpen[cell] = 0;
      }
    }
  }
}

/** Gives the share of a cube's followups that at least one of the rows covers. */
export function coverageOfCube(
  index: FeatureIndex,
  cube: WeightedCube,
  rows: readonly Conjunction[],
): { share: number } {
  const open = new OpenCube(index, cube);
  const all = open.size;
  for (const row of rows) open.cover(row);
  return { share: ratio(all - open.size, all) };
}
