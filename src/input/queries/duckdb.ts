import type { DuckDBConnection, DuckDBInstance, DuckDBType, DuckDBValue } from '@duckdb/node-api';
import { FileFault } from '../problems';
import { pathPattern, sqlString } from './sql-text';

const NO_EXTENSIONS = {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  allow_community_extensions: 'false',
};

/** Carries an error message that came from DuckDB itself. */
export class DuckDbFault extends FileFault {}

export class MissingDuckDb extends FileFault {
  /** The message advises installing DuckDB, and the argument `otherwise` adds a remedy that needs no DuckDB. */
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
  // The message ends with an excerpt of the SQL that Proxi generated, which the user has never seen, so that is cut
  // off.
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

/** Wraps an in-memory DuckDB. The package is optional and has 70 MB of native code, so it is loaded only on `open`. */
export class DuckDb {
  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
  ) {
    process.once('exit', this.interrupt);
  }

  /** Node cannot exit while a query occupies one of its threads, so Ctrl-C must interrupt the query. */
  private readonly interrupt = () => this.connection.interrupt();

  /** DuckDB writes to `spillFolder` when a large join or sort does not fit in memory. */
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

  /**
   * Runs a statement and returns all its rows. DuckDB's streams are avoided, as they end early and silently on a
   * damaged file.
   */
  async run(sql: string): Promise<DuckDBValue[][]> {
    return (await this.connection.runAndReadAll(sql).catch(toFault)).getRows();
  }

  async columnsOf(relation: string): Promise<[name: string, type: DuckDBType][]> {
    const result = await this.connection.run(`FROM ${relation} LIMIT 0`).catch(toFault);
    return result.columnNames().map((name, column) => [name, result.columnType(column)]);
  }

  /**
   * Restricts DuckDB to these files and the scratch folder, with no network, and locks the settings so that no query
   * can undo it.
   */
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
