import { cellsByColumn, cellsIn, type Column, columnsOf } from '../analysis/measure-columns';
import type { Batch } from '../analysis/measure-steps';
import type { MeasureName } from '../analysis/measures';
import type { Micros } from '../model/tables';

/** This maps each type of column to the type of its cells. */
interface CellValues {
  id: string;
  text: string;
  integer: number;
  bigint: number;
  double: number;
  boolean: boolean;
  time: Micros;
}

export type PublishedType = keyof CellValues;

/** This maps each column type to its SQL name, which is valid both in PostgreSQL and in DuckDB (used for Parquet). */
export const SQL_TYPES: Record<PublishedType, string> = {
  id: 'text',
  text: 'text',
  integer: 'integer',
  bigint: 'bigint',
  double: 'double precision',
  boolean: 'boolean',
  time: 'timestamptz',
};

export interface PublishedColumn<Type extends PublishedType = PublishedType> {
  type: Type;
  comment: string;
  nullable?: true;
  /** If the column is a foreign key, `references` names the table that it points to. */
  references?: string;
}

export interface PublishedTable {
  comment: string;
  key: readonly string[];
  /** These columns get an index, in addition to the columns that refer to other tables. */
  indexed?: readonly string[];
  columns: Record<string, PublishedColumn>;
}

export type PublishedCell<Column extends PublishedColumn> =
  CellValues[Column['type']] | (Column extends { nullable: true } ? null : never);

export const columnOf = <Type extends PublishedType>(type: Type, comment: string): PublishedColumn<Type> => ({
  type,
  comment,
});

export const nullableOf = <Type extends PublishedType>(type: Type, comment: string) =>
  ({ type, comment, nullable: true }) as const;

export const referenceTo = (references: string, comment: string): PublishedColumn<'id'> => ({
  type: 'id',
  comment,
  references,
});

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/**
 * Turns Proxi's column definitions into those of a published table, with names in snake case. `changes` overrides
 * properties of single columns, as in `{ rank: { comment: '…' } }`.
 */
export function describeColumns(
  columns: Column[],
  changes: Record<string, Partial<PublishedColumn>> = {},
): Record<string, PublishedColumn> {
  const described = columns.map(({ name, type, nullable, description }): [string, PublishedColumn] => {
    const comment = description.replace(/`(\w+)`/g, (_, other: string) => snakeCase(other));
    return [snakeCase(name), { type, nullable, comment, ...changes[name] }];
  });
  return Object.fromEntries(described);
}

export const measureColumns = (
  names: readonly MeasureName[],
  changes: Partial<Record<MeasureName, Partial<PublishedColumn>>> = {},
) => describeColumns(names.flatMap(columnsOf), changes);

/** Returns a function that turns a value into a row object, with one snake-case key for each of the columns. */
export function cellMaker<Value>(columns: Column<Value>[]): (value: Value) => object {
  const renamed = columns.map((column) => ({ ...column, name: snakeCase(column.name) }));
  return (value) => cellsIn(renamed, value);
}

/** Computes the named measures for each set of followups, and returns one row per set, with snake-case keys. */
export async function measureCells(sets: Batch, names: readonly MeasureName[]): Promise<object[]> {
  const columns = [...(await cellsByColumn(sets, names))].map(([name, cells]) => ({
    name: snakeCase(name),
    cellOf: (row: number) => cells[row],
  }));
  return sets.map((_, row) => cellsIn(columns, row));
}
