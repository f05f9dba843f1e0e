import fc from 'fast-check';
import { addValue, sumOfValues, valueOfSum } from '../../src/model/value-sums';

test.each([
  [[0.1, 0.2], 0.3],
  [[19.99, -19.99], 0],
  [[-0.3], -0.3],
  [[0.001, 0.000000001], 0.001000001],
  [[9_999_999_999_999.99, 0.01, 0.01], 10_000_000_000_000.01],
  [[NaN, 5], 5],
])('%j add up to %d', (values, sum) => expect(sumOfValues(values)).toBe(sum));

test('a million unrounded amounts add up to the cent', () => {
  expect(sumOfValues(new Float64Array(3e6).fill(1 / 3))).toBeCloseTo(1e6, 5);
});

test('a sum of cents is exact however its terms are ordered and shared out', () => {
  const cents = fc.array(fc.integer({ min: -1e13, max: 1e13 }), { maxLength: 40 });
  fc.assert(
    fc.property(cents, (terms) => {
      const parts = new Float64Array(4);
      terms.toReversed().forEach((term, at) => addValue(parts, 2 * (at % 2), term / 100));
      const joined = Float64Array.of(parts[0] + parts[2], parts[1] + parts[3]);
      const expected = terms.reduce((sum, term) => sum + term, 0) / 100;
      expect([sumOfValues(terms.map((term) => term / 100)), valueOfSum(joined, 0)]).toEqual([
        expected,
        expected,
      ]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a stored value stays the same when it is added up again', () => {
  fc.assert(
    fc.property(
      fc.noBias(fc.double({ min: -1, max: 1, noNaN: true })),
      fc.nat(13),
      fc.nat(1e9),
      (tiny, power, digits) => {
        const stored = sumOfValues([tiny, (digits / 1e9 - 0.5) * 10 ** power]);
        expect(sumOfValues([stored])).toBe(stored);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});
