import type { DuckDBType } from '@duckdb/node-api';
import type { TableFile } from '../formats/source';
import { quote } from '../problems';
import { durationColumns } from './arrow-schema';
import type { DuckDb } from './duckdb';
import { periodText } from './pandas-periods';
import { sqlName, sqlPaths, sqlString } from './sql-text';

/** A field is a row of DuckDB's `parquet_schema`, which lists a file's nested fields depth first. */
interface Field {
  storage: string;
  bytes: number;
  children: number;
  precision: number;
  scale: number;
}

const DECIMAL_DIGITS = 38;
const PANDAS_COLUMNS = '[{"field_name": "VARCHAR", "numpy_type": "VARCHAR", "pandas_type": "VARCHAR"}]';

/** Removes the first field and its nested fields from the list, and returns the leaves, which hold the values. */
function takeLeaves(fields: Field[]): Field[] {
  const [field] = fields.splice(0, 1);
  return field.children === 0
    ? [field]
    : Array.from({ length: field.children }, () => takeLeaves(fields)).flat();
}

/** Returns SQL for a value of any nesting, in which `correct` has been applied to each plain value in turn. */
function mapLeaves(value: string, type: DuckDBType, correct: (value: string) => string): string {
  if ('entryNames' in type) {
    const entries = type.entryNames.map((name, at) => {
      const entry = mapLeaves(`struct_extract_at(${value}, ${at + 1})`, type.entryTypes[at], correct);
      return `${sqlString(name)}: ${entry}`;
    });
    return `if(${value} IS NULL, NULL, {${entries.join(', ')}})`;
  }
  if (!('valueType' in type)) return correct(value);
  const each = (list: string, item: DuckDBType) =>
    `list_transform(${list}, lambda item: ${mapLeaves('item', item, correct)})`;
  if (!('keyType' in type)) return each(value, type.valueType);
  return `map(${each(`map_keys(${value})`, type.keyType)}, ${each(`map_values(${value})`, type.valueType)})`;
}

/**
 * Returns SQL that corrects a DuckDB bug (duckdb#9770). DuckDB reads a decimal of over 38 digits eight bytes at a time
 * and treats a shorter last group as eight bytes, so the result is too large by a power of 256. Dividing by that power
 * works only if all values have the same number of bytes. Otherwise the SQL gives NULL.
 */
function wideDecimal(value: string, { bytes, scale }: Field): string {
  if (bytes === 0) return 'NULL::DOUBLE';
  const surplus = `pow(256, ${(8 - (bytes % 8)) % 8})`;
  // DuckDB decodes a negative number by inverting its bits and adding 1 (two's complement). That 1 was not inflated by
  // the factor `surplus`, so the second term restores the part of it that the division removes.
  const scaled = `(${value} / ${surplus} - if(${value} < 0, (1 - 1 / ${surplus}) / 1e${scale}, 0))`;
  return `if(abs(${scaled}) < 1e15, printf('%.15g', ${scaled})::DOUBLE, ${scaled})`;
}

async function readFooter(duckDb: DuckDb, path: string) {
  const file = sqlPaths([path]);
  const schema = await duckDb.run(
    `SELECT type, type_length, num_children, precision, scale FROM parquet_schema(${file}) OFFSET 1`,
  );
  const [[arrow, pandas, writer]] = await duckDb.run(`
    SELECT any_value(value::VARCHAR) FILTER (key = 'ARROW:schema'),
      any_value(try(from_json(decode(value) -> 'columns', '${PANDAS_COLUMNS}'))::JSON) FILTER (key = 'pandas'),
      (SELECT created_by FROM parquet_file_metadata(${file}))
    FROM parquet_kv_metadata(${file})`);
  const fields = schema.map(([storage, ...numbers]): Field => {
    const [bytes, children, precision, scale] = numbers.map(Number);
    return { storage: String(storage), bytes, children, precision, scale };
  });
  return {
    fields,
    writer: String(writer),
    durations: typeof arrow === 'string' ? durationColumns(Buffer.from(arrow, 'base64')) : undefined,
    pandas: JSON.parse(String(pandas ?? '[]')) as Record<string, string | null>[],
  };
}

/**
 * Returns a select list that corrects the columns of a Parquet file which DuckDB would misread, such as durations and
 * pandas periods. `relation` is SQL that reads this one file.
 */
export async function correctedColumns(
  duckDb: DuckDb,
  path: string,
  relation: string,
  { settings, warn }: Pick<TableFile, 'settings' | 'warn'>,
): Promise<string> {
  const { fields, writer, durations, pandas } = await readFooter(duckDb, path);
  const corrections: string[] = [];
  for (const [name, type] of await duckDb.columnsOf(relation)) {
    const column = sqlName(name);
    const leaves = takeLeaves(fields);
    const inPandas = pandas.find(({ field_name }) => field_name === name);
    // INT96 times are in UTC, unless Impala wrote them or pandas says that they have no zone.
    const needsUtc =
      settings.timeZone !== undefined && !/^impala/i.test(writer) && inPandas?.pandas_type !== 'datetime';
    const isUtc = ({ storage }: Field) => storage === 'INT96' && needsUtc;
    const wide = leaves.find(({ precision }) => precision > DECIMAL_DIGITS);
    const frequency = /^period\[(.+)\]$/.exec(inPandas?.numpy_type ?? '')?.[1];
    const unitsPerSecond = durations?.get(name);
    let sql: string | undefined;
    if (unitsPerSecond !== undefined) sql = `${column} / ${unitsPerSecond}`;
    else if (frequency !== undefined) {
      sql = periodText(column, frequency);
      if (sql === undefined)
        warn(
          `The column ${quote(name)} holds pandas periods, which were read as counts since 1970. Write it with astype(str).`,
        );
    } else if (wide || leaves.some(isUtc)) {
      sql = mapLeaves(column, type, (value) => {
        const [leaf] = leaves.splice(0, 1);
        if (leaf.precision > DECIMAL_DIGITS) return wideDecimal(value, leaf);
        return isUtc(leaf) ? `make_timestamptz(epoch_us(${value}))` : value;
      });
    }
    if (sql === undefined) continue;
    corrections.push(`${sql} AS ${column}`);
    if (!wide) continue;
    const isLong = `regexp_matches(${sql}::VARCHAR, '(^|[^.\\d])\\d{16}|\\de\\+')`;
    if (
      wide.bytes === 0 ||
      (await duckDb.run(`SELECT 1 FROM ${relation} WHERE ${isLong} LIMIT 1`)).length > 0
    ) {
      const loss = wide.bytes === 0 ? 'was read as empty' : 'keeps only 15 digits, so ids in it may merge';
      warn(
        `The column ${quote(name)} is DECIMAL(${wide.precision}, ${wide.scale}), and ${loss}. Write it as text, or with at most 38 digits.`,
      );
    }
  }
  return corrections.length > 0 ? `* REPLACE (${corrections.join(', ')})` : '*';
}
