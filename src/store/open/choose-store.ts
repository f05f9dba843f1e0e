import { ProxiError } from '../../model/errors';
import type { RuntimeSettings } from '../../runtime/settings';
import { CopyFolder } from '../disk/copy-folder';
import { homeHasDatabase, LocalNeo4j } from '../local/local-neo4j';
import { checkPrerequisites, missingPrerequisite } from '../local/prerequisites';
import { MemoryStore } from '../memory/memory-store';
import type { Neo4jHost } from '../neo4j/host';
import { describeIncident } from '../neo4j/incidents';
import { Neo4jStore } from '../neo4j/neo4j-store';
import type { Store } from '../store';
import { deleteBadRows, protectBadRows } from './bad-rows-file';
import { localHost } from './local-host';
import type { Opener, StoreOptions } from './opener';

export interface OpenStore {
  store: Store;
  /** Tells whether another process is using the home. */
  isShared(): Promise<boolean>;
  /** Throws if the store needs a program that this machine lacks, such as Java for the local Neo4j. */
  checkPrerequisites(): void;
}

/** Returns a memory store if the options ask for one or if Neo4j cannot run here, and null if Neo4j is to be used. */
export function memoryStoreFor(options: StoreOptions, settings: RuntimeSettings): MemoryStore | null {
  if (options.store === 'memory') return new MemoryStore();
  if (options.store === 'neo4j' || settings.NEO4J_URI || homeHasDatabase(options.home)) return null;
  const missing = missingPrerequisite();
  return missing === null
    ? null
    : new MemoryStore(`This server runs from memory, where a change would be lost. ${missing}`);
}

/** Opens the store that the options and settings ask for, or else the best that this machine can run. */
export async function openChosenStore(
  options: StoreOptions,
  settings: RuntimeSettings,
  opener: Opener,
): Promise<OpenStore> {
  const memory = memoryStoreFor(options, settings);
  if (!memory) return openNeo4jStore(options, settings, opener);
  if (memory.refusal)
    opener.warn(
      `${missingPrerequisite()}`,
      'Until then Proxi runs from memory: nothing is saved, and changes are refused.',
    );
  return { store: memory, isShared: () => Promise.resolve(false), checkPrerequisites: () => undefined };
}

export async function openNeo4jStore(
  options: StoreOptions,
  settings: RuntimeSettings,
  opener: Opener,
): Promise<OpenStore> {
  if (options.store === 'memory')
    throw new ProxiError('SETUP', 'The memory store keeps nothing, so this command needs --store neo4j.');
  const {
    NEO4J_URI: uri,
    NEO4J_USERNAME: username,
    NEO4J_PASSWORD: password,
    NEO4J_DATABASE: database,
  } = settings;
  const local = uri ? null : await LocalNeo4j.join(options.home, opener);
  const host: Neo4jHost = local
    ? localHost(local, options.home)
    : { start: () => Promise.resolve({ uri: uri ?? '', username, password, database }) };
  const copyFolder = new CopyFolder(options.home, opener.progress);
  const diskCopyIsOff = settings.PROXI_SNAPSHOT === 'off';
  const store = new Neo4jStore(host, {
    copyFolder,
    diskCopyIsOff,
    beforeRemovingUsers: () => deleteBadRows(options.home),
    onIncident: (incident) => opener.warn(`Warning: ${describeIncident(incident)}`),
    ...opener,
  });
  opener.beforeEnd(() => store.close());
  protectBadRows(options.home);
  await store.head().catch((error: unknown) => {
    if (!uri || !(error instanceof ProxiError) || error.code !== 'STORE_UNAVAILABLE') throw error;
    throw new ProxiError('SETUP', `Neo4j does not answer at ${uri}. Start it, or check NEO4J_URI.`, {
      cause: error,
    });
  });
  return {
    store,
    isShared: () => local?.isShared() ?? Promise.resolve(false),
    checkPrerequisites() {
      if (local) checkPrerequisites();
    },
  };
}
