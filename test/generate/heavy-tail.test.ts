import fc from 'fast-check';
import { heavyTail } from '../../src/generate/heavy-tail';

const tail = { skew: 0.7, plateau: 0.0001, least: 2 };

test('the sizes keep their bounds and add up to the total, also when the largest are capped', () => {
  const cases = fc.record({ count: fc.integer({ min: 1, max: 500 }), mean: fc.integer({ min: 2, max: 40 }) });
  fc.assert(
    fc.property(cases, ({ count, mean }) => {
      const sizes = heavyTail(count, count * mean, 60, tail);
      expect(sizes.reduce((sum, size) => sum + size)).toBe(count * mean);
      expect(sizes.filter((size) => size < 2 || size > 60)).toHaveLength(0);
    }),
    { seed: 1 },
  );
});

test('the top hundredth holds over a fifth of the total', () => {
  const sizes = heavyTail(10_000, 1_000_000, Infinity, tail);
  expect(sizes.subarray(0, 100).reduce((sum, size) => sum + size)).toBeGreaterThan(200_000);
});
