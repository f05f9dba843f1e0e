import { secondOfDay, startOfDay, toMicros } from '../../model/iso-time';
import type { Micros } from '../../model/tables';

/** Maps each unit to the number of places that the decimal point moves to give microseconds. */
const EPOCH_UNITS = { seconds: 6, milliseconds: 3, microseconds: 0, nanoseconds: -3 };
const PACKED = 'yyyyMMddHHmmssSSS';
const PACKED_LENGTHS = [4, 6, 8, 10, 12, 14, 17];
const WHOLE = /^\d{1,25}$/;
const NUMBER = /^([+-]?)(\d{1,25})(?:[.,](\d{0,25}))?(?:e([+-]?\d{1,3}))?$/i;
const GROUPED = /^\d{1,3}([,.' \u00A0\u202F])\d{3}(?:\1\d{3})+$/;
const ZERO = '0'.charCodeAt(0);
const DAYS_FROM_1900_TO_1970 = 25_569;

type EpochUnit = keyof typeof EPOCH_UNITS;

/** Holds a number as strings of digits, because a double cannot represent the nanoseconds since 1970 exactly. */
export interface Digits {
  negative: boolean;
  whole: string;
  decimals: string;
}

function movePoint({ negative, whole, decimals }: Digits, places: number): Digits {
  const point = Math.max(0, whole.length + places);
  const digits = ('0'.repeat(point - whole.length - places) + whole + decimals).padEnd(point, '0');
  return { negative, whole: digits.slice(0, point) || '0', decimals: digits.slice(point) };
}

export function parseDigits(text: string): Digits | null {
  if (WHOLE.test(text)) return { negative: false, whole: text, decimals: '' };
  const parts = NUMBER.exec(text) ?? (GROUPED.test(text) ? NUMBER.exec(text.replace(/\D/g, '')) : null);
  if (!parts) return null;
  const digits = { negative: parts[1] === '-', whole: parts[2], decimals: parts[3] ?? '' };
  return parts[4] ? movePoint(digits, Number(parts[4])) : digits;
}

/** Returns the value of a text that consists of up to 15 digits, and NaN for any other text. */
function wholeNumberIn(text: string): number {
  if (text.length > 15) return NaN;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

/**
 * Returns a fast reader for the common case of an epoch time: a whole number, at least `least`, whose size suits the
 * unit. The reader returns NaN for any other text, which the caller then parses in full.
 */
export function plainEpochReader(unit: EpochUnit, least: number): (text: string) => Micros {
  const micros = 10 ** EPOCH_UNITS[unit];
  return (text) => {
    const size = wholeNumberIn(text);
    return size >= least && unitOfSize(size) === unit ? size * micros : NaN;
  };
}

export function isEpochUnit(format: string): format is EpochUnit {
  return Object.hasOwn(EPOCH_UNITS, format);
}

/** Returns the only unit in which a number falls between April 1970 and 2286. Smaller numbers are taken as seconds. */
export const epochUnitOf = ({ whole }: Digits): EpochUnit => unitOfSize(Number(whole));

function unitOfSize(size: number): EpochUnit {
  return size < 1e10
    ? 'seconds'
    : size < 1e13
      ? 'milliseconds'
      : size < 1e16
        ? 'microseconds'
        : 'nanoseconds';
}

export function fromEpoch(digits: Digits, unit: EpochUnit): Micros | null {
  const places = EPOCH_UNITS[unit];
  const isPlain = digits.decimals === '' && places >= 0;
  const size = isPlain ? Number(digits.whole) * 10 ** places : Number(movePoint(digits, places).whole);
  return Number.isSafeInteger(size) ? (digits.negative ? 0 - size : size) : null;
}

/**
 * Converts a spreadsheet date, which counts days from 1900, is exact to the millisecond, and wrongly includes 29
 * February 1900.
 */
export function fromSpreadsheetDays(days: number): Micros | null {
  const sinceEpoch = days + Number(days >= 1 && days < 60) - DAYS_FROM_1900_TO_1970;
  const micros = Math.round(sinceEpoch * 86_400_000) * 1000;
  return Number.isSafeInteger(micros) ? micros : null;
}

/** Tells whether a format is `yyyyMMddHHmmssSSS` or a prefix of it, such as `yyyyMMdd`. */
function isPacked(format: string): boolean {
  return PACKED_LENGTHS.includes(format.length) && PACKED.startsWith(format);
}

export function isNumericFormat(format: string): boolean {
  return isEpochUnit(format) || isPacked(format) || format === 'spreadsheet';
}

export function fromPacked({ negative, whole, decimals }: Digits, format: string): Micros | null {
  const hasSeconds = format.length === 14;
  if (negative || whole.length !== format.length || (Number(decimals) > 0 && !hasSeconds)) return null;
  const field = (start: number, otherwise: number) => Number(whole.slice(start, start + 2) || otherwise);
  const day = startOfDay(Number(whole.slice(0, 4)), field(4, 1), field(6, 1));
  return toMicros(
    day + secondOfDay(field(8, 0), field(10, 0), field(12, 0)),
    hasSeconds ? decimals : whole.slice(14),
  );
}

/**
 * Returns the format in which a number is a plausible date, or null. Packed digits must lie between 1900 and 2099,
 * and a spreadsheet's days between 1954 and 2064.
 */
export function calendarFormatOf(digits: Digits): string | null {
  const size = Number(digits.whole);
  if (!digits.negative && size >= 20_000 && size < 60_000) return 'spreadsheet';
  const format = PACKED.slice(0, digits.whole.length);
  return /^(19|20)/.test(digits.whole) && isPacked(format) && fromPacked(digits, format) !== null
    ? format
    : null;
}
