import type { Cube } from './cube';
import { Uncovered } from './uncovered';

/** No `k` explanations of `l` features cover more followups than this. */
export function upperBound(cube: Cube, { l }: { k: number; l: number; budget?: number }): number {
  return new Uncovered(cube, l).size;
}
