const SERIES_UP_TO = 3;
const TERMS = 100;

/**
 * Returns the chance that a standard normal variable exceeds `z`, by Abramowitz and Stegun's formulas 26.2.11 and
 * 26.2.14. The second formula keeps the far tail precise, where the first would lose its digits.
 */
export function normalUpperTail(z: number): number {
  if (z < 0) return 1 - normalUpperTail(-z);
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let nested = 0;
  if (z < SERIES_UP_TO) {
    for (let term = TERMS; term > 0; term--) nested = ((1 + nested) * z * z) / (2 * term + 1);
    return 0.5 - density * z * (1 + nested);
  }
  for (let term = TERMS; term > 0; term--) nested = term / (z + nested);
  return density / (z + nested);
}

/**
 * Turns p-values into q-values as in Benjamini and Hochberg, "Controlling the false discovery rate" (1995). NaN
 * stands for a test that was not made, and stays NaN.
 */
export function adjustForDiscoveries(pValues: Float64Array): Float64Array {
  const tested = [...pValues.keys()].filter((at) => !Number.isNaN(pValues[at]));
  tested.sort((a, b) => pValues[a] - pValues[b]);
  const qValues = pValues.slice();
  for (let rank = tested.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (pValues[tested[rank - 1]] * tested.length) / rank);
    qValues[tested[rank - 1]] = least;
  }
  return qValues;
}
