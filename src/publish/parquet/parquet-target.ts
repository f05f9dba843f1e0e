import { appendFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FileFault, toProblem } from '../../input/problems';
import { DuckDb, MissingDuckDb } from '../../input/queries/duckdb';
import { sqlColumns, sqlPaths, sqlString } from '../../input/queries/sql-text';
import { ProxiError } from '../../model/errors';
import { SQL_TYPES } from '../columns';
import { PUBLISHED_NAMES, publishedColumns, type PublishedName } from '../tables';
import type { AppendRows, Publisher, PublishTarget } from '../target';
import { parquetFileOf, PublicationFolder } from './publication-folder';

/**
 * A spool is a temporary CSV file that collects one table's rows until DuckDB converts it to Parquet. DuckDB must be
 * told a maximum line length, and no line is longer than `longestChunk`, the largest piece written.
 */
interface Spool {
  table: PublishedName;
  path: string;
  rowCount: number;
  longestChunk: number;
}

const asItIs = (text: string) => text;

export class ParquetTarget implements PublishTarget {
  readonly textForms = { id: asItIs, text: asItIs };
  private readonly folder: PublicationFolder;

  constructor(readonly name: string) {
    // DuckDB would read a leading "~" as the home folder.
    this.folder = new PublicationFolder(resolve(name));
  }

  check(): Promise<void> {
    return this.explainingFailures(async () => {
      this.folder.check();
      (await DuckDb.open()).close();
    });
  }

  replace<Result>(fill: (append: AppendRows) => Promise<Result>, publisher: Publisher): Promise<Result> {
    const write = async (draft: string) => {
      const spools = PUBLISHED_NAMES.map((table): Spool => ({
        table,
        path: join(draft, `${table}.csv`),
        rowCount: 0,
        longestChunk: 0,
      }));
      for (const { path } of spools) await writeFile(path, '');
      const result = await fill((table, { bytes, rowCount }) => {
        const spool = spools[PUBLISHED_NAMES.indexOf(table)];
        spool.rowCount += rowCount;
        spool.longestChunk = Math.max(spool.longestChunk, bytes.length);
        return appendFile(spool.path, bytes);
      });
      await convertAll(spools, draft, publisher);
      return result;
    };
    return this.explainingFailures(() => this.folder.replace(write, publisher));
  }

  private async explainingFailures<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (thrown) {
      const error =
        thrown instanceof MissingDuckDb ? new MissingDuckDb(thrown.reason, 'publish to PostgreSQL') : thrown;
      if (!(error instanceof FileFault) && !(error as NodeJS.ErrnoException).syscall) throw error;
      throw new ProxiError(
        'BAD_FILE',
        `Cannot publish to ${this.name}: ${toProblem(this.name, error).cause}`,
      );
    }
  }
}

async function convertAll(spools: Spool[], draft: string, { signal, progress }: Publisher): Promise<void> {
  const duckDb = await DuckDb.open();
  try {
    // DuckDB gets one thread to save memory: each further thread would buffer its own Parquet row group, and keeping
    // the rows in order would take more buffers.
    await duckDb.run('SET threads = 1');
    for (const [done, spool] of spools.entries()) {
      signal.throwIfAborted();
      progress('Storing', done, spools.length);
      const [[written]] = await duckDb.run(conversionOf(spool, join(draft, parquetFileOf(spool.table))));
      if (Number(written) !== spool.rowCount)
        throw new Error(`DuckDB wrote ${Number(written)} of the ${spool.rowCount} rows of ${spool.table}.`);
      await rm(spool.path);
    }
    progress('Storing', spools.length, spools.length);
  } finally {
    duckDb.close();
  }
}

function conversionOf({ table, path, longestChunk }: Spool, file: string): string {
  const columns = sqlColumns(publishedColumns(table).map(([name, { type }]) => [name, SQL_TYPES[type]]));
  const lineBytes = Math.max(2 ** 20, longestChunk + 1);
  return `
    COPY (
      FROM read_csv(${sqlPaths([path])}, columns = ${columns}, auto_detect = false, hive_partitioning = false,
        header = false, delim = ',', quote = '"', escape = '"', new_line = '\\n', allow_quoted_nulls = false,
        max_line_size = ${lineBytes}, buffer_size = ${4 * lineBytes})
    ) TO ${sqlString(file)} (FORMAT parquet)`;
}
