import { unsafeUniformIntDistribution } from 'pure-rand/distribution/UnsafeUniformIntDistribution';
import { mersenne } from 'pure-rand/generator/MersenneTwister';
import type { Uncovered } from './uncovered';

/** Gives a whole number from 0 up to, but not including, `limit`. */
export type Draw = (limit: number) => number;

export function seededDraw(seed: number): Draw {
  // Unlike the xorshift family, it gives unrelated first numbers for seeds 0, 1, 2...
  const generator = mersenne(seed);
  return (limit) => unsafeUniformIntDistribution(0, limit - 1, generator);
}

/** Every row is drawn afresh from all the features, so rows may share features or even repeat. */
export function random({ support, size, l }: Uncovered, k: number, draw: Draw): number[][] {
  // One coverable followup is enough to supply `l` features.
  if (size === 0) return [];
  return Array.from({ length: k }, () => drawFeatures(support.slice(), l, draw));
}

function drawFeatures(support: Int32Array, l: number, draw: Draw): number[] {
  const features: number[] = [];
  let total = support.reduce((sum, count) => sum + count, 0);
  while (features.length < l) {
    let feature = 0;
    for (let ticket = draw(total); ticket >= support[feature]; feature++) ticket -= support[feature];
    features.push(feature);
    total -= support[feature];
    support[feature] = 0;
  }
  return features.sort((a, b) => a - b);
}
