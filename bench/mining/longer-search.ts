import type { Cube } from '../../src/explain/cube';
import { type CoveringAlgorithm, mine } from '../../src/explain/mine';
import { seededDraw } from '../../src/explain/random';
import { WorkBudget } from '../../src/explain/search/budget';
import { Cover } from '../../src/explain/search/cover';
import { localSearch } from '../../src/explain/search/local-search';
import { mergePoints } from '../../src/explain/search/points';
import { poolSearch } from '../../src/explain/search/pool-search';
import { UncoveredFollowups } from '../../src/explain/search/uncovered';
import { coveredCount } from './covered-count';

const STARTS: CoveringAlgorithm[] = ['BEST', 'GREEDY', 'MOST_POPULAR', 'RANDOM'];
const POOL_STEPS = 30_000_000;
const LOCAL_STEPS = 15_000_000;
const POOL_SIZE = 4000;

/**
 * Returns the best table that BEST's two searches find from four starts, each with its own random numbers and far
 * more steps than usual. The local search sees every feature, and the pool also holds rows that cover fewer
 * followups.
 */
export function longerSearch(cube: Cube, k: number, l: number): number[][] {
  const covered = (rows: number[][]) => coveredCount(cube, l, rows);
  const starts = STARTS.map((algorithm) => mine(cube, { k, l, algorithm, seed: 0 }));
  let [best] = starts;
  const uncovered = new UncoveredFollowups(cube, l);
  if (covered(best) === uncovered.size) return best;

  const floor = Math.ceil((covered(best) - covered(best.slice(0, -1))) / 4);
  const [allPoints, commonPoints] = [mergePoints(uncovered, 1), mergePoints(uncovered, floor)];
  starts.forEach((start, at) => {
    const draw = seededDraw(1 + at);
    const distinct = [...new Map(start.map((row) => [row.join(), row])).values()];
    const options = { k, l, floor, size: POOL_SIZE, shakes: Infinity, draw };
    const pooled = poolSearch(commonPoints, distinct, options, new WorkBudget(POOL_STEPS));
    const cover = new Cover(allPoints, l, new WorkBudget(LOCAL_STEPS));
    for (const rows of [pooled, localSearch(cover, pooled, k, LOCAL_STEPS, draw)]) {
      if (covered(rows) > covered(best)) best = rows;
    }
  });
  return best;
}
