import fc from 'fast-check';
import { upperBound } from '../../src/explain/upper-bound';
import { coverable, optimum } from './brute-force';
import { cubeOf, mediumSample, range, shuffled, smallSamples, weighted } from './cubes';

it('lies between the optimum and the coverable followups, on any budget', () => {
  const size = fc.integer({ min: 1, max: 4 });
  const budgets = fc.option(fc.integer({ min: 0, max: 30_000 }), { nil: undefined, freq: 2 });
  const property = fc.property(smallSamples, size, size, budgets, (sample, k, l, budget) => {
    const bound = upperBound(cubeOf(sample), { k, l, budget });
    expect(Number.isInteger(bound)).toBe(true);
    expect(bound).toBeGreaterThanOrEqual(optimum(sample, k, l));
    expect(bound).toBeLessThanOrEqual(coverable(sample, l).length);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

it('is 0 for no followups', () => {
  expect(upperBound(cubeOf(weighted()), { k: 6, l: 3 })).toBe(0);
});

it('allows for the rare features that its search leaves out', () => {
  // GREEDY takes 0, 1 and 2 and adds 100 with each of the last two, but 1, 2 and the rare 3 cover more.
  const sample = weighted([[0, 1], 200], [[0, 2], 200], [[1], 100], [[2], 100], [[3], 20]);
  expect(optimum(sample, 3, 1)).toBe(620);
  expect(upperBound(cubeOf(sample), { k: 3, l: 1 })).toBe(620);
});

describe.each(range(0, 3))('on larger cube %i', (seed) => {
  const sample = mediumSample(seed);
  const most = optimum(sample, 4, 2);
  const budgets = [0, 1e4, 1e5, 1e6, 1e7, undefined];
  const bounds = (order: typeof sample) =>
    budgets.map((budget) => upperBound(cubeOf(order), { k: 4, l: 2, budget }));

  it('tightens with the budget, to within 5% of the optimum', () => {
    const found = bounds(sample);
    expect(found).toEqual(found.toSorted((a, b) => b - a));
    expect(found[0]).toBeGreaterThan(1.05 * most);
    expect(found.at(-1)).toBeLessThanOrEqual(1.05 * most);
    expect(found.at(-1)).toBeGreaterThanOrEqual(most);
  });

  it('ignores the order of followups and of rows', () => {
    expect(bounds(shuffled(sample, seed))).toEqual(bounds(sample));
  });
});
