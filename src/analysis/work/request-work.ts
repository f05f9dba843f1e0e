import { setMaxListeners } from 'node:events';
import { type Snapshot, versionKey } from '../../store/snapshot';
import { MemoryBudget } from './memory-budget';
import { RequestScheduler } from './request-scheduler';
import type { SharedWork } from './shared-work';
import { VersionCache } from './version-cache';

/** What one request computes with. Aborting the signal cancels all that is done for it. */
export class RequestWork {
  readonly memory: MemoryBudget;

  constructor(
    readonly shared: SharedWork,
    readonly snapshot: Snapshot,
    readonly signal: AbortSignal,
    readonly cache = new VersionCache(shared.results, versionKey(snapshot), signal),
    readonly scheduler = new RequestScheduler(shared, signal),
    /** This is the snapshot's network, to which a long job may have added an index. */
    readonly network = snapshot.network,
  ) {
    setMaxListeners(0, signal);
    this.memory = new MemoryBudget(shared.options.requestBytes);
  }
}
