import type { Cube } from '../cube';
import { type CoverableCells, coverableCells } from './cells';
import { CellSelection, type CubeSide, CUBE_SIDES } from './selection';
import { SideCounts } from './side-counts';
import { zeros } from './slab';

/**
 * Tracks the followups that have at least `l` features and that no row has covered yet. A miner picks each row to
 * cover as many of them as it can.
 */
export class UncoveredFollowups {
  readonly coverable: CoverableCells;
  /**
   * Covered followups are moved past the `end` of their action's range here, so restoring `end` uncovers them again.
   */
  readonly cells: CoverableCells;
  /** A feature's support is the number of uncovered followups that have it. */
  readonly support: Int32Array;
  private readonly actionFeatureCount: number;
  readonly selection: CellSelection;

  constructor(
    cube: Cube,
    readonly l: number,
  ) {
    this.coverable = coverableCells(cube, l);
    const { actions, followers, end } = this.coverable;
    this.cells = {
      ...this.coverable,
      end: zeros(Int32Array, end.length),
      actions: new SideCounts(actions.lists),
      followers: new SideCounts(followers.lists),
    };
    this.support = zeros(Int32Array, cube.featureCount);
    this.actionFeatureCount = countActionFeatures(cube);
    this.selection = new CellSelection(this.cells, this.actionFeatureCount, cube.featureCount);
    this.reset();
  }

  get size(): number {
    return this.cells.size;
  }

  reset(): this {
    const { cells, coverable } = this;
    cells.size = coverable.size;
    cells.end.set(coverable.end);
    cells.actions.copyFrom(coverable.actions);
    cells.followers.copyFrom(coverable.followers);
    this.countSupport();
    return this;
  }

  cover(rows: number[][]): this {
    for (const features of rows) {
      this.selection.set(features);
      this.coverSelection();
    }
    return this;
  }

  /** Covers the selected followups, and returns how many they were. */
  coverSelection(): number {
    const { cells, selection, support } = this;
    const gain = selection.cutOut();
    cells.size -= gain;
    cells.actions.subtract(selection.actions);
    cells.followers.subtract(selection.followers);
    // To update each feature's count, the code subtracts the covered followups or recounts the
    // rest, whichever reads less.
    for (const side of CUBE_SIDES) {
      const [from, to] = this.featureRange(side);
      if (selection[side].rowCount < cells[side].rowCount) selection[side].addTo(support, -1);
      else cells[side].addTo(support.fill(0, from, to), 1);
    }
    return gain;
  }

  featureRange(side: CubeSide): [from: number, to: number] {
    return side === 'actions' ? [0, this.actionFeatureCount] : [this.actionFeatureCount, this.support.length];
  }

  private countSupport(): void {
    this.cells.actions.addTo(this.support.fill(0), 1);
    this.cells.followers.addTo(this.support, 1);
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
