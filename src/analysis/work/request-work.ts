import { setMaxListeners } from 'node:events';
import { ProxiError } from '../../model/errors';
import { type Snapshot, versionKey } from '../../store/snapshot';
import type { Store } from '../../store/store';
import { type ResultCache, sizeOf, VersionCache } from './cache';
import { RequestScheduler } from './request-scheduler';
import type { WorkerOptions, WorkerPool } from './worker-pool';

export interface AnalystOptions extends WorkerOptions {
  cacheBytes: number;
  /** The followups that one request may hold in memory. */
  requestBytes: number;
  /** The work that one exact search may do. */
  searchBudget: number;
}

/** What all requests share. */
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

  /** Counts followups that stay in memory until the request ends. */
  hold<Value>(value: Value): Value {
    this.reserve(sizeOf(value));
    return value;
  }

  /** For the whole network's followups. The first are free, or a large dataset could allow no request at all. */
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

/** What one request computes with. Aborting the signal cancels all that is done for it. */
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
