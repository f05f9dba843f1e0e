import type { Micros } from './tables';

const ISO_TIME = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const ZERO = '0'.charCodeAt(0);
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Gives the seconds from 1970 to the start of a day in UTC, or NaN if there is no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const leap = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  // Date.UTC would read the years below 100 as 19xx.
  const exists = year >= 100 && day >= 1 && day <= MONTH_LENGTHS[month - 1] + Number(leap);
  return exists ? Date.UTC(year, month - 1, day) / 1000 : NaN;
}

/** Gives the seconds since midnight, or NaN for an impossible time. 24:00:00 is allowed, as the end of a day. */
export function secondOfDay(hour: number, minute: number, second: number): number {
  const total = hour * 3600 + minute * 60 + second;
  return minute < 60 && second < 60 && total <= 86_400 ? total : NaN;
}

/**
 * Converts seconds and their decimals to microseconds, so (12, "5") gives 12,500,000. Returns null if a double cannot
 * hold the result exactly.
 */
export function toMicros(seconds: number, decimals = ''): Micros | null {
  const fraction = decimals === '' ? 0 : Number(decimals.slice(0, 6).padEnd(6, '0'));
  const micros = seconds * 1e6 + fraction;

  return Number.isSafeInteger(micros) ? micros : null;
}

/**
 * Reads an ISO 8601 date or time to the microsecond, taking it as UTC if it names no zone. It gives null for other
 * text, for impossible dates, and for times before July 1684 or after June 2255.
 */
export function parseIsoTime(text: string): Micros | null {
  // Reading digits by their place is several times faster than capturing them.
  if (!ISO_TIME.test(text)) return null;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const day = startOfDay(year, twoDigits(text, 5), twoDigits(text, 8));
  if (text.length === 10) return toMicros(day);
  const second = text[16] === ':' ? twoDigits(text, 17) : 0;
  const clock = secondOfDay(twoDigits(text, 11), twoDigits(text, 14), second);
  let zone = 16;
  while (zone < text.length && text[zone] !== '+' && text[zone] !== '-') zone++;
  let end = 20;
  const hasDecimals = text[19] === '.' || text[19] === ',';
  while (hasDecimals && end < zone && text[end] >= '0' && text[end] <= '9') end++;
  return toMicros(day + clock - offsetAt(text, zone), text.slice(20, end));
}

/**
 * Reads the start or end of a period. A year that no event can have, such as the 9999 that stands for "for ever",
 * gives a time before or after all events.
 */
export function parseIsoBound(text: string): Micros | null {
  const time = parseIsoTime(text);
  if (time !== null || !/^\d{4}/.test(text)) return time;
  const year = Number(text.slice(0, 4));
  if ((year > 1684 && year < 2255) || parseIsoTime(`2000${text.slice(4)}`) === null) return null;
  return Math.sign(year - 2000) * 2 ** 53;
}

function twoDigits(text: string, start: number): number {
  return (text.charCodeAt(start) - ZERO) * 10 + text.charCodeAt(start + 1) - ZERO;
}

/** Reads a zone such as `+05`, `+0530` or `+05:30` at the end of a text, as seconds ahead of UTC. */
function offsetAt(text: string, sign: number): number {
  if (sign === text.length) return 0;
  const hours = twoDigits(text, sign + 1);
  const minutes = text.length > sign + 3 ? twoDigits(text, text.length - 2) : 0;
  return hours < 24 ? (text[sign] === '-' ? -1 : 1) * secondOfDay(hours, minutes, 0) : NaN;
}

/** Writes a time in UTC, with 0, 3 or 6 decimals. */
export function formatTime(micros: Micros): string {
  const fraction = ((micros % 1e6) + 1e6) % 1e6;
  const whole = new Date((micros - fraction) / 1000).toISOString().slice(0, -5);
  if (fraction === 0) return `${whole}Z`;
  const decimals = String(fraction).padStart(6, '0');
  return `${whole}.${fraction % 1000 === 0 ? decimals.slice(0, 3) : decimals}Z`;
}

export const formatTimeOrNull = (time: Micros | null): string | null =>
  time === null ? null : formatTime(time);
