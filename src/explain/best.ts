import { Budget } from './budget';
import type { Cube } from './cube';
import { exhaustive } from './exhaustive';
import { greedy, totalGain } from './greedy';
import { Uncovered } from './uncovered';

export function best(cube: Cube, k: number, l: number, budget: number): number[][] {
  const quick = greedy(new Uncovered(cube, l), k);
  const careful = exhaustive(new Uncovered(cube, l), k, new Budget(budget)).picks;
  return (totalGain(quick) > totalGain(careful) ? quick : careful).map((pick) => pick.features);
}
