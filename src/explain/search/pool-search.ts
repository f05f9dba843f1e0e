import type { DrawInteger } from '../random';
import { WorkBudget } from './budget';
import { ExactSearch } from './exact-search';
import type { WeightedPoints } from './points';
import { RowPool } from './row-pool';
import { TabuSearch } from './tabu-search';

/**
 * The candidate rows' lists of covered followups get one entry per this many budget steps, so
 * most steps go to searching.
 */
const STEPS_PER_MEMBER = 70;
/** Listing candidate rows may take this share of the budget. After that, the pool is made of those found so far. */
const LISTING_SHARE = 1 / 4;

export interface PoolOptions {
  k: number;
  l: number;
  /** A row must cover at least this many followups to be a candidate for the table. */
  floor: number;
  /** The search considers at most this many candidate rows, besides those of the starting table. */
  size: number;
  /** The search stops after this many consecutive random changes have led to nothing better. */
  shakes: number;
  draw: DrawInteger;
}

/**
 * Lists the conjunctions that cover the most once, and then searches only the tables that can be made of those and
 * the rows of `start`. It sees fewer rows than the local search, but a swap is a mere lookup, so it tries far more
 * tables. `start` must have at least one row, and no row twice.
 */
export function poolSearch(
  points: WeightedPoints,
  start: number[][],
  { k, l, floor, size, shakes, draw }: PoolOptions,
  budget: WorkBudget,
): number[][] {
  const room = budget.left / STEPS_PER_MEMBER;
  const listingSteps = budget.left * LISTING_SHARE;
  const listing = new WorkBudget(listingSteps);
  const wanted = new ExactSearch(points, l, listing).heaviestMany(points.weights, floor, size);
  budget.spend(listingSteps - listing.left);
  if (budget.isSpent) return start;
  const pool = new RowPool(points, { required: start, wanted, room }, budget);
  return new TabuSearch(pool, k, draw).run(start.length, shakes);
}
