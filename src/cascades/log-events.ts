import { pickEvents } from '../model/event-table';
import { firstPlace, groupRows } from '../model/ordering';
import type { LogTable, Micros } from '../model/tables';
import { sumOfValues } from '../model/value-sums';
import { type FirstRows, firstRows } from './first-events';
import type { EventColumns } from './projection';
import { RepeatsBuilder } from './repeats';

/** Turns all rows of a log into events. Its actions are numbered from 0 up to `slots`. */
export const eventsOfLog = (log: LogTable, slots: number): EventColumns =>
  eventsOfSlots(log, firstRows(log, slots), 0, slots);

/** Makes the events of the actions `fromSlot` up to `toSlot`, each with the sum of its rows' values. */
export function eventsOfSlots(
  log: LogTable,
  first: FirstRows,
  fromSlot: number,
  toSlot: number,
): EventColumns {
  const [from, to] = [first.eventStart[fromSlot], first.eventStart[toSlot]];
  const eventStart = first.eventStart.slice(fromSlot, toSlot + 1).map((start) => start - from);
  const events = pickEvents(log, first.rows.subarray(from, to));
  const repeats = new RepeatsBuilder();
  if (events.value) {
    const rowsOf = eventRowsReader(first, from, to);
    for (let event = 0; event < to - from; event++) {
      const { times, values } = sumByTime(log, rowsOf(event));
      events.value[event] = sumOfValues(values);
      if (times.length > 1) repeats.add(event, times, values);
    }
  }
  return { eventStart, ...events, repeats: repeats.finish() };
}

/** Returns a function that lists an event's rows by time. It numbers the events `from` up to `to` from 0. */
function eventRowsReader({ rows: firstRow, others }: FirstRows, from: number, to: number) {
  const [first, end] = [from, to].map((event) =>
    firstPlace(0, others.event.length, (at) => others.event[at] >= event),
  );
  const events = others.event.slice(first, end).map((event) => event - from);
  const { start, rows } = groupRows(events, to - from);
  return (event: number) => {
    const list = [firstRow[from + event]];
    for (let at = start[event]; at < start[event + 1]; at++) list.push(others.row[first + rows[at]]);
    return list;
  };
}

/** Adds up the values of rows that have the same time. The rows must be in order of time. */
function sumByTime({ time, value }: LogTable, rows: number[]) {
  const times: Micros[] = [];
  const values: number[] = [];
  for (let from = 0, to = 1; to <= rows.length; to++) {
    if (to < rows.length && time[rows[to]] === time[rows[from]]) continue;
    times.push(time[rows[from]]);
    values.push(sumOfValues(value, rows.slice(from, to)));
    from = to;
  }
  return { times, values };
}
