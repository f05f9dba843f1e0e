import type { DuckDBType } from '@duckdb/node-api';
import { attributeSettingOf, type TableFile } from '../formats/source';
import { FileFault, quote } from '../problems';
import type { DuckDb } from './duckdb';
import type { SpooledColumn } from './spooled-rows';
import { sqlName, sqlString } from './sql-text';

/**
 * Returns a type's name without its parameters. DuckDB's enum is avoided, since importing it would load the package.
 */
export function kindOfType(type: DuckDBType): string {
  const name = type.alias ?? type.toString();
  return name.endsWith(']') ? 'LIST' : name.split('(')[0];
}

/** A column whose `sql` is null cannot be represented, and is left out. */
type SqlCell = SpooledColumn & { sql: string | null };

/**
 * Returns SQL that writes a value as exact text. A whole number loses its `.0`, so that it matches the same id
 * elsewhere.
 */
function textOf(value: string, type: DuckDBType): string {
  const text = `${value}::VARCHAR`;
  switch (kindOfType(type)) {
    case 'FLOAT':
    case 'DOUBLE':
    case 'DECIMAL':
      return `nullif(regexp_replace(${text}, '\\.0+$', ''), 'nan')`;
    case 'TIMESTAMP WITH TIME ZONE':
      // A plain cast to text would go through DuckDB's calendar library, which is several times slower.
      return `if(isfinite(${value}), make_timestamp(epoch_us(${value}))::VARCHAR || 'Z', ${text})`;
    case 'BLOB':
      // Older Parquet writers store text as a blob, so a blob is decoded as UTF-8 where that is possible.
      return `coalesce(try(decode(${value})), lower(hex(${value})))`;
    case 'JSON':
      return `(${value} ->> '$')`;
    default:
      return text;
  }
}

const escaped = (text: string) =>
  `replace(replace(replace(replace(${text}, '\\', '\\\\'), chr(9), '\\t'), chr(10), '\\n'), chr(13), '\\r')`;

const NEEDS_NO_ESCAPES =
  /^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL|BOOLEAN|DATE|TIME.*|UUID)$/;

/**
 * Flattens a value into columns. As in JSON, a struct's fields become columns such as `user.id`, and the fields of
 * structs in a list become columns of lists. If `list` is given, `value` is SQL that refers to one `item` of that
 * list.
 */
function cellsOf(name: string, value: string, type: DuckDBType, list?: string): SqlCell[] {
  const json = (sql: string) => [{ name, isJson: true, sql: escaped(`to_json(${sql})::VARCHAR`) }];
  const kind = kindOfType(type);
  if ('entryNames' in type) {
    return type.entryNames.flatMap((field, at) =>
      cellsOf(`${name}.${field}`, `struct_extract_at(${value}, ${at + 1})`, type.entryTypes[at], list),
    );
  }
  if (kind === 'LIST' && 'valueType' in type && list === undefined)
    return cellsOf(name, 'item', type.valueType, value);
  if (kind === 'LIST' || kind === 'MAP') return [{ name, isJson: false, sql: null }];
  if (list !== undefined) return json(`list_transform(${list}, lambda item: ${textOf(value, type)})`);
  if (kind === 'JSON')
    return json(`if(json_type(${value}) = 'ARRAY', to_json(${value} ->> '$[*]'), to_json(${value} ->> '$'))`);
  const text = textOf(value, type);
  return [{ name, isJson: false, sql: NEEDS_NO_ESCAPES.test(kind) ? text : escaped(text) }];
}

/** Writes a relation's rows to a file for `SpooledRows`. */
export async function spoolRelation(
  duckDb: DuckDb,
  relation: string,
  path: string,
  file: TableFile,
): Promise<{ columns: SpooledColumn[]; rowCount: number }> {
  const all = (await duckDb.columnsOf(relation)).flatMap(([name, type]) =>
    cellsOf(name, sqlName(name), type),
  );
  const columns = all.filter(({ sql }) => sql !== null);
  if (columns.length === 0) throw new FileFault('Every column holds maps, or lists inside lists.');
  for (const { name, sql } of all) {
    const isIgnored = attributeSettingOf(file, name)?.kind === 'ignore';
    if (sql === null && !isIgnored && (file.table === 'users' || file.table === 'actions'))
      file.warn(
        `The column ${quote(name)} holds maps, or lists inside lists, and was left out. A "query" can pick values from it.`,
      );
  }
  const [[rowCount]] = await duckDb.run(`
    COPY (SELECT ${columns.map(({ sql }, at) => `${sql} AS cell${at}`).join(', ')} FROM ${relation})
    TO ${sqlString(path)}
    (FORMAT csv, HEADER false, DELIMITER '\t', QUOTE '', ESCAPE '', NEW_LINE '\\n', USE_TMP_FILE false)`);
  return { columns, rowCount: Number(rowCount) };
}
