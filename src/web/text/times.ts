import { pluralize, decimal } from './numbers';

/**
 * Parses a time. A time without a zone is read as UTC, as the server reads it,
 * whereas `Date` would use the local zone.
 */
export const millisOf = (time: string): number => Date.parse(/T[\d:.]+$/.test(time) ? `${time}Z` : time);

export const isoDate = (millis: number): string => new Date(millis).toISOString().slice(0, 10);

/** Returns the end of the scope or the real end of the data, whichever is earlier. */
export const endOf = (
  { until }: { until?: string },
  { busyUntil }: { busyUntil: string | null },
): string | null => (until && busyUntil && millisOf(until) < millisOf(busyUntil) ? until : busyUntil);

export const day = (time: string): string =>
  new Date(millisOf(time))
    .toLocaleDateString('en-GB', {
      day: 'numeric',
      month: 'short',
      year: 'numeric',
      timeZone: 'UTC',
    })
    .replaceAll(' ', '\u00a0');

/**
 * Formats a UTC time that came from the server. Midnight is shown as a date alone, because
 * it usually means that the log has only dates.
 */
export function formatDateTime(time: string, precision: 'minute' | 'exact' = 'minute'): string {
  const clock = time.slice(time.indexOf('T') + 1, -1);
  if (clock === '00:00:00') return day(time);
  return `${day(time)}, ${precision === 'exact' ? clock : clock.slice(0, 5)}`;
}

const DAY = 86_400;
const YEAR = 365.25 * DAY;
const UNITS: [name: string, seconds: number, from: number][] = [
  ['year', YEAR, 730 * DAY],
  ['day', DAY, DAY],
  ['hour', 3600, 3600],
  ['minute', 60, 60],
  ['second', 1, 1],
];

export function duration(seconds: number): string {
  const unit = UNITS.find(([, , from]) => seconds >= from);
  if (!unit) return 'under a second';
  const [name, size] = unit;
  return name === 'year' ? `${decimal(seconds / size)} years` : pluralize(Math.round(seconds / size), name);
}

export const yearsBetween = (start: string, end: string): string =>
  `${decimal((millisOf(end) - millisOf(start)) / 1000 / YEAR)} years`;

const WHOLE_UNITS = { week: 7 * DAY, day: DAY, hour: 3600, minute: 60 };

/**
 * Formats a duration without rounding, such as "a week" or "36 hours", so that a
 * length chosen by the user reads as chosen.
 */
export function exactDuration(seconds: number): string {
  const [name, size] = Object.entries(WHOLE_UNITS).find(([, size]) => seconds % size === 0) ?? ['second', 1];
  return seconds === size ? `${name === 'hour' ? 'an' : 'a'} ${name}` : pluralize(seconds / size, name);
}
