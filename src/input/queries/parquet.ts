import { pluralize } from '../../model/numbers';
import type { TableFile } from '../formats/source';
import { inPart } from '../parts/joined-parts';
import type { FoundFile } from '../parts/part-finder';
import { FileFault } from '../problems';
import { type DuckDb, DuckDbFault } from './duckdb';
import { spoolRelation } from './duckdb-spool';
import { correctedColumns } from './parquet-types';
import { SpooledRows } from './spooled-rows';
import { sqlPaths } from './sql-text';

/**
 * Reads a Parquet file with `read`, and refuses the file if the number of rows read differs from that in its footer.
 */
async function withWholeParquet<Result extends { rowCount: number }>(
  duckDb: DuckDb,
  file: TableFile,
  read: (columns: string, relation: string) => Promise<Result>,
): Promise<Result> {
  const damaged = (cause: string) => new FileFault(`The Parquet file is damaged or cut short (${cause}).`);
  const paths = sqlPaths([file.path]);
  const relation = `read_parquet(${paths}, hive_partitioning = false)`;
  try {
    const [[stated]] = await duckDb.run(`SELECT num_rows FROM parquet_file_metadata(${paths})`);
    const result = await read(await correctedColumns(duckDb, file.path, relation, file), relation);
    if (result.rowCount === Number(stated)) return result;
    throw damaged(`it has ${pluralize(result.rowCount, 'row')}, but should have ${Number(stated)}`);
  } catch (error) {
    if (error instanceof RangeError) throw damaged('its Arrow schema cannot be read');
    const isOfWriting = error instanceof Error && error.message.includes('Could not write');
    throw error instanceof DuckDbFault && !isOfWriting ? damaged(error.message) : error;
  }
}

export async function openParquet(file: TableFile, duckDb: DuckDb, spoolPath: string): Promise<SpooledRows> {
  const { columns } = await withWholeParquet(duckDb, file, (corrected, relation) =>
    spoolRelation(duckDb, `(SELECT ${corrected} FROM ${relation})`, spoolPath, file),
  );
  return new SpooledRows('Parquet', spoolPath, columns, file.bytes);
}

/**
 * Returns SQL that reads Parquet files as one table for a query. The same column may need different corrections in
 * different files, so `readerOf` is asked for one call of DuckDB's reader for each group of files that agree.
 */
export async function parquetRelation(
  duckDb: DuckDb,
  table: TableFile,
  files: FoundFile[],
  readerOf: (paths: string[]) => string | Promise<string>,
): Promise<string> {
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const { columns } = await withWholeParquet(duckDb, { ...table, ...file }, async (columns, relation) => {
      const [[count]] = await duckDb.run(`SELECT count(*) FROM ${relation}`);
      return { columns, rowCount: Number(count) };
    }).catch((error: unknown) => {
      throw inPart(file, error);
    });
    groups.set(columns, [...(groups.get(columns) ?? []), file.path]);
  }
  const selects: string[] = [];
  for (const [columns, paths] of groups) selects.push(`SELECT ${columns} FROM ${await readerOf(paths)}`);
  return `(${selects.join(' UNION ALL BY NAME ')})`;
}
