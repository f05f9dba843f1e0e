import { unlessAborted } from '../runtime/abort';
import { reclaimSharedMemory } from '../runtime/reclaim';
import type { RuntimeSettings } from '../runtime/settings';
import { sharedBytesAllocated } from '../runtime/shared-memory';
import type { Change } from '../store/changes/change';
import { type Snapshot, versionKey } from '../store/snapshot';
import type { Store } from '../store/store';
import { DatasetView } from './dataset-view';
import { ResultCache } from './work/cache';
import { WorkerPool, type Workers } from './work/worker-pool';
import type { AnalystOptions, SharedWork } from './work/request-work';

/** Gives each request a view of the dataset, and owns the workers and the cache that they share. */
export class Analyst implements SharedWork {
  readonly workers: WorkerPool;
  readonly results: ResultCache;
  private lastVersion?: string;

  /** The analyst starts its own workers unless it is given some, and ends them in either case when it closes. */
  constructor(
    readonly store: Store,
    readonly options: AnalystOptions,
    started?: Workers,
  ) {
    this.workers = new WorkerPool(options, started);
    this.results = new ResultCache(options.cacheBytes);
  }

  /**
   * Returns a view of the latest version of the dataset. Aborting the signal cancels all work done for the view. A
   * request that has asked the store for that version already passes the answer as `current`.
   */
  async read(
    signal: AbortSignal = new AbortController().signal,
    current = this.store.current(),
  ): Promise<DatasetView> {
    return this.pin(await unlessAborted(current, signal), signal);
  }

  /** Makes a change, and returns a view of the version that results. */
  async change(change: Change, signal: AbortSignal = new AbortController().signal): Promise<DatasetView> {
    return this.pin(await unlessAborted(this.store.change(change, signal), signal), signal);
  }

  close(): Promise<void> {
    return this.workers.close();
  }

  private pin(snapshot: Snapshot, signal: AbortSignal): DatasetView {
    if (this.lastVersion !== versionKey(snapshot)) {
      this.lastVersion = versionKey(snapshot);
      // Every cache key includes the dataset's version, so stale results are never served. Clearing only frees memory.
      this.results.clear();
      reclaimSharedMemory(sharedBytesAllocated());
    }
    return new DatasetView(this, snapshot, signal);
  }
}

export const analystOptions = (settings: RuntimeSettings): AnalystOptions => ({
  workers: settings.PROXI_WORKERS,
  maxQueue: settings.PROXI_MAX_QUEUE,
  cacheBytes: settings.PROXI_CACHE_MB * 2 ** 20,
  requestBytes: settings.PROXI_MAX_REQUEST_MB * 2 ** 20,
  searchBudget: settings.PROXI_SEARCH_BUDGET,
});
