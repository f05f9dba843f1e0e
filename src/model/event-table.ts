import { EVENT_COLUMNS, type EventColumn, type EventTable, NO_VALUE, NOBODY } from './tables';
import type { Micros, OptionalCells, OptionalColumn } from './tables';

export type Numbers = EventColumn['Type']['prototype'];

export const OPTIONAL_COLUMNS = EVENT_COLUMNS.filter(
  (column): column is OptionalColumn => column.empty !== null,
);

export function eventTable(valuesOf: (column: EventColumn) => Numbers | null): EventTable {
  const table: Record<string, Numbers | null> = {};
  for (const column of EVENT_COLUMNS) table[column.name] = valuesOf(column);
  return table as EventTable;
}

/** Lists the columns that it takes to hold the events of all these tables. */
export const columnsOf = (tables: readonly EventTable[]): EventColumn[] =>
  EVENT_COLUMNS.filter(({ name, empty }) => empty === null || tables.some((table) => table[name]));

export const allocateEvents = (length: number, columns: readonly EventColumn[]): EventTable =>
  eventTable((column) => (columns.includes(column) ? new column.Type(length) : null));

/** Drops each optional column that no event uses, so that it takes no memory in the copies made later. */
export const withoutEmptyColumns = (table: EventTable): EventTable =>
  eventTable(({ name, empty }) =>
    empty === null || table[name]?.some((value) => !Object.is(value, empty)) ? table[name] : null,
  );

/** Copies the events `from` up to `to` into the target, where they start at index `at`. */
export function copyEvents(
  source: EventTable,
  from: number,
  to: number,
  target: EventTable,
  at: number,
): void {
  for (const { name, empty } of EVENT_COLUMNS) {
    const values = source[name];
    if (values) target[name]?.set(values.subarray(from, to), at);
    else target[name]?.fill(empty ?? 0, at, at + to - from);
  }
}

/** Copies the listed events into the target, where they start at index `at`. */
export function copyRows(source: EventTable, rows: Uint32Array, target: EventTable, at: number): void {
  for (const { name, empty } of EVENT_COLUMNS) {
    const [values, copies] = [source[name], target[name]];
    if (values && copies) for (let i = 0; i < rows.length; i++) copies[at + i] = values[rows[i]];
    else copies?.fill(empty ?? 0, at, at + rows.length);
  }
}

export function pickEvents(source: EventTable, rows: Uint32Array): EventTable {
  const picked = allocateEvents(rows.length, columnsOf([source]));
  copyRows(source, rows, picked, 0);
  return picked;
}

/** Lists those of the table's columns that hold user keys. An entry of such a column may be NOBODY. */
export const userColumnsOf = (table: EventTable): Numbers[] =>
  EVENT_COLUMNS.flatMap(({ name, holdsUsers }) => (holdsUsers && table[name] ? [table[name]] : []));

/** Replaces each key with its entry in `newKeys`, and leaves NOBODY as it is. */
export function renumber(keys: Numbers, newKeys: Uint32Array | Int32Array): void {
  for (let at = 0; at < keys.length; at++) if (keys[at] !== NOBODY) keys[at] = newKeys[keys[at]];
}

/** Gives the optional cells of a log's row, and leaves out those that hold nothing. A value of 0 is given. */
export function optionalCellsAt(log: EventTable, row: number, userIds: string[]): OptionalCells {
  const cells: Record<string, string | number> = {};
  for (const { name, holdsUsers } of OPTIONAL_COLUMNS) {
    const cell = log[name]?.[row];
    if (cell === undefined || Object.is(cell, holdsUsers ? NOBODY : NO_VALUE)) continue;
    cells[name] = holdsUsers ? userIds[cell] : cell;
  }
  return cells;
}

/**
 * Holds one event's cells in the order of EVENT_COLUMNS. If the table has no value column, the tuple has only three
 * items, as in storage format 1.
 */
export type EventTuple = [user: number, time: Micros, via: number, value?: number];

export function eventTuple({ user, time, via, value }: EventTable, row: number): EventTuple {
  const tuple: EventTuple = [user[row], time[row], via ? via[row] : NOBODY];
  if (value) tuple.push(value[row]);
  return tuple;
}
