import type { WorkBudget } from './budget';
import { PointIndex } from './point-index';
import type { WeightedPoints } from './points';

/** Prices are whole numbers in units of 1/1024 of a followup, so that their sums are exact in any order. */
export const PRICE_SCALE = 1024;

interface Column {
  members: Uint32Array;
  weight: number;
  amount: number;
}

/**
 * Suggests the prices from which `upperBound` proves its bound. Choosing `k` whole rows is hard, but becomes a linear
 * program if fractions of rows may be taken: choose amounts of the known conjunctions (the columns) that sum to at
 * most `k` and cover the most. Its dual puts a price on each point, which falls where the point is covered more than
 * once and rises where it is left short.
 *
 * Amounts and prices are improved in turn, by the primal-dual method of Chambolle and Pock (2011) with diagonal
 * steps. Nothing here has to be exact, because any prices give a valid bound.
 */
export class Relaxation {
  /** Each group of alike followups has a dual price, which lies between 0 and the group's size times PRICE_SCALE. */
  readonly prices: Float64Array;
  private readonly weights: Float64Array;
  private readonly index: PointIndex;
  private readonly columns: Column[] = [];
  private readonly columnKeys = new Set<string>();
  private readonly priceShares: Float64Array;
  private readonly columnCounts: Uint32Array;
  private readonly cover: Float64Array;
  private readonly previousCover: Float64Array;
  private memberCount = 0;

  constructor(
    points: WeightedPoints,
    private readonly k: number,
    private readonly budget: WorkBudget,
  ) {
    const { weights } = points;
    this.weights = weights;
    this.index = new PointIndex(points, budget);
    this.prices = weights.map((weight) => weight * PRICE_SCALE);
    this.priceShares = new Float64Array(weights.length).fill(1);
    this.columnCounts = new Uint32Array(weights.length);
    this.cover = new Float64Array(weights.length);
    this.previousCover = new Float64Array(weights.length);
  }

  /** Adds a conjunction to the linear program as a column, and returns false if it was there already. */
  addColumn(features: number[]): boolean {
    if (this.columnKeys.has(features.join())) return false;
    this.columnKeys.add(features.join());
    const members = this.index.pointsWith(features);
    const weight = members.reduce((sum, point) => sum + this.weights[point], 0);
    this.columns.push({ members: Uint32Array.from(members), weight, amount: 0 });
    for (const point of members) this.columnCounts[point]++;
    this.memberCount += members.length;
    return true;
  }

  step(): void {
    this.moveAmounts();
    this.movePrices();
    this.budget.spend(this.memberCount + 4 * this.weights.length + 30 * this.columns.length);
  }

  /**
   * Counts the followups that the linear program's current fractional solution covers. The upper
   * bound cannot go below this.
   */
  covered(): number {
    const scaled = (weight: number, point: number) =>
      Math.floor(PRICE_SCALE * weight * Math.min(1, this.cover[point]));
    return this.weights.reduce((sum, weight, point) => sum + scaled(weight, point), 0) / PRICE_SCALE;
  }

  highestPrice(): number {
    return this.columns.reduce((most, column) => Math.max(most, this.priceOf(column)), 0);
  }

  private priceOf({ members }: Column): number {
    const { prices } = this;
    let price = 0;
    for (let at = 0; at < members.length; at++) price += prices[members[at]];
    return price;
  }

  private moveAmounts(): void {
    const { columns, k } = this;
    for (const column of columns) {
      column.amount += this.priceOf(column) / PRICE_SCALE / column.weight;
    }
    // The rows' fractional amounts must sum to at most k. Each is lowered by `charge / weight`, and `charge` is
    // computed again without the rows that this would take to 0 or below.
    let charge = 0;
    for (let active = columns, count = 0; active.length !== count;) {
      count = active.length;
      const excess = active.reduce((sum, column) => sum + column.amount, -k);
      charge = Math.max(0, excess / active.reduce((sum, column) => sum + 1 / column.weight, 0));
      active = active.filter((column) => column.amount * column.weight > charge);
    }
    for (const column of columns) column.amount = Math.max(0, column.amount - charge / column.weight);
  }

  private movePrices(): void {
    const { weights, prices, priceShares, columnCounts, cover, previousCover } = this;
    previousCover.set(cover);
    cover.fill(0);
    for (const { members, amount } of this.columns) {
      if (amount > 0) for (let at = 0; at < members.length; at++) cover[members[at]] += amount;
    }
    for (let point = 0; point < weights.length; point++) {
      if (columnCounts[point] === 0) continue;
      const shortfall = 1 - (2 * cover[point] - previousCover[point]);
      const share = Math.min(1, Math.max(0, priceShares[point] + shortfall / columnCounts[point]));
      priceShares[point] = share;
      prices[point] = Math.floor(share * weights[point] * PRICE_SCALE);
    }
  }
}
