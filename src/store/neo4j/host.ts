import type { BulkLoadOptions, WriteImporterFiles } from '../local/importer';
import type { CheckDisk, Neo4jAddress } from './connection';

/** A host gives the store access to a Neo4j, which is either the home's own or the one at NEO4J_URI. */
export interface Neo4jHost {
  /** Returns Neo4j's address. The store calls it again after a failure, so that the host can restart Neo4j. */
  start(): Promise<Neo4jAddress>;
  /** Returns true only if the host knows, without starting Neo4j, that nothing is stored. */
  isEmpty?(): boolean;
  /** Returns a text that changes with every commit or restore, without starting Neo4j. */
  logPosition?: () => string | null;
  /** Returns true if the home's files no longer belong to the Neo4j that `start` last returned. */
  hasLostItsFiles?(): boolean;
  /** Only the host of a local Neo4j can check the free space on Neo4j's disk. */
  checkDisk?: CheckDisk;
  /** Replaces the database through the offline importer, or resolves to false if that is not possible now. */
  bulkLoad?(write: WriteImporterFiles, options: BulkLoadOptions): Promise<boolean>;
  leave?(): Promise<void>;
}
