import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDb } from '../../../src/input/queries/duckdb';
import { folderOf } from '../folders';

/** The bytes of a Parquet file that holds a query's rows. */
export async function parquetOf(select: string, options = ''): Promise<Buffer> {
  const path = join(folderOf(), 'made.parquet');
  const duckDb = await DuckDb.open();
  await duckDb.run(`COPY (${select}) TO '${path}' (FORMAT parquet ${options})`).finally(() => duckDb.close());
  return readFileSync(path);
}

/** Reads a file that another program wrote. make.py beside it says how. */
export const fixture = (name: string): Buffer => readFileSync(join(__dirname, '../../fixtures/binary', name));
