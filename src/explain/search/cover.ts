import type { WorkBudget } from './budget';
import { ExactSearch } from './exact-search';
import { PointIndex } from './point-index';
import type { WeightedPoints } from './points';

/** Looking up a cached answer is charged this many steps for each row of the table. */
const LOOKUP_STEPS = 30;

/**
 * `members` lists the groups of alike followups that the row covers. Each distinct row has one object, so `===` works.
 */
export interface CoverRow {
  id: number;
  features: number[];
  members: number[];
}

/**
 * A cover is the table that a local search edits. It tracks which points (groups of alike followups) are still open,
 * meaning that no row covers them, and finds the best row to add.
 */
export class Cover {
  /** The rows stand in the order in which they were added. */
  readonly rows: CoverRow[] = [];
  /** For each group of followups with the same features, this holds its size, or 0 while some row covers the group. */
  private readonly open: Float64Array;
  openWeight: number;

  private readonly coverCounts: Uint32Array;
  private readonly search: ExactSearch;
  private readonly index: PointIndex;
  private readonly knownRows = new Map<string, CoverRow>();
  private readonly bestAdditions = new Map<string, CoverRow | undefined>();

  constructor(
    private readonly points: WeightedPoints,
    l: number,
    readonly budget: WorkBudget,
  ) {
    this.open = points.weights.slice();
    this.openWeight = this.open.reduce((sum, weight) => sum + weight, 0);
    this.coverCounts = new Uint32Array(points.weights.length);
    this.search = new ExactSearch(points, l, budget);
    this.index = new PointIndex(points, budget);
  }

  rowOf(features: number[]): CoverRow {
    const key = features.join();
    let row = this.knownRows.get(key);
    if (!row) {
      row = { id: this.knownRows.size, features, members: this.index.pointsWith(features) };
      this.knownRows.set(key, row);
    }
    return row;
  }

  add(row: CoverRow): void {
    const { coverCounts, open } = this;
    const { members } = row;
    let gain = 0;
    for (let at = 0; at < members.length; at++) {
      gain += open[members[at]];
      open[members[at]] = 0;
      coverCounts[members[at]]++;
    }
    this.openWeight -= gain;
    this.rows.push(row);
    this.budget.spend(2 * members.length);
  }

  /** Removes a row from the table, and returns the number of followups that no other row covers. */
  remove(row: CoverRow): number {
    const { coverCounts, open } = this;
    const { weights } = this.points;
    const { members } = row;
    let loss = 0;
    for (let at = 0; at < members.length; at++) {
      if (--coverCounts[members[at]] > 0) continue;
      open[members[at]] = weights[members[at]];
      loss += weights[members[at]];
    }
    this.openWeight += loss;
    this.rows.splice(this.rows.indexOf(row), 1);
    return loss;
  }

  gainOf({ members }: CoverRow): number {
    const { open } = this;
    let gain = 0;
    for (let at = 0; at < members.length; at++) gain += open[members[at]];
    this.budget.spend(members.length);
    return gain;
  }

  /**
   * Finds the row that would cover the most uncovered followups, if any. `floor` only speeds the search up, and must be
   * a gain that some allowed row has. Answers are cached, because a local search often revisits a table.
   */
  bestAddition(floor: number, bannedFeature?: number): CoverRow | undefined {
    const ids = this.rows.map((row) => row.id).sort((a, b) => a - b);
    const key = `${ids.join()} ${bannedFeature}`;
    this.budget.spend(LOOKUP_STEPS * (ids.length + 1));
    if (!this.bestAdditions.has(key)) {
      const { features } = this.search.heaviest(this.open, floor, bannedFeature);
      this.bestAdditions.set(key, features && this.rowOf(features));
    }
    return this.bestAdditions.get(key);
  }

  /** Finds the row that would cover the most uncovered followups among those that have this feature. */
  bestAdditionWithin(feature: number): CoverRow | undefined {
    const weights = new Float64Array(this.open.length);
    for (const point of this.rowOf([feature]).members) weights[point] = this.open[point];
    const { features } = this.search.heaviest(weights, 1);
    return features && this.rowOf(features);
  }

  /** Counts, for each feature, the uncovered followups that have it. */
  openSupport(): Int32Array {
    const { open } = this;
    const { start, items, featureCount } = this.points;
    const support = new Int32Array(featureCount);
    for (let point = 0; point < open.length; point++) {
      if (open[point] === 0) continue;
      for (let at = start[point], end = start[point + 1]; at < end; at++) support[items[at]] += open[point];
    }
    this.budget.spend(items.length / 2 + featureCount);
    return support;
  }
}
