import { unsafeUniformIntDistribution } from 'pure-rand/distribution/UnsafeUniformIntDistribution';
import { mersenne } from 'pure-rand/generator/MersenneTwister';
import type { UncoveredFollowups } from './search/uncovered';

/** Gives a whole number from 0 up to, but not including, `limit`. */
export type DrawInteger = (limit: number) => number;

export function seededDraw(seed: number): DrawInteger {
  // Unlike the xorshift family, the Mersenne Twister gives unrelated first numbers for the seeds 0, 1, 2 and so on.
  const generator = mersenne(seed);
  return (limit) => unsafeUniformIntDistribution(0, limit - 1, generator);
}

/** RANDOM is a baseline. It draws each row afresh from all features, so rows may share features or even repeat. */
export function random({ support, size, l }: UncoveredFollowups, k: number, draw: DrawInteger): number[][] {
  // `size` counts only followups with at least `l` features, so if it is above 0, there are enough features for a row.
  if (size === 0) return [];
  return Array.from({ length: k }, () => drawRow(support.slice(), l, draw));
}

/** Draws a feature in proportion to how many followups have it. At least one count must be above 0. */
export function drawFeature(support: Int32Array, draw: DrawInteger): number {
  let ticket = draw(support.reduce((sum, count) => sum + count, 0));
  let feature = 0;
  while (ticket >= support[feature]) ticket -= support[feature++];
  return feature;
}

function drawRow(support: Int32Array, l: number, draw: DrawInteger): number[] {
  const features: number[] = [];
  while (features.length < l) {
    const feature = drawFeature(support, draw);
    features.push(feature);
    support[feature] = 0;
  }
  return features.sort((a, b) => a - b);
}
