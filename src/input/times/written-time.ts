import { LRUCache } from 'lru-cache';
import { secondOfDay, startOfDay } from '../../model/iso-time';
import { detachedCopy } from '../../model/values';

export const DATE_ORDERS = ['DMY', 'MDY', 'YMD'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

interface WrittenDate {
  /**
   * Holds the day's start in epoch seconds under each order of day, month and year (DMY, MDY, YMD), or NaN if that
   * order gives no valid day. The three are equal if the text leaves no doubt about the order.
   */
  start: Record<DateOrder, number>;
  hasShortYear: boolean;
  /**
   * This is true for a date with dots, such as 03.04.2020. Every country that writes dates with dots puts the day
   * first.
   */
  isDotted: boolean;
}

export interface WrittenTime {
  date: WrittenDate;
  /** Holds the seconds since midnight, or null if the text has only a date. */
  clock: number | null;
  decimals: string;
  /**
   * Holds the seconds ahead of UTC, or null if the text has no zone. An unknown or ambiguous abbreviation stays a
   * string.
   */
  offset: number | string | null;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const ZONE_HOURS: Partial<Record<string, number>> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9, KST: 9 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AEST: 10, AEDT: 11 },
};

const CLOCK = new RegExp(
  String.raw`(?:^|[\sT:,_])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?` +
    String.raw`(?:\s*([AaPp])\.?[Mm]\b\.?)?` +
    String.raw`(?:\s*([A-Z]{1,5})\b)?` +
    // A zone name after an offset, as in "+0100 (CET)", adds nothing and is skipped.
    String.raw`(?:\s*([+-])(\d\d?)(?::?(\d\d))?(?:\s*(?:\(.*\)|\[.*\]|[A-Z]{3,5}\b))?)?`,
);
/** Matches a time of day that has no date. */
export const TIME_OF_DAY = /^\d\d?:\d\d[\d:.,]*(?: ?[AP]M)?$/i;
const BASIC_ISO = /^(\d{4})(\d\d)(\d\d)[T _-](\d\d):?(\d\d):?(\d\d)/;
const NUMERIC_DATE = /^(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const FILLER =
  /\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?|at\b|of\b)|(?<=\d)(?:st|nd|rd|th)\b|,/g;

function dayOf(year: string, month: string | number, day: string): number {
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return NaN;
  // As in POSIX, the years 69 to 99 are of the last century.
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  return startOfDay(century + Number(year), Number(month), Number(day));
}

function plainDate(year: string, month: string | number, day: string): WrittenDate {
  const start = dayOf(year, month, day);
  return { start: { DMY: start, MDY: start, YMD: start }, hasShortYear: year.length === 2, isDotted: false };
}

function parseDate(written: string): WrittenDate | false {
  const text = written.toLowerCase().replace(FILLER, ' ').trim();
  const numeric = NUMERIC_DATE.exec(text);
  if (numeric) {
    const [, first, separator, second, third] = numeric;
    if (first.length > 2) return plainDate(first, second, third);
    const start = {
      DMY: dayOf(third, second, first),
      MDY: dayOf(third, first, second),
      YMD: dayOf(first, second, third),
    };
    return { start, hasShortYear: third.length < 4, isDotted: separator === '.' };
  }
  const fields = text.match(/[a-z]+|\d+/g) ?? [];
  if (fields.length !== 3 || /[^a-z\d\s./-]/.test(text)) return false;
  const [first, second, third] = fields as string[];
  const monthOf = (name: string) =>
    name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name)) + 1;
  if (monthOf(first)) return plainDate(third, monthOf(first), second);
  if (!monthOf(second)) return false;
  return first.length === 4
    ? plainDate(first, monthOf(second), third)
    : plainDate(third, monthOf(second), first);
}

// A log has millions of times but only thousands of days, so parsed dates are cached.
const dates = new LRUCache<string, WrittenDate | false>({ max: 20_000 });

function dateIn(text: string): WrittenDate | false {
  let date = dates.get(text);
  if (date === undefined) dates.set(detachedCopy(text), (date = parseDate(text)));
  return date;
}

function offsetOf(name?: string, sign?: string, hours = '0', minutes = '0'): WrittenTime['offset'] {
  const named = name === undefined ? undefined : ZONE_HOURS[name];
  if (sign === undefined) return named === undefined ? (name ?? null) : named * 3600;
  if ((name !== undefined && named !== 0) || Number(hours) > 23) return NaN;
  return (sign === '-' ? -1 : 1) * secondOfDay(Number(hours), Number(minutes), 0);
}

/** Takes apart a date in numbers or with an English month name, with a time of day before, inside or after it. */
export function parseWrittenTime(written: string): WrittenTime | null {
  if (written.length > 100) return null;
  const text = BASIC_ISO.test(written) ? written.replace(BASIC_ISO, '$1-$2-$3 $4:$5:$6') : written;
  const parts = CLOCK.exec(text);
  if (!parts) {
    const date = dateIn(text);
    return date ? { date, clock: null, decimals: '', offset: null } : null;
  }
  const date = dateIn(`${text.slice(0, parts.index)} ${text.slice(parts.index + parts[0].length)}`);
  const [, hours, minutes, seconds = '0', decimals = '', half] = parts;
  let hour = Number(hours);
  if (half) hour = hour > 12 ? NaN : (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const clock = secondOfDay(hour, Number(minutes), Number(seconds));
  return date ? { date, clock, decimals, offset: offsetOf(parts[6], parts[7], parts[8], parts[9]) } : null;
}
