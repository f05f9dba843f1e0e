import type { Progress } from '../../model/progress';
import type { Cleanup } from '../../runtime/cleanups';
import type { LocalNeo4jOptions } from '../local/local-neo4j';
import type { Neo4jStoreOptions } from '../neo4j/neo4j-store';

export interface StoreOptions {
  store?: 'neo4j' | 'memory';
  home: string;
}

export interface DatasetOptions extends StoreOptions {
  replace?: boolean;
  skipBadRows?: boolean;
  /** If this is set, the databases that a folder names are read again even when its files are unchanged. */
  rereadDatabases?: boolean;
}

/**
 * An opener is the command or library call that opens a store. It receives the store's messages and runs its clean-ups.
 */
export interface Opener extends LocalNeo4jOptions, Pick<Neo4jStoreOptions, 'onQuery' | 'onIncident'> {
  /** Receives messages that matter even if nobody watches the progress. */
  warn: (...lines: string[]) => void;
  progress?: Progress;
  beforeEnd(cleanup: Cleanup): void;
}
