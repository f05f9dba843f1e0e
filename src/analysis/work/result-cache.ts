import { LRUCache } from 'lru-cache';
import { ProxiError } from '../../model/errors';
import { unlessAborted } from '../../runtime/abort';

interface Flight {
  value: Promise<object>;
  /** Of the request that started it. */
  signal: AbortSignal;
}

/** Results by key, bounded in bytes. Work that is under way is joined rather than done again. */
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

  /** Whether `get` would do no work of its own. */
  has(key: string): boolean {
    return this.done.has(key) || this.flights.has(key);
  }

  /** What is cached, without waiting for work that is under way. */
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
        // A request that went away, or met one of its own limits, leaves the work to one that still waits.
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
