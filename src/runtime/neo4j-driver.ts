import { createRequire } from 'node:module';
import type * as driver from 'neo4j-driver';

const load = createRequire(__filename);

/** Loaded at its first use, since that takes longer than a small answer from the snapshot does. */
export const neo4jDriver = (): typeof driver => load('neo4j-driver') as typeof driver;
