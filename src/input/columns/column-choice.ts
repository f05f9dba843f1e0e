import { attributeName } from '../../model/values';
import { attributeSettingOf, type RowSource, type TableFile } from '../formats/source';
import { COLUMN_LIMIT } from '../limits';
import { sqlName } from '../queries/sql-text';
import type { TableSample } from './sample';
import { bareName, type ColumnRole, rolesOf } from './usual-names';

/**
 * Maps each role to the columns that it is read from. Most roles have one column, and an absent optional role has
 * none.
 */
export type ColumnRoles = Record<string, number[]>;

/** Returns the name by which messages and settings refer to a column. */
export function columnLabel(header: string[], column: number): string {
  return header[column]?.trim() || `column ${column + 1}`;
}

function columnsWhere(header: string[], test: (name: string, column: number) => boolean): number[] {
  return [...header.keys()].filter((column) => test(header[column], column));
}

export function columnsCalled(header: string[], wanted: string): number[] {
  const name = attributeName(wanted);
  return columnsWhere(
    header,
    (given, column) => attributeName(given) === name || name === `column ${column + 1}`,
  );
}

/** Returns the columns whose names suggest a role, grouped in tiers with the likeliest tier first. */
function candidatesFor(
  role: ColumnRole,
  header: string[],
  file: TableFile,
  bareNames = header.map(bareName),
): number[][] {
  const isAttribute = (column: number) => {
    const setting = attributeSettingOf(file, header[column]);
    return role.name === 'name' && setting !== undefined && setting.kind !== 'ignore';
  };
  const usual = (file.settings.verbatim ? [] : role.tiers).map((tier) =>
    columnsWhere(bareNames, (name, column) => tier.includes(name) && !isAttribute(column)),
  );
  return [columnsCalled(header, role.name), ...usual].filter((tier) => tier.length > 0);
}

/** Counts the required roles that these cells would name if they were the header. */
export function requiredRolesIn(cells: string[], file: TableFile): number {
  const header = cells.slice(0, COLUMN_LIMIT);
  const bareNames = header.map(bareName);
  return rolesOf(file.table, true).filter((role) => {
    const given = file.settings.columns?.[role.name];
    const found = given
      ? columnsCalled(header, [given].flat()[0])
      : candidatesFor(role, header, file, bareNames);
    return role.required && found.length > 0;
  }).length;
}

/** Holds a table's columns and the roles that they have been given so far. */
export class ColumnChoice {
  readonly roles: ColumnRoles = {};
  /** Lists the columns that dataset.json says to ignore. */
  readonly ignored: number[] = [];

  readonly header: string[];

  constructor(
    readonly source: RowSource,
    readonly sample: TableSample,
    readonly file: TableFile,
  ) {
    this.header = source.header;
  }

  readonly label = (column: number): string => columnLabel(this.header, column);

  /** Returns the name for a column in dataset.json, which is its position if another column has the same name. */
  readonly reference = (column: number): string =>
    columnsCalled(this.header, this.label(column)).length > 1 ? `column ${column + 1}` : this.label(column);

  /** Returns the keys that lead to a column. In JSON, the column `user.id` is the key `id` inside the object `user`. */
  path(column: number): string[] {
    const isJson =
      this.source.format.startsWith('JSON') || /\.(nd)?json/i.test(this.file.settings.query ?? '');
    return isJson ? this.label(column).split('.') : [this.label(column)];
  }

  /** Gives the SQL for a column as text, in which a missing value is the empty text. */
  sqlText(column: number): string {
    return `coalesce(${this.path(column).map(sqlName).join('.')}::TEXT, '')`;
  }

  readonly isFree = (column: number): boolean =>
    !this.ignored.includes(column) && !Object.values(this.roles).some((used) => used.includes(column));

  /** Returns the columns that have no role yet and are not ignored, and whose bare names match the pattern. */
  free(names = /^/): number[] {
    return columnsWhere(this.header, (name, column) => names.test(bareName(name)) && this.isFree(column));
  }

  /** Returns the unassigned columns whose names suggest a role, grouped in tiers with the likeliest tier first. */
  candidates(role: ColumnRole): number[][] {
    return candidatesFor(role, this.header, this.file)
      .map((tier) => tier.filter(this.isFree))
      .filter((tier) => tier.length > 0);
  }
}
