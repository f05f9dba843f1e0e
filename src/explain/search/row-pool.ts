import { sum } from '../../model/numbers';
import type { WorkBudget } from './budget';
import { PointIndex } from './point-index';
import type { WeightedPoints } from './points';

/**
 * A pool is a fixed list of candidate rows for a table. It indexes which groups of alike followups (points) each row
 * covers, and which rows cover each group.
 */
export class RowPool {
  readonly rows: number[][] = [];
  readonly members: number[][] = [];
  /** This holds how many followups each row covers. */
  readonly totals: Int32Array;
  /** A row is marked here once another row is found to cover all its followups, since no table needs it then. */
  readonly isRedundant: Uint8Array;
  readonly weights: Int32Array;
  /** This is how many followups there are to cover in all. */
  readonly weight: number;
  private readonly start: Int32Array;
  private readonly rowsOfPoints: Int32Array;
  private readonly overlaps: (Int32Array | undefined)[];

  /**
   * Takes the `required` rows, and then `wanted` rows until the lists of followups they cover
   * exceed `room` entries in all.
   */
  constructor(
    points: WeightedPoints,
    { required, wanted, room }: { required: number[][]; wanted: number[][]; room: number },
    readonly budget: WorkBudget,
  ) {
    const index = new PointIndex(points, budget);
    const known = new Set<string>();
    let size = 0;
    for (const features of [...required, ...wanted]) {
      if (this.rows.length >= required.length && (size > room || budget.isSpent)) break;
      if (known.has(features.join())) continue;
      known.add(features.join());
      const members = index.pointsWith(features);
      this.rows.push(features);
      this.members.push(members);
      size += members.length;
    }
    this.weights = new Int32Array(points.weights);
    this.weight = sum(points.weights);
    this.totals = new Int32Array(this.rows.length);
    this.isRedundant = new Uint8Array(this.rows.length);
    this.overlaps = this.rows.map(() => undefined);
    this.start = new Int32Array(this.weights.length + 1);
    this.rowsOfPoints = new Int32Array(size);
    this.indexByPoint();
    budget.spend(3 * size);
  }

  /** Adds `amount` to `byRow[row]` for every row that covers the point, a group of followups with the same features. */
  credit(byRow: Int32Array, point: number, amount: number): void {
    const { start, rowsOfPoints } = this;
    const end = start[point + 1];
    for (let at = start[point]; at < end; at++) byRow[rowsOfPoints[at]] += amount;
    this.budget.spend(end - start[point]);
  }

  /**
   * Counts the followups that a row shares with each other row. The counts are cached, because a search keeps
   * returning to the same few rows.
   */
  overlapsOf(row: number): Int32Array {
    const known = this.overlaps[row];
    if (known) return known;
    const { totals, isRedundant, weights } = this;
    const shared = new Int32Array(totals.length);
    for (const point of this.members[row]) this.credit(shared, point, weights[point]);
    for (let other = 0; other < totals.length; other++) {
      if (other !== row && shared[other] === totals[other] && !isRedundant[row]) isRedundant[other] = 1;
    }
    return (this.overlaps[row] = shared);
  }

  private indexByPoint(): void {
    const { start, rowsOfPoints, totals, weights } = this;
    for (const members of this.members) for (let at = 0; at < members.length; at++) start[members[at]]++;
    for (let point = 1; point < start.length; point++) start[point] += start[point - 1];
    this.members.forEach((members, row) => {
      let total = 0;
      for (let at = 0; at < members.length; at++) {
        rowsOfPoints[--start[members[at]]] = row;
        total += weights[members[at]];
      }
      totals[row] = total;
    });
  }
}
