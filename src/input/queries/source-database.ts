import type { SpooledColumn } from './spooled-rows';

export const CONNECT_TIMEOUT_MS = 20_000;

/** Represents a read-only transaction in a database from which tables are imported. */
export interface SourceDatabase {
  /**
   * Streams a query's rows to a file for `SpooledRows`. It fails unless the database confirms that it sent them all.
   * With `rowSecurity`, rows that PostgreSQL's policies hide from the role may be missing.
   */
  spool(query: string, path: string, rowSecurity?: boolean): Promise<SpooledColumn[]>;
  close(): Promise<void>;
}
