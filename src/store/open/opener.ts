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
  /** Read a folder's databases again, even if the folder itself is as it was stored. */
  rereadDatabases?: boolean;
}

/** Whoever opens a store, a command or the library: how to tell them things, and how they end. */
export interface Opener extends LocalNeo4jOptions, Pick<Neo4jStoreOptions, 'onQuery' | 'onIncident'> {
  /** Takes what the user should know even if nobody is watching. */
  warn: (...lines: string[]) => void;
  progress?: Progress;
  beforeEnd(cleanup: Cleanup): void;
}
