import type { RowPool } from './row-pool';

export const EMPTY = -1;

/**
 * A swap table has `k` slots for rows of a pool, and can tell at once what any swap would gain: putting `row` in
 * `slot` gains `open[row] + sole[slot][row] - lossOf(slot)`. It updates those terms on every change, after Resende
 * and Werneck (2007).
 */
export class SwapTable {
  readonly slots: number[];
  covered = 0;
  /** For each candidate row, this counts the followups that it matches and that the current table leaves uncovered. */
  readonly open: Int32Array;
  /** `sole[slot][row]` counts the candidate row's followups that only the table's row at position `slot` covers. */
  readonly sole: Int32Array[];
  private readonly coverCounts: Int32Array;
  /**
   * For each group of alike followups, this sums the positions of the table rows that cover it. If only one row does,
   * the sum is that row's position.
   */
  private readonly slotSums: Int32Array;

  constructor(
    readonly pool: RowPool,
    k: number,
  ) {
    this.slots = Array.from({ length: k }, () => EMPTY);
    this.open = pool.totals.slice();
    this.sole = this.slots.map(() => new Int32Array(pool.rows.length));
    this.coverCounts = new Int32Array(pool.weights.length);
    this.slotSums = new Int32Array(pool.weights.length);
  }

  lossOf(slot: number): number {
    return this.slots[slot] === EMPTY ? 0 : this.sole[slot][this.slots[slot]];
  }

  put(slot: number, row: number): void {
    if (this.slots[slot] === row) return;
    if (this.slots[slot] !== EMPTY) this.vacate(slot);
    if (row !== EMPTY) this.occupy(slot, row);
    this.slots[slot] = row;
  }

  private vacate(slot: number): void {
    const { pool, open, sole, coverCounts, slotSums } = this;
    const members = pool.members[this.slots[slot]];
    const freed = sole[slot];
    this.covered -= this.lossOf(slot);
    for (let row = 0; row < open.length; row++) open[row] += freed[row];
    freed.fill(0);
    for (let at = 0; at < members.length; at++) {
      const point = members[at];
      slotSums[point] -= slot;
      if (--coverCounts[point] === 1) pool.credit(sole[slotSums[point]], point, pool.weights[point]);
    }
    pool.budget.spend(open.length + 2 * members.length);
  }

  /**
   * Puts a row into the table at position `slot`. The counts start from the row's cached overlaps with other rows, so
   * only followups that were covered already need correcting.
   */
  private occupy(slot: number, row: number): void {
    const { pool, open, sole, coverCounts, slotSums } = this;
    const members = pool.members[row];
    const taken = sole[slot];
    this.covered += open[row];
    taken.set(pool.overlapsOf(row));
    for (let at = 0; at < members.length; at++) {
      const point = members[at];
      const count = coverCounts[point]++;
      if (count > 0) pool.credit(taken, point, -pool.weights[point]);
      if (count === 1) pool.credit(sole[slotSums[point]], point, -pool.weights[point]);
      slotSums[point] += slot;
    }
    for (let other = 0; other < open.length; other++) open[other] -= taken[other];
    pool.budget.spend(open.length + 2 * members.length);
  }
}
