import { ProxiError } from '../model/errors';
import { DEFAULT_SEARCH_BUDGET } from '../model/search-budget';
import { best } from './best';
import type { Cube } from './cube';
import { exhaustive } from './exhaustive';
import { greedy } from './greedy';
import { mostPopular } from './most-popular';
import { random, seededDraw } from './random';
import { WorkBudget } from './search/budget';
import { featuresOfPicks } from './search/pick';
import { UncoveredFollowups } from './search/uncovered';

/**
 * A miner describes a set of followups by a table of at most `k` rows. Each row, or explanation, is a conjunction of
 * features such as "thriller, male, 25-34", and covers the followups that have them all. These miners try to cover as
 * many followups as they can with rows of exactly `l` features. That is NP-hard, so they trade coverage for time.
 */
export const COVERING_ALGORITHMS = ['GREEDY', 'EXHAUSTIVE', 'MOST_POPULAR', 'RANDOM', 'BEST'] as const;
export const ALGORITHMS = [...COVERING_ALGORITHMS, 'DISTINCTIVE'] as const;

export type CoveringAlgorithm = (typeof COVERING_ALGORITHMS)[number];
export type Algorithm = (typeof ALGORITHMS)[number];

export interface MiningOptions {
  k: number;
  l: number;
  algorithm: CoveringAlgorithm;
  /** The seed is any 32-bit integer, and only RANDOM reads it. */
  seed: number;
  /** The budget limits the steps that EXHAUSTIVE and BEST may take. */
  budget?: number;
}

/** Returns at most `k` rows in the order picked. Each is a list of `l` feature numbers in ascending order. */
export function mine(cube: Cube, options: MiningOptions): number[][] {
  const { k, l, algorithm, seed, budget = DEFAULT_SEARCH_BUDGET } = options;
  switch (algorithm) {
    case 'GREEDY':
      return featuresOfPicks(greedy(new UncoveredFollowups(cube, l), k));
    case 'EXHAUSTIVE': {
      const { picks, exact } = exhaustive(new UncoveredFollowups(cube, l), k, new WorkBudget(budget));
      if (exact) return featuresOfPicks(picks);
      throw new ProxiError(
        'SEARCH_TOO_LARGE',
        `EXHAUSTIVE reached its work limit before it could prove an answer for k = ${k} and l = ${l}. ` +
          'Use BEST, or a smaller l.',
      );
    }
    case 'MOST_POPULAR':
      return mostPopular(new UncoveredFollowups(cube, l), k);
    case 'RANDOM':
      return random(new UncoveredFollowups(cube, l), k, seededDraw(seed));
    case 'BEST':
      return featuresOfPicks(best(new UncoveredFollowups(cube, l), k, budget));
  }
}
