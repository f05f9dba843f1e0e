import type { Micros } from './tables';

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Seconds from 1970 to the start of a day in UTC, or NaN if there is no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const leap = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  // Date.UTC would read the years below 100 as 19xx.
  const exists = year >= 100 && day >= 1 && day <= MONTH_LENGTHS[month - 1] + Number(leap);
  return exists ? Date.UTC(year, month - 1, day) / 1000 : NaN;
}

/** Seconds since midnight, or NaN if no clock shows this. 24:00:00 ends a day. */
export function secondOfDay(hour: number, minute: number, second: number): number {
  const total = hour * 3600 + minute * 60 + second;
  return minute < 60 && second < 60 && total <= 86_400 ? total : NaN;
}

/** Joins whole seconds and the digits after their point. Null if a double cannot hold the result exactly. */
export function toMicros(seconds: number, decimals = ''): Micros | null {
  const fraction = decimals === '' ? 0 : Number(decimals.slice(0, 6).padEnd(6, '0'));
  const micros = seconds * 1e6 + fraction;
  // A multiple of a million is still exact some way past the safe range, so only the sum needs checking.
  return Number.isSafeInteger(micros) ? micros : null;
}

/**
 * Reads an ISO 8601 date or time, to the microsecond. With no zone it is UTC.
 * Null for other text, impossible dates, and times before July 1684 or after June 2255.
 */
export function parseIsoTime(text: string): Micros | null {
  const parts = ISO_TIME.exec(text);
  if (!parts) return null;
  let seconds = startOfDay(+parts[1], +parts[2], +parts[3]);
  if (parts[4]) seconds += secondOfDay(+parts[4], +parts[5], +(parts[6] ?? 0));
  if (parts[8]) {
    const offset = +parts[9] < 24 ? secondOfDay(+parts[9], +(parts[10] ?? 0), 0) : NaN;
    seconds += parts[8] === '-' ? offset : -offset;
  }
  return toMicros(seconds, parts[7]);
}

/** Writes a time in UTC, with 0, 3 or 6 decimals. */
export function formatTime(micros: Micros): string {
  const fraction = ((micros % 1e6) + 1e6) % 1e6;
  const whole = new Date((micros - fraction) / 1000).toISOString().slice(0, -5);
  if (fraction === 0) return `${whole}Z`;
  const decimals = String(fraction).padStart(6, '0');
  return `${whole}.${fraction % 1000 === 0 ? decimals.slice(0, 3) : decimals}Z`;
}
