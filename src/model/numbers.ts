/** Writes a number with thousands separators, the same way in every locale. */
export const withCommas = (count: number): string => count.toLocaleString('en-US');

/** Writes a value in full, with its cents if it has a fraction, as in "1,234.50 EUR". */
export function formatValue(value: number, currency?: string): string {
  const digits = { minimumFractionDigits: Number.isInteger(value) ? 0 : 2, maximumFractionDigits: 12 };
  return value.toLocaleString('en-US', digits) + (currency === undefined ? '' : ` ${currency}`);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}

export function pluralize(amount: number, noun: string): string {
  return `${withCommas(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

export function medianOf(values: ArrayLike<number>): number | null {
  const sorted = new Float64Array(values).sort();
  return sorted.length === 0 ? null : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const formatLift = (lift: number | null): string =>
  lift === null ? '-' : `${lift.toFixed(lift < 10 ? 2 : 1)}×`;
