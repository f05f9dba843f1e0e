import type { DuckDBConnection, DuckDBInstance, DuckDBType, DuckDBValue } from '@duckdb/node-api';
import { FileFault } from '../problems';
import { pathPattern, sqlString } from './sql-text';

const NO_EXTENSIONS = {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  allow_community_extensions: 'false',
};

/** What DuckDB said when it refused. */
export class DuckDbFault extends FileFault {}

export class MissingDuckDb extends FileFault {
  /** `otherwise` is the way to do without it. */
  constructor(
    readonly reason: string,
    otherwise = 'give the table as CSV',
  ) {
    super(
      `Parquet files and queries need the package @duckdb/node-api, which could not be loaded (${reason}). ` +
        `Install Proxi with its optional dependencies, or ${otherwise}.`,
    );
  }
}

function toFault(error: unknown): never {
  const codec = /Unsupported compression codec "(\w+)"/.exec((error as Error).message)?.[1];
  if (codec !== undefined)
    throw new FileFault(`The Parquet codec ${codec} cannot be read. Write the file with snappy or zstd.`);
  // The rest shows the statement as Proxi put it together, which the user has not seen.
  const [said] = (error as Error).message.split(/\n+LINE \d+:/);
  throw new DuckDbFault(said.replace(/[\s\p{Cc}]+/gu, ' ').trim());
}

function loadPackage() {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() takes twice as long over its many files.
    return require('@duckdb/node-api') as typeof import('@duckdb/node-api');
  } catch (error) {
    throw new MissingDuckDb((error as Error).message.split('\n')[0]);
  }
}

/** A DuckDB in memory. It is an optional package, and 70 MB of native code, so nothing loads it before this. */
export class DuckDb {
  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
  ) {
    process.once('exit', this.interrupt);
  }

  /** Node cannot end while a query holds one of its threads, so Ctrl-C would wait for the query. */
  private readonly interrupt = () => this.connection.interrupt();

  /** `spillFolder` takes what a large join or sort cannot keep in memory. */
  static async open(spillFolder = ''): Promise<DuckDb> {
    const instance = await loadPackage().DuckDBInstance.create(':memory:', {
      ...NO_EXTENSIONS,
      temp_directory: spillFolder,
      enable_external_file_cache: 'false',
    });
    const duckDb = new DuckDb(instance, await instance.connect());
    await duckDb.run(`SET TimeZone = 'UTC'; SET Calendar = 'gregorian'`);
    return duckDb;
  }

  /** Runs to the end. DuckDB's streams are not used, since they end early and in silence on a damaged file. */
  async run(sql: string): Promise<DuckDBValue[][]> {
    return (await this.connection.runAndReadAll(sql).catch(toFault)).getRows();
  }

  async columnsOf(relation: string): Promise<[name: string, type: DuckDBType][]> {
    const result = await this.connection.run(`FROM ${relation} LIMIT 0`).catch(toFault);
    return result.columnNames().map((name, column) => [name, result.columnType(column)]);
  }

  /** From here on it can open no file but these and the temporary ones, and no address, and no setting can undo that. */
  async confineTo(scratchFolder: string, paths: string[]): Promise<void> {
    const allowed = new Set([...paths, ...paths.map(pathPattern)]);
    await this.run(`
      SET allowed_directories = [${sqlString(scratchFolder)}];
      SET allowed_paths = [${[...allowed].map(sqlString).join(', ')}];
      SET enable_external_access = false;
      SET lock_configuration = true`);
  }

  close(): void {
    process.off('exit', this.interrupt);
    this.connection.closeSync();
    this.instance.closeSync();
  }
}
