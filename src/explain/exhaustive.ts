import { greedyPick } from './greedy';
import type { WorkBudget } from './search/budget';
import { ExactSearch, type SearchResult } from './search/exact-search';
import { compareRows, type PickedRow } from './search/pick';
import { mergePoints } from './search/points';
import type { UncoveredFollowups } from './search/uncovered';

/**
 * EXHAUSTIVE searches all conjunctions for the one that covers the most uncovered followups, and does so `k` times.
 * Its table covers at least 1 - 1/e (63%) of what the best table does (Nemhauser, Wolsey and Fisher, 1978). Once the
 * budget is spent, it goes on with guesses, and `exact` is false.
 */
export function exhaustive(
  uncovered: UncoveredFollowups,
  k: number,
  budget: WorkBudget,
): { picks: PickedRow[]; exact: boolean } {
  const picks: PickedRow[] = [];
  let exact = true;
  while (picks.length < k && uncovered.size > 0) {
    // The greedy pick is cheap, and rules out every feature with fewer followups than it covers.
    const guess = greedyPick(uncovered);
    const result = budget.isSpent ? undefined : heaviest(uncovered, guess, budget);
    exact &&= result?.finished ?? false;
    const features = result?.features ?? guess.features;
    if (compareRows(features, guess.features) !== 0) uncovered.selection.set(features);
    picks.push({ features, gain: uncovered.coverSelection() });
  }
  return { picks, exact };
}

function heaviest(uncovered: UncoveredFollowups, guess: PickedRow, budget: WorkBudget): SearchResult {
  const { support, size, l } = uncovered;
  const { features, gain: floor } = guess;
  let commonCount = 0;
  for (let feature = 0; feature < support.length; feature++) if (support[feature] >= floor) commonCount++;
  // A row as good as the greedy one needs `l` features that are each that common. If only `l`
  // exist, it is the same row.
  if (commonCount === l) return { features, ceiling: floor, finished: true };

  const points = mergePoints(uncovered, floor);
  budget.spend(size + points.items.length);
  return new ExactSearch(points, l, budget).heaviest(points.weights, floor);
}
