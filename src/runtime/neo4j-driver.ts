import { createRequire } from 'node:module';
import type * as driver from 'neo4j-driver';

const load = createRequire(__filename);

/**
 * Loads the Neo4j driver on first use, because loading it takes longer than answering a small question from the copy
 * on disk.
 */
export const neo4jDriver = (): typeof driver => load('neo4j-driver') as typeof driver;
