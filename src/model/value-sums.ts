// Adding doubles rounds at each step, so the result would depend on the order of the terms. A sum of values is
// therefore held as two whole numbers, its units and its trillionths, which add up without rounding.
const FINE = 1e12;

/** A double cannot hold the cents of amounts much larger than this, so such values are refused as input. */
export const LARGEST_VALUE = 1e13;

export const TOO_LARGE = 'A value must lie within 10 trillion of zero, or it cannot be kept to the cent.';

/**
 * Returns the power of ten by which an amount of this size is rounded, such as 100 for two decimals. A double has 15
 * reliable digits, so larger amounts keep fewer decimals, from 12 down to 2.
 */
function decimalScale(size: number): number {
  let scale = FINE;
  for (let limit = 1000; size >= limit && scale > 100; limit *= 10) scale /= 10;
  return scale;
}

/** Adds a value to the sum that is held in `sums[at]` and `sums[at + 1]`. Two such arrays add up place by place. */
export function addValue(sums: Float64Array, at: number, value: number): void {
  const units = Math.trunc(value);
  const scale = decimalScale(Math.abs(units));
  const fine = sums[at + 1] + Math.round((value - units) * scale) * (FINE / scale);
  const carry = Math.floor(fine / FINE);
  sums[at] += units + carry;
  sums[at + 1] = fine - carry * FINE;
}

/**
 * Converts an exact sum, held as whole units in `sums[at]` and trillionths in `sums[at + 1]`, to an ordinary number.
 */
export function valueOfSum(sums: Float64Array, at: number): number {
  const carry = Math.floor(sums[at + 1] / FINE);
  const units = sums[at] + carry;
  const fine = sums[at + 1] - carry * FINE;
  const scale = decimalScale(Math.abs(units + fine / FINE));
  const scaled = units * scale + Math.round(fine / (FINE / scale));
  return Number.isSafeInteger(scaled) ? scaled / scale : units + fine / FINE;
}

const scratch = new Float64Array(2);

/** Adds up a column, or only these places of it. A null column stands for zeros, and NO_VALUE adds nothing. */
export function sumOfValues(values: ArrayLike<number> | null, places?: ArrayLike<number>): number {
  scratch[0] = scratch[1] = 0;
  for (let at = 0; values && at < (places ?? values).length; at++) {
    const value = values[places ? places[at] : at];
    if (value) addValue(scratch, 0, value);
  }
  return valueOfSum(scratch, 0);
}
