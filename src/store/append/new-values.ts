import { EventFinder } from '../../cascades/first-events';
import { cascadeOf, type Projection } from '../../cascades/projection';
import { rowsOfEvent } from '../../cascades/repeats';
import { GrowingArray } from '../../input/growing-array';
import { groupBy, groupRows } from '../../model/ordering';
import type { LogTable, Side } from '../../model/tables';
import { alteredValues, valuesByTime } from '../changes/event-rows';

/**
 * These parallel arrays list the monetary values that an append adds or changes, one entry for each combination of
 * user, action and time. The entries are grouped by action.
 */
export interface NewValues {
  /** Each entry's user, action and time can be read from this row of the appended log. */
  row: Uint32Array;
  value: Float64Array;
  /** This is the stored value that the new value replaces, or 0 if there is none. */
  stored: Float64Array;
}

export const NO_NEW_VALUES: NewValues = {
  row: new Uint32Array(),
  value: new Float64Array(),
  stored: new Float64Array(),
};

/**
 * Finds the monetary values in an appended log that are new or differ from the stored ones. `storedKeys` maps the log's
 * users and actions to their stored keys, and is negative for those not yet stored.
 */
export function findNewValues(
  projection: Projection,
  log: LogTable,
  storedKeys: Record<Side, Int32Array>,
  onWork: (rows: number) => void,
): NewValues {
  const found = {
    row: new GrowingArray(Uint32Array),
    value: new GrowingArray(Float64Array),
    stored: new GrowingArray(Float64Array),
  };
  const { start, rows } = groupRows(log.action, storedKeys.action.length);
  const finder = new EventFinder();
  storedKeys.action.forEach((key, action) => {
    const cascade = key < 0 ? null : cascadeOf(projection, key);
    if (cascade) finder.open(cascade.block.user, cascade.from, cascade.to);
    for (const [user, own] of groupBy(
      rows.subarray(start[action], start[action + 1]),
      (row) => log.user[row],
    )) {
      const event = cascade ? finder.find(storedKeys.user[user]) : -1;
      const stored = valuesByTime(cascade && event >= 0 ? rowsOfEvent(cascade.block, event) : []);
      const given = own.map((row) => ({ time: log.time[row], value: log.value?.[row] }));
      const altered = alteredValues(stored, given);
      for (const row of own) {
        const value = altered.get(log.time[row]);
        if (value === undefined) continue;
        altered.delete(log.time[row]);
        found.row.push(row);
        found.value.push(value);
        found.stored.push(stored.get(log.time[row]) ?? 0);
      }
    }
    onWork(start[action + 1] - start[action]);
  });
  return { row: found.row.finish(), value: found.value.finish(), stored: found.stored.finish() };
}
