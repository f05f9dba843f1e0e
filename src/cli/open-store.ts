import type { RuntimeSettings } from '../runtime/settings';
import { openNeo4jStore, type OpenStore } from '../store/open/choose-store';
import type { Opener, StoreOptions } from '../store/open/opener';
import { beforeEnd } from './lifetime';
import { progress } from './progress-display';
import { notify } from './terminal';

/** A command writes its notices to standard error, and keeps the store open until the process ends. */
export const commandOpener: Opener = { notify, warn: notify, progress, beforeEnd };

/** Opens Neo4j with no fallback to memory, for commands such as import and export that need a lasting store. */
export const openNeo4j = (options: StoreOptions, settings: RuntimeSettings): Promise<OpenStore> =>
  openNeo4jStore(options, settings, commandOpener);
