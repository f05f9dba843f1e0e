import { formatAmount } from '../../model/estimates';

const format = (value: number, options?: Intl.NumberFormatOptions) => value.toLocaleString('en-US', options);

export const count = (value: number): string => format(value);

export const signed = (value: number): string =>
  `${value < 0 ? '−' : value > 0 ? '+' : ''}${count(Math.abs(value))}`;

export const decimal = (value: number, digits = 1): string =>
  format(value, { minimumFractionDigits: digits, maximumFractionDigits: digits });

/**
 * Formats a share as a percentage. A tiny share never rounds to 0%, and a nearly complete share never rounds to 100%.
 */
export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return '<0.1%';
  if (share < 1 && share >= 0.9995) return '>99.9%';
  return `${decimal(share * 100, share === 0 || share === 1 ? 0 : 1)}%`;
}

export const lift = (value: number | null): string =>
  value === null ? '–' : `${decimal(value, value < 0.1 ? 2 : 1)}×`;

/** Formats a number with its noun, such as "1 row" or "1,200 rows". */
export const pluralize = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

/** Writes an amount with its unit. A unit in lower case is a plural noun, and any other unit is a currency. */
export function withUnit(amount: number, unit?: string | null): string {
  if (!unit || !/^[a-z]/.test(unit)) return formatAmount(amount, unit);
  return `${formatAmount(amount)} ${amount === 1 ? unit.replace(/s$/, '') : unit}`;
}
