import { setImmediate } from 'node:timers/promises';
import type { Cube } from '../../src/explain/cube';
import { mine } from '../../src/explain/mine';
import { ratio } from '../../src/model/numbers';
import type { Measurement } from '../measure';
import { coveredCount } from './covered-count';
import { longerSearch } from './longer-search';

const ALLOWED_PERCENT = 0.5;

/**
 * Measures how far BEST's coverage falls short of a longer search's at worst, and counts the cubes where the gap is
 * over the allowance.
 */
export async function measureShortfall(cubes: Cube[], k: number, l: number): Promise<Measurement[]> {
  const percents: number[] = [];
  for (const cube of cubes) {
    // This pause lets timers and signal handlers run.
    await setImmediate();
    const ours = coveredCount(cube, l, mine(cube, { k, l, algorithm: 'BEST', seed: 0 }));
    const longer = coveredCount(cube, l, longerSearch(cube, k, l));
    percents.push(100 * ratio(longer - ours, longer));
  }
  const countOver = (limit: number) => percents.filter((percent) => percent > limit).length;
  return [
    {
      what: "BEST's largest shortfall from a longer search",
      ours: Math.max(0, ...percents),
      beside: 'the allowance',
      peer: ALLOWED_PERCENT,
      unit: '%',
      atMost: 1,
      note: `${countOver(0)} of ${cubes.length} fell short at all.`,
    },
    {
      what: `tables by BEST over ${ALLOWED_PERCENT}% short`,
      ours: countOver(ALLOWED_PERCENT),
      beside: 'all that were mined',
      peer: cubes.length,
      unit: 'tables',
      atMost: 0,
    },
  ];
}
