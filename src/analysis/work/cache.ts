import { LRUCache } from 'lru-cache';
import { ProxiError } from '../../model/errors';
import { unlessAborted } from '../../runtime/abort';

interface Flight {
  value: Promise<object>;
  /** This signal belongs to the request that started the computation. */
  signal: AbortSignal;
}

/** Caches results by key, up to a limit in bytes. A request joins a computation that is already under way. */
export class ResultCache {
  private readonly done: LRUCache<string, object>;
  private readonly flights = new Map<string, Flight>();

  constructor(maxBytes: number) {
    this.done = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: (value, key) => 200 + key.length + sizeOf(value),
    });
  }

  get bytes(): number {
    return this.done.calculatedSize;
  }

  clear(): void {
    this.done.clear();
  }

  /** Says whether a result is cached or being computed, so that `get` would start no work. */
  has(key: string): boolean {
    return this.done.has(key) || this.flights.has(key);
  }

  /** Returns a cached result, and does not wait for a computation that is under way. */
  find<Value extends object>(key: string): Value | undefined {
    return this.done.get(key) as Value | undefined;
  }

  put(key: string, value: object): void {
    this.done.set(key, value);
  }

  async get<Value extends object>(
    key: string,
    signal: AbortSignal,
    compute: () => Promise<Value>,
  ): Promise<Value> {
    for (;;) {
      const known = this.done.get(key);
      if (known) return known as Value;
      signal.throwIfAborted();
      const flight = this.flights.get(key);
      if (!flight || flight.signal.aborted) return this.start(key, signal, compute);
      try {
        return (await unlessAborted(flight.value, signal)) as Value;
      } catch (error) {
        // An abort or an exceeded limit concerns only the request that began the computation,
        // so a waiting request retries.
        const isStartersOwn =
          flight.signal.aborted || (error instanceof ProxiError && error.code === 'LIMIT_EXCEEDED');
        if (!isStartersOwn || flight.signal === signal) throw error;
      }
    }
  }

  private async start<Value extends object>(key: string, signal: AbortSignal, compute: () => Promise<Value>) {
    const flight = { value: compute(), signal };
    this.flights.set(key, flight);
    try {
      const value = await flight.value;
      this.done.set(key, value);
      return value;
    } finally {
      if (this.flights.get(key) === flight) this.flights.delete(key);
    }
  }
}

export function sizeOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return 200 + value.buffer.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 32);
}

function keepIn<Value>(kept: Map<string, Promise<unknown>>, key: string, compute: () => Promise<Value>) {
  if (!kept.has(key)) kept.set(key, compute());
  return kept.get(key) as Promise<Value>;
}

/** Gives one request the cached results of its dataset version. A method's name says how long a result is kept. */
export class VersionCache {
  private readonly kept = new Map<string, Promise<unknown>>();

  constructor(
    private readonly results: ResultCache,
    private readonly version: string,
    private readonly signal: AbortSignal,
    private readonly keptThroughout = new Map<string, Promise<unknown>>(),
  ) {}

  /**
   * Returns the cache for a long job's next batch. Of the results held for this request, only
   * the pinned ones carry over.
   */
  forNextBatch(): VersionCache {
    return new VersionCache(this.results, this.version, this.signal, this.keptThroughout);
  }

  /** Shares a result among all requests until the dataset changes, or until the cache needs its room. */
  perVersion<Value extends object>(key: string, compute: () => Promise<Value>): Promise<Value> {
    return this.results.get(`${this.version}/${key}`, this.signal, compute);
  }

  /** Computes something at most once for this request, however large it is, and keeps it out of the cache. */
  perRequest<Value>(key: string, compute: () => Promise<Value>): Promise<Value> {
    return keepIn(this.kept, key, compute);
  }

  /** Caches like `perVersion`, and also holds the result to the end of this request, in case the cache drops it. */
  perVersionPinned<Value extends object>(key: string, compute: () => Promise<Value>): Promise<Value> {
    return keepIn(this.keptThroughout, key, () => this.perVersion(key, compute));
  }

  /** Caches each item's result like `perVersion`, and computes all the missing results in one call. */
  eachPerVersion<Item, Value extends object>(
    items: readonly Item[],
    keyOf: (item: Item) => string,
    compute: (missing: Item[]) => Promise<Value[]>,
  ): Promise<Value[]> {
    const missing = items.filter((item) => !this.results.has(`${this.version}/${keyOf(item)}`));
    const places = new Map(missing.map((item, place) => [item, place]));
    let batch: Promise<Value[]> | undefined;
    const computeOne = async (item: Item) => {
      const place = places.get(item);
      return place === undefined ? (await compute([item]))[0] : (await (batch ??= compute(missing)))[place];
    };
    return Promise.all(items.map((item) => this.perVersion(keyOf(item), () => computeOne(item))));
  }
}
