import { setMaxListeners } from 'node:events';
import { ProxiError } from '../../model/errors';
import { type Snapshot, versionKey } from '../../store/snapshot';
import type { Store } from '../../store/store';
import { type ResultCache, sizeOf, VersionCache } from './cache';
import { RequestScheduler } from './request-scheduler';
import type { WorkerOptions, WorkerPool } from './worker-pool';

export interface AnalystOptions extends WorkerOptions {
  cacheBytes: number;
  /** One request may hold this many bytes of followups in memory. */
  requestBytes: number;
  /** One exact search may do this much work. */
  searchBudget: number;
}

/** All requests share these resources. */
export interface SharedWork {
  readonly store: Store;
  readonly workers: WorkerPool;
  readonly results: ResultCache;
  readonly options: AnalystOptions;
}

/** Bounds the followups that one request holds in memory. */
class MemoryBudget {
  private heldBytes = 0;
  private holdsNetwork = false;

  constructor(private readonly mostBytes: number) {}

  /** Charges a value's size to the request's memory budget, and returns the value. */
  hold<Value>(value: Value): Value {
    this.reserve(sizeOf(value));
    return value;
  }

  /**
   * Charges a copy of the whole network's followups to the request's memory budget. The first copy is free, because on
   * a large dataset that copy alone could exceed the budget.
   */
  holdNetwork<Value>(value: Value): Value {
    if (this.holdsNetwork) return this.hold(value);
    this.holdsNetwork = true;
    return value;
  }

  reserve(bytes: number): void {
    if ((this.heldBytes += bytes) <= this.mostBytes) return;
    const message = `The query needs more than ${this.mostBytes / 2 ** 20} MB of followups in memory; ask for fewer sets at once (PROXI_MAX_REQUEST_MB).`;
    throw new ProxiError('LIMIT_EXCEEDED', message);
  }
}

/** Holds the cache, scheduler and memory budget of one request. Aborting the signal cancels all its work. */
export class RequestWork {
  readonly memory: MemoryBudget;

  constructor(
    readonly shared: SharedWork,
    readonly snapshot: Snapshot,
    readonly signal: AbortSignal,
    readonly cache = new VersionCache(shared.results, versionKey(snapshot), signal),
    readonly scheduler = new RequestScheduler(shared.workers, shared.options.workers, signal),
    /** This is the snapshot's network, to which a long job may have added an index. */
    readonly network = snapshot.network,
  ) {
    setMaxListeners(0, signal);
    this.memory = new MemoryBudget(shared.options.requestBytes);
  }
}
