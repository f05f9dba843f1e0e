import { pluralize } from './numbers';
import { parseNumber } from './values';

/** The units are given in seconds. The longest must stay first, because formatting takes the first that fits. */
export const TIME_UNITS = { week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

/** Writes a duration in the longest unit that divides it, such as "5 weeks". */
export function formatDuration(seconds: number): string {
  const [unit, length] = Object.entries(TIME_UNITS).find(([, length]) => seconds % length === 0) ?? [];
  return unit && length ? pluralize(seconds / length, unit) : `${seconds} seconds`;
}

/** Reads a duration such as "5w" or "36 hours" as seconds. A bare number means seconds. */
export function parseDuration(text: string): number | null {
  const [, digits = '', letters = ''] = /^([\d.]+) *([a-z]*)$/i.exec(text.trim()) ?? [];
  const amount = parseNumber(digits);
  const unit = Object.entries(TIME_UNITS).findLast(([name]) => `${name}s`.startsWith(letters.toLowerCase()));
  // The result is rounded to microseconds, since in floating point 0.7 days comes to just under 60,480 seconds.
  return amount === null || !unit ? null : Math.round(amount * unit[1] * 1e6) / 1e6;
}
