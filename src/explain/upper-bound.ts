import { sum } from '../model/numbers';
import { DEFAULT_SEARCH_BUDGET } from '../model/search-budget';
import type { Cube } from './cube';
import { greedy } from './greedy';
import { WorkBudget } from './search/budget';
import { ExactSearch } from './search/exact-search';
import { totalGain } from './search/pick';
import { mergePoints } from './search/points';
import { PRICE_SCALE, Relaxation } from './search/relaxation';
import { UncoveredFollowups } from './search/uncovered';

/** The bound gets only this share of the search budget, since it is valid after every round and only gets tighter. */
const BUDGET_SHARE = 1 / 10;
const STEPS_PER_ROUND = 10;
const MOST_IDLE_ROUNDS = 40;

/**
 * Proves that no table of `k` rows with `l` features covers more followups than the number returned. A simple bound
 * is `k` times the largest row, but it counts followups many times where rows overlap. Discounting those tightens it.
 *
 * Give each followup a price from 0 to 1. A covered followup counts 1, which is its price plus a remainder. The
 * prices that `k` rows collect are at most `k` times the highest price of any conjunction, and their remainders are
 * at most the sum of all remainders. That holds for any prices, so the search only has to find good ones. This is a
 * Lagrangian relaxation (Fisher, 1981), to which each conjunction is added as a column when its price becomes the
 * highest.
 */
export function upperBound(cube: Cube, options: { k: number; l: number; budget?: number }): number {
  const { k, l, budget: steps = DEFAULT_SEARCH_BUDGET } = options;
  const uncovered = new UncoveredFollowups(cube, l);
  const picks = greedy(uncovered, k);
  let bound = uncovered.coverable.size;
  if (totalGain(picks) === bound) return bound;

  // Features that fewer than `minSupport` followups have are left out for speed. The bound stays valid,
  // because a row with such a feature covers fewer than `minSupport` followups, and the bound allows every
  // row that much (`rarePrice`).
  const minSupport = Math.ceil(Math.min(...picks.map((pick) => pick.gain)) / 4);
  const rarePrice = (minSupport - 1) * PRICE_SCALE;
  const points = mergePoints(uncovered.reset(), minSupport);
  const fullPrice = sum(points.weights) * PRICE_SCALE;

  const budget = new WorkBudget(steps * BUDGET_SHARE);
  const search = new ExactSearch(points, l, budget);
  const relaxation = new Relaxation(points, k, budget);
  for (const { features } of picks) relaxation.addColumn(features);

  for (let idleRounds = 0; idleRounds < MOST_IDLE_ROUNDS; idleRounds++) {
    const { prices } = relaxation;
    const { features, ceiling } = search.heaviest(prices, Math.max(rarePrice + 1, relaxation.highestPrice()));
    const proved = Math.floor((fullPrice - sum(prices) + k * ceiling) / PRICE_SCALE);
    if (proved < bound) [bound, idleRounds] = [proved, 0];
    if (budget.isSpent || bound <= Math.max(totalGain(picks), relaxation.covered())) break;
    if (features && relaxation.addColumn(features)) idleRounds = 0;
    for (let step = 0; step < STEPS_PER_ROUND && !budget.isSpent; step++) relaxation.step();
  }
  return bound;
}
