import type { TableFile } from './formats/source';
import { sqlName, sqlString } from './queries/sql-text';

/**
 * Lines to add to dataset.json, as one JSON object on one line. A message gives one such object for each
 * way to read the data, so that a person can paste it and a program can merge it.
 */
export function settingLines(settings: object): string {
  return `add ${spaced(settings)} to dataset.json`;
}

/** A message as its words, with the lines of each `settingLines` in it as an object in their place. */
export function splitAdvice(message: string): (string | object)[] {
  return message.split(/add (\{".*?\}) to dataset\.json/).map((part, at) => {
    if (at % 2 === 0) return part;
    try {
      return JSON.parse(part) as object;
    } catch {
      // A cell that a message quotes may look like advice.
      return `add ${part} to dataset.json`;
    }
  });
}

/** Lines for one table. They repeat its file, since `"log": "a.csv"` has no room for more keys. */
export function fileLines({ table, settings }: Pick<TableFile, 'table' | 'settings'>, keys: object): string {
  return settingLines({ files: { [table]: { file: settings.file ?? undefined, ...keys } } });
}

export function columnLines(file: TableFile, columns: Record<string, string | string[] | null>): string {
  return fileLines(file, { columns });
}

/** Lines that say that columns are passed over on purpose. */
export function ignoreLines(file: TableFile, labels: string[]): string {
  return fileLines(file, { ignore: [...(file.settings.ignore ?? []), ...labels] });
}

export function kindLines(ids: string[], kind: string): string {
  return settingLines({ attributes: Object.fromEntries(ids.map((id) => [id, kind])) });
}

/** What stands after FROM to read a table as it is read without the advice. */
export function relationOf({ name, settings: { query, file } }: TableFile): string {
  // The line break ends a comment.
  if (query !== undefined) return `(${query.replace(/;\s*$/, '')}\n)`;
  const names = [file ?? name].flat().map(sqlString);
  return names.length === 1 ? names[0] : `(FROM ${names.join(' UNION ALL BY NAME FROM ')})`;
}

/** A database may speak another dialect of SQL, so a table that comes from one gets advice in words only. */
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
