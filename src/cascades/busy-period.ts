import type { Micros } from '../model/tables';
import { periodOfEvents } from './activity';
import type { Projection } from './projection';

const DAY = 86_400_000_000;
const DAYS_IN_YEAR = 365;
/** The core of a log is the run of days that remains when this share of the events is left off each end. */
const TAIL_SHARE = 0.01;
/** The busy period ends after the middle 98% of the events, plus this share of the time that those events span. */
const MARGIN = 0.1;

export interface BusyPeriod {
  /** The bulk of the events ends at this time, though a few late ones may follow. It is null for an empty log. */
  until: Micros | null;
  /** Stray events are separated from the bulk of the log by a gap longer than both a year and that bulk's own span. */
  strays: { count: number; farthest: Micros } | null;
}

/** Counts the events of each day, and returns the days that have any, in order. */
function daysOf(projection: Projection, first: Micros, last: Micros) {
  const start = Math.floor(first / DAY);
  const counts = new Uint32Array(Math.floor(last / DAY) - start + 1);
  for (const { time } of projection) {
    for (let event = 0; event < time.length; event++) counts[Math.floor(time[event] / DAY) - start]++;
  }
  const days: { day: number; count: number }[] = [];
  counts.forEach((count, at) => count > 0 && days.push({ day: start + at, count }));
  return days;
}

/** Finds when the bulk of the events ends, and which events lie so far from the rest that their times look wrong. */
export function busyPeriodOf(projection: Projection): BusyPeriod {
  const { first, last } = periodOfEvents(projection);
  if (first === null || last === null) return { until: null, strays: null };
  const days = daysOf(projection, first, last);
  const eventsIn = (some: typeof days) => some.reduce((sum, { count }) => sum + count, 0);

  const tail = TAIL_SHARE * eventsIn(days);
  let [start, end] = [0, days.length - 1];
  for (let left = tail; days[start].count <= left; start++) left -= days[start].count;
  for (let left = tail; days[end].count <= left; end--) left -= days[end].count;
  const length = days[end].day - days[start].day + 1;

  const lastBusyDay = days[end].day + Math.ceil(MARGIN * length);
  const busy = days.filter(({ day }) => day <= lastBusyDay);
  const until = Math.min(last, (busy[busy.length - 1].day + 1) * DAY - 1);

  const silence = Math.max(length, DAYS_IN_YEAR);
  while (start > 0 && days[start].day - days[start - 1].day <= silence) start--;
  while (end < days.length - 1 && days[end + 1].day - days[end].day <= silence) end++;
  const count = eventsIn(days.slice(0, start)) + eventsIn(days.slice(end + 1));
  const farthest = last - days[end].day * DAY > (days[start].day + 1) * DAY - first ? last : first;
  return { until, strays: count > 0 ? { count, farthest } : null };
}
