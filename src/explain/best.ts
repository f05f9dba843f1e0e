import { exhaustive } from './exhaustive';
import { greedy } from './greedy';
import { seededDraw } from './random';
import { WorkBudget } from './search/budget';
import { Cover } from './search/cover';
import { localSearch } from './search/local-search';
import { compareRows, type PickedRow, featuresOfPicks, totalGain } from './search/pick';
import { mergePoints, type WeightedPoints } from './search/points';
import { poolSearch } from './search/pool-search';
import type { UncoveredFollowups } from './search/uncovered';

type Search = (points: WeightedPoints, start: number[][], budget: WorkBudget) => number[][];

/**
 * BEST first runs EXHAUSTIVE with the whole step budget. Each later stage gets only this share, so answers stay quick.
 */
const STAGE_SHARE = 1 / 40;
/** A local search stops when it has found nothing better in the steps of this many passes over the data. */
const PATIENCE_PASSES = 20;
const LEAST_PATIENCE = 1_000_000;
/**
 * The tabu search gets at most 5 times the steps that a local search may go without improving (its patience), and at
 * most 3.5 times the steps that the local searches really took.
 */
const POOL_STEPS = { perPatience: 5, perLocalStep: 3.5 };
const POOL_SIZE = { perRow: 70, most: 400 };
const POOL_SHAKES_PER_ROW = 3;

/**
 * Picking the best next row `k` times can miss the best table: one broad row may block two narrower ones that cover
 * more together. So BEST starts from the better table of GREEDY and EXHAUSTIVE, and tries to improve it by exchanging
 * rows: in local searches over all conjunctions, then in a tabu search over a pool of large ones, and last by
 * replacing the weakest row. It keeps a result only if that covers more, so it never does worse than its start.
 */
export function best(uncovered: UncoveredFollowups, k: number, steps: number): PickedRow[] {
  const quick = greedy(uncovered, k);
  const { picks: careful, exact } = exhaustive(uncovered.reset(), k, new WorkBudget(steps));
  // For a table of one row, a finished exhaustive search has already found the best answer.
  if (k === 1 && exact) return careful;
  let picks = orderByGain(
    uncovered,
    featuresOfPicks(totalGain(quick) > totalGain(careful) ? quick : careful),
  );

  const { support, l } = uncovered.reset();
  const patience = Math.max(LEAST_PATIENCE, PATIENCE_PASSES * support.reduce((sum, count) => sum + count, 0));
  const stageSteps = steps * STAGE_SHARE;
  let spent = 0;
  const weakestGain = () => totalGain(picks.slice(-1));

  /** Searches among the features that at least `minSupport` followups have, and says whether the table improved. */
  const runStage = (minSupport: number, allowance: number, search: Search): boolean => {
    if (totalGain(picks) === uncovered.coverable.size) return false;
    const budget = new WorkBudget(allowance);
    const rows = search(mergePoints(uncovered.reset(), minSupport), featuresOfPicks(picks), budget);
    spent += allowance - budget.left;
    const found = orderByGain(uncovered, rows);
    const isBetter = totalGain(found) > totalGain(picks);
    if (isBetter) picks = found;
    return isBetter;
  };
  const searchLocally = (minSupport: number, idleSteps: number) =>
    runStage(minSupport, stageSteps, (points, start, budget) =>
      localSearch(new Cover(points, l, budget), start, k, idleSteps, seededDraw(0)),
    );
  const [size, shakes] = [Math.min(POOL_SIZE.perRow * k, POOL_SIZE.most), POOL_SHAKES_PER_ROW * k];
  const searchPool = (floor: number, allowance: number) =>
    runStage(floor, allowance, (points, start, budget) =>
      poolSearch(points, start, { k, l, floor, size, shakes, draw: seededDraw(0) }, budget),
    );

  // Most followups look alike on the few commonest features, so a search on only those tries many tables quickly.
  const commonSupport = support.toSorted().at(-(k + 2 * l)) ?? 0;
  if (commonSupport > weakestGain() / 2) searchLocally(commonSupport, patience / 4);
  searchLocally(weakestGain() / 2, patience);
  const poolSteps = Math.min(stageSteps, POOL_STEPS.perPatience * patience, POOL_STEPS.perLocalStep * spent);
  // The tabu search tries only a fixed list of rows, so if it improves the table, a search over all rows runs again.
  if (searchPool(Math.ceil((2 * weakestGain()) / 3), poolSteps))
    searchLocally(weakestGain() / 2, patience / 2);
  return replaceWeakest(uncovered, picks, k, new WorkBudget(stageSteps));
}

/**
 * Searches again for the table's last row and any missing rows, now with the rare features that earlier stages ignore.
 */
function replaceWeakest(
  uncovered: UncoveredFollowups,
  picks: PickedRow[],
  k: number,
  budget: WorkBudget,
): PickedRow[] {
  if (budget.isSpent && picks.length === k) return picks;
  const kept = picks.slice(0, k - 1);
  const added = exhaustive(uncovered.reset().cover(featuresOfPicks(kept)), k - kept.length, budget).picks;
  if (totalGain(kept) + totalGain(added) <= totalGain(picks)) return picks;
  return replaceWeakest(uncovered, orderByGain(uncovered, featuresOfPicks([...kept, ...added])), k, budget);
}

/**
 * Orders rows so that each adds the most to those before it, and drops those that add nothing. A row's gain can only
 * fall, so only the leading row needs counting again.
 */
function orderByGain(uncovered: UncoveredFollowups, rows: number[][]): PickedRow[] {
  uncovered.reset();
  const picks: PickedRow[] = [];
  const waiting = rows.map((features) => ({ features, gain: uncovered.size }));
  while (waiting.length > 0) {
    const [top] = waiting.sort((a, b) => b.gain - a.gain || compareRows(a.features, b.features));
    const gain = uncovered.selection.set(top.features).countFollowups();
    if (gain < top.gain) {
      top.gain = gain;
      continue;
    }
    if (gain === 0) break;
    uncovered.coverSelection();
    picks.push(top);
    waiting.shift();
  }
  return picks;
}
