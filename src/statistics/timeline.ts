import { badInput } from '../model/errors';
import { withCommas } from '../model/numbers';
import { firstPlace } from '../model/ordering';
import type { Micros } from '../model/tables';

export const INTERVALS = ['HOUR', 'DAY', 'WEEK', 'MONTH', 'YEAR'] as const;

export type Interval = (typeof INTERVALS)[number];

export interface TimelinePeriod {
  start: Micros;
  followupCount: number;
}

export const MOST_PERIODS = 2000;

/** A calendar numbers the periods, and says when each starts. Its times are in milliseconds. */
interface Calendar {
  periodAt(time: number): number;
  startOf(period: number): number;
}

const evenSteps = (hours: number, origin = 0): Calendar => ({
  periodAt: (time) => Math.floor((time - origin) / (hours * 3_600_000)),
  startOf: (period) => origin + period * hours * 3_600_000,
});

const monthSteps = (months: number): Calendar => ({
  periodAt: (time) =>
    Math.floor((12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth()) / months),
  startOf: (period) => Date.UTC(Math.floor((period * months) / 12), (period * months) % 12),
});

const A_MONDAY = Date.UTC(1970, 0, 5);

const CALENDARS: Record<Interval, Calendar> = {
  HOUR: evenSteps(1),
  DAY: evenSteps(24),
  WEEK: evenSteps(7 * 24, A_MONDAY),
  MONTH: monthSteps(1),
  YEAR: monthSteps(12),
};

// The remainder is removed before dividing, or rounding could push a period's last microsecond into the next period.
const wholeMilliseconds = (time: Micros) => (time - (((time % 1000) + 1000) % 1000)) / 1000;

/** Counts times by UTC period, from the earliest time's period to the latest time's, with empty periods included. */
export function countByPeriod(times: Float64Array, interval: Interval): TimelinePeriod[] {
  if (times.length === 0) return [];
  const first = wholeMilliseconds(times.reduce((a, b) => Math.min(a, b)));
  const last = wholeMilliseconds(times.reduce((a, b) => Math.max(a, b)));
  const lengthBy = (name: Interval) => CALENDARS[name].periodAt(last) - CALENDARS[name].periodAt(first) + 1;
  const length = lengthBy(interval);
  if (length > MOST_PERIODS) {
    const longer = INTERVALS.find((name) => lengthBy(name) <= MOST_PERIODS) ?? 'YEAR';
    throw badInput(
      `By ${interval} this timeline has ${withCommas(length)} periods, and the most is ${withCommas(MOST_PERIODS)}. Use ${longer}, or a shorter period.`,
    );
  }
  const calendar = CALENDARS[interval];
  const periods = Array.from({ length }, (_, at) => ({
    start: 1000 * calendar.startOf(calendar.periodAt(first) + at),
    followupCount: 0,
  }));
  for (const time of times)
    periods[firstPlace(0, length, (at) => periods[at].start > time) - 1].followupCount++;
  return periods;
}
