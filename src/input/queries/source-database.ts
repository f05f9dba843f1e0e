import type { SpooledColumn } from './spooled-rows';

export const CONNECT_TIMEOUT_MS = 20_000;

/** A source database is one that an import reads from, within a single read-only transaction. */
export interface SourceDatabase {
  /**
   * Streams a query's rows to a file for `SpooledRows`. It fails unless the database confirms that it sent them all.
   * With `rowSecurity`, rows that PostgreSQL's policies hide from the role may be missing.
   */
  spool(query: string, path: string, rowSecurity?: boolean): Promise<SpooledColumn[]>;
  close(): Promise<void>;
}
