import { eventTable } from '../model/event-table';
import { type LogTable, type Micros, NOBODY } from '../model/tables';
import type { Cascade } from './projection';
import { repeatsOf } from './repeats';

export type VisitRow = (user: number, time: Micros, via: number, value: number) => void;

/** Visits the rows that a cascade's events are made of. Only an event's first row keeps its `via`. */
export function forEachRowOf({ block, from, to }: Cascade, visit: VisitRow): void {
  const { user, time, via, value } = block;
  const repeats = repeatsOf(block, from, to);
  const { length } = repeats.event;
  for (let event = from, row = 0; event < to; event++) {
    const isRepeated = row < length && repeats.event[row] === event;
    const firstValue = isRepeated ? repeats.value[row++] : (value?.[event] ?? 0);
    visit(user[event], time[event], via ? via[event] : NOBODY, firstValue);
    for (; row < length && repeats.event[row] === event; row++)
      visit(user[event], repeats.time[row], NOBODY, repeats.value[row]);
  }
}

/** Returns a number that the cascade's rows do not exceed. It counts a repeated event's first row twice. */
export const roomForRowsOf = ({ block, from, to }: Cascade): number =>
  to - from + repeatsOf(block, from, to).event.length;

/** Fills a log that has room for a known number of rows. */
export class LogBuilder {
  private readonly log: LogTable;
  private count = 0;

  constructor(room: number, hasVia: boolean, hasValues: boolean) {
    this.log = {
      user: new Uint32Array(room),
      action: new Uint32Array(room),
      time: new Float64Array(room),
      via: hasVia ? new Int32Array(room) : null,
      value: hasValues ? new Float64Array(room) : null,
    };
  }

  adderFor(action: number): VisitRow {
    const { log } = this;
    return (user, time, via, value) => {
      const row = this.count++;
      log.user[row] = user;
      log.action[row] = action;
      log.time[row] = time;
      if (log.via) log.via[row] = via;
      if (log.value) log.value[row] = value;
    };
  }

  finish(): LogTable {
    const { log, count } = this;
    const columns = eventTable(({ name }) => log[name]?.subarray(0, count) ?? null);
    return { ...columns, action: log.action.subarray(0, count) };
  }
}
