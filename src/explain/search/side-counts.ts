import type { FeatureLists } from '../../features/feature-index';
import { zeros } from './slab';

/**
 * Gives a mask of all ones (-1) for a count above 0, and 0 otherwise. Masking avoids branches that are hard to
 * predict.
 */
export function allOnesIfPositive(count: number): number {
  return -count >> 31;
}

/** Counts how many followups of a set each action has, or each follower. Here a row is one such action or follower. */
export class SideCounts {
  readonly counts: Int32Array;
  /**
   * The first `rowCount` entries list the actions or followers that have any followups, so loops can skip the others.
   */
  readonly rows: Int32Array;
  rowCount = 0;

  constructor(readonly lists: FeatureLists) {
    this.counts = zeros(Int32Array, lists.start.length - 1);
    this.rows = zeros(Int32Array, lists.start.length - 1);
  }

  copyFrom(other: SideCounts): void {
    this.counts.set(other.counts);
    this.rows.set(other.rows);
    this.rowCount = other.rowCount;
  }

  /**
   * Lists the actions or followers with a count above 0 afresh, after counts were raised.
   * Returns the sum of the counts.
   */
  findRows(): number {
    const { rows } = this;
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    this.rowCount = rows.length;
    return this.dropEmptyRows();
  }

  /** Unlists the actions or followers whose count has fallen to 0, and returns the sum of the counts. */
  dropEmptyRows(): number {
    const { counts, rows, rowCount } = this;
    let kept = 0;
    let total = 0;
    for (let at = 0; at < rowCount; at++) {
      const row = rows[at];
      const count = counts[row];
      rows[kept] = row;
      kept -= allOnesIfPositive(count);
      total += count;
    }
    this.rowCount = kept;
    return total;
  }

  subtract(part: SideCounts): void {
    const { counts } = this;
    const { rows, rowCount, counts: partCounts } = part;
    for (let at = 0; at < rowCount; at++) counts[rows[at]] -= partCounts[rows[at]];
    this.dropEmptyRows();
  }

  keepRowsWith(feature: number): void {
    const { counts, rows, rowCount } = this;
    const { start, items } = this.lists;
    for (let place = 0; place < rowCount; place++) {
      const row = rows[place];
      let at = start[row];
      const end = start[row + 1];
      while (at < end && items[at] < feature) at++;
      if (at === end || items[at] !== feature) counts[row] = 0;
    }
    this.dropEmptyRows();
  }

  /**
   * Adds each action's or follower's followup count to `support` for each of its features, or
   * subtracts it if `sign` is -1.
   */
  addTo(support: Int32Array, sign: 1 | -1): void {
    const { counts, rows, rowCount } = this;
    const { start, items } = this.lists;
    for (let place = 0; place < rowCount; place++) {
      const row = rows[place];
      const count = sign * counts[row];
      for (let at = start[row], end = start[row + 1]; at < end; at++) support[items[at]] += count;
    }
  }
}
