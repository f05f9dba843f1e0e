import type { Block } from '../../cascades/projection';
import type { EventTuple } from '../../model/event-table';
import { byText, groupBy } from '../../model/ordering';
import { type Micros, NO_VALUE, NOBODY } from '../../model/tables';
import { sumOfValues } from '../../model/value-sums';
import type { EventRow } from './change';

/** The time and the `via` decide which of a user's rows for one action becomes the event. */
type TimeAndVia = Pick<EventRow, 'time' | 'via'>;

export const namesSomeone = (via: EventRow['via']): via is string => Boolean(via?.trim());

/**
 * Says whether `a` rather than `b` becomes the event. The earlier time wins, and then the smallest `via` that names
 * someone.
 */
export function takesPrecedence(a: TimeAndVia, b: TimeAndVia): boolean {
  if (a.time !== b.time) return a.time < b.time;
  return namesSomeone(a.via) && (!namesSomeone(b.via) || byText(a.via, b.via) < 0);
}

/** Returns a log row's time and the id of its `via` (the referring user), which is looked up in `ids`. */
export const timeAndViaAt = (
  { time, via }: Pick<Block, 'time' | 'via'>,
  row: number,
  ids: string[],
): TimeAndVia => ({
  time: time[row],
  via: via && via[row] !== NOBODY ? ids[via[row]] : null,
});

export const valuesByTime = (rows: EventTuple[]): Map<Micros, number> =>
  new Map(rows.map(([, time, , value = 0]) => [time, value]));

/**
 * Compares the rows that a change gives for one event with the stored values, and returns the new value at each time
 * that is new or differs. Rows at the same time are added up. If none of them has a value, the stored value stays.
 */
export function alteredValues(
  stored: Map<Micros, number>,
  given: Pick<EventRow, 'time' | 'value'>[],
): Map<Micros, number> {
  const altered = new Map<Micros, number>();
  for (const [time, rows] of groupBy(given, (row) => row.time)) {
    const values = rows.map((row) => row.value ?? NO_VALUE).filter((value) => !Number.isNaN(value));
    const value = values.length > 0 ? sumOfValues(values) : (stored.get(time) ?? 0);
    if (value !== stored.get(time)) altered.set(time, value);
  }
  return altered;
}
