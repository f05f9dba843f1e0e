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

/** PostgreSQL and DuckDB, which writes the Parquet files, both know these names. */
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
  /** The column holds the key of this table. */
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

/** Describes columns under their names in snake case. `changes` adapts some of them to one table. */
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

/** Returns the function that gives a value's cells in the columns that `describeColumns` names. */
export function cellMaker<Value>(columns: Column<Value>[]): (value: Value) => object {
  const renamed = columns.map((column) => ({ ...column, name: snakeCase(column.name) }));
  return (value) => cellsIn(renamed, value);
}

/** Computes the cells of `measureColumns` for each set of a batch. */
export async function measureCells(sets: Batch, names: readonly MeasureName[]): Promise<object[]> {
  const columns = [...(await cellsByColumn(sets, names))].map(([name, cells]) => ({
    name: snakeCase(name),
    cellOf: (row: number) => cells[row],
  }));
  return sets.map((_, row) => cellsIn(columns, row));
}
