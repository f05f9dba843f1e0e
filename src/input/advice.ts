import type { TableFile } from './formats/source';
import { sqlName, sqlString } from './queries/sql-text';

/**
 * Returns the advice to add these settings to dataset.json. They are written as one JSON object on one line, so that
 * a person can paste the object and the upload page can merge it.
 */
export function settingLines(settings: object): string {
  return `add ${spaced(settings)} to dataset.json`;
}

/** Splits a message into its plain text and the settings that it advises, which are parsed into objects. */
export function splitAdvice(message: string): (string | object)[] {
  return message.split(/add (\{".*?\}) to dataset\.json/).map((part, at) => {
    if (at % 2 === 0) return part;
    try {
      return JSON.parse(part) as object;
    } catch {
      // The text only looked like advised settings, perhaps because it quotes a cell. It is not JSON, so it stays plain
      // text.
      return `add ${part} to dataset.json`;
    }
  });
}

/**
 * Advises settings for one table. The advice repeats the table's file, because the short form `"log": "a.csv"` has no
 * room for more keys.
 */
export function fileLines({ table, settings }: Pick<TableFile, 'table' | 'settings'>, keys: object): string {
  return settingLines({ files: { [table]: { file: settings.file ?? undefined, ...keys } } });
}

export function columnLines(file: TableFile, columns: Record<string, string | string[] | null>): string {
  return fileLines(file, { columns });
}

/** Advises marking these columns as unused on purpose, which ends the warnings about them. */
export function ignoreLines(file: TableFile, labels: string[]): string {
  return fileLines(file, { ignore: [...(file.settings.ignore ?? []), ...labels] });
}

export function kindLines(ids: string[], kind: string): string {
  return settingLines({ attributes: Object.fromEntries(ids.map((id) => [id, kind])) });
}

/** Returns the SQL after FROM that yields the table's present rows, so that an advised query can build on them. */
export function relationOf({ name, settings: { query, file } }: TableFile): string {
  // The user's query may end in an SQL comment, so the closing bracket goes on a new line.
  if (query !== undefined) return `(${query.replace(/;\s*$/, '')}\n)`;
  const names = [file ?? name].flat().map(sqlString);
  return names.length === 1 ? names[0] : `(FROM ${names.join(' UNION ALL BY NAME FROM ')})`;
}

/**
 * Advises a query that rewrites or filters the table. The SQL is DuckDB's, so a table that comes from a database gets
 * its advice in words only.
 */
export function queryLines(
  file: TableFile,
  select: string,
  condition?: string,
  from = relationOf(file),
): string {
  if (file.settings.from !== undefined)
    return condition === undefined ? 'convert it in the query' : 'add a condition to the query';
  const where = condition === undefined ? '' : ` WHERE ${condition}`;
  return fileLines(file, { file: undefined, query: `SELECT ${select} FROM ${from}${where}` });
}

/** Gives the select list that keeps every column but replaces the value at `path`, which may lie inside objects. */
export function selectReplacing(path: string[], valueOf: (old: string) => string): string {
  const names = path.map(sqlName);
  const value = names
    .slice(1)
    .reduceRight(
      (inner, key, at) => `struct_update(${names.slice(0, at + 1).join('.')}, ${key} := ${inner})`,
      valueOf(names.join('.')),
    );
  return `* REPLACE (${value} AS ${names[0]})`;
}

function spaced(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spaced).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}: ${spaced(item)}`).join(', ')}}`;
}
