import { isPlaceholder } from '../../model/values';
import { isCurrencyMark, isSameCurrency } from './currencies';

/**
 * Holds the parts of a written amount. Its `number` still has the grouping and decimal mark that it was written with.
 */
export interface WrittenAmount {
  number: string;
  isNegative: boolean;
  currencyMark?: string;
}

// The full stop in "Rs.12" belongs to the mark, but in "$.50" it belongs to the number.
const PARTS = /^(?<before>\D*?(?:\p{L}\.)?)(?<number>[.,]?\d(?:.*\d)?)(?<after>\D*)$/u;
const LONGEST_AMOUNT = 100;

export const isNotFinite = (text: string): boolean => /^[+-]?(nan|inf(inity)?|∞)$/i.test(text);

/**
 * Says whether a cell gives no value. Accounting formats show a dash for none. NaN and #N/A are failed calculations.
 */
export function isBlank(text: string): boolean {
  return /^\p{Sc}?\s*[-–—]?\s*\p{Sc}?$/u.test(text) || (isPlaceholder(text) && !/^(nan|#n\/a)$/i.test(text));
}

/**
 * Splits off the sign and the currency mark, wherever they stand. Returns null if anything else is beside the number.
 */
export function splitAmount(text: string): WrittenAmount | null {
  if (text.length > LONGEST_AMOUNT) return null;
  const plain = text.replace(/[\uFF08-\uFF19]/g, (wide) => wide.normalize('NFKC')).replace(/[−–]/g, '-');
  // Formats for right-to-left languages put invisible direction marks around the parts.
  const parts = PARTS.exec(plain.replace(/\p{Cf}/gu, ''))?.groups;
  if (!parts) return null;
  const { before, number, after } = parts;
  const signs = `${before}0${after}`.replace(/[^-+()0]/g, '');
  if (!['0', '+0', '-0', '0-', '(0)'].includes(signs) || /\p{L}/u.test(number.replace(/e/i, ''))) return null;
  const marks = `${before} ${after}`
    .split(/[-+()\s]+/)
    .filter((mark) => mark !== '')
    .map((mark) => mark.replace(/(?<=\p{L})\.$/u, ''));
  // In "$12 CAD" the code says which dollar is meant.
  const currencyMark = marks.find((mark) => /^[A-Z]{3}$/.test(mark)) ?? marks.at(0);
  const fits = (mark: string) =>
    isCurrencyMark(mark) && isSameCurrency(mark, currencyMark ?? mark, currencyMark);
  return marks.every(fits) ? { number, isNegative: /[-(]/.test(signs), currencyMark } : null;
}
