import { isArrayBuffer } from 'node:util/types';
import type { Worker } from 'node:worker_threads';
import { move, Piscina, transferableSymbol, valueSymbol } from 'piscina';
import { type ErrorCode, ProxiError } from '../model/errors';
import { reclaimSharedMemory } from './reclaim';
import { adoptSharedBytes, sharedBytesAllocated } from './shared-memory';

/** A task table names the synchronous functions that a pool's threads can run. */
type TaskTable = Record<string, (...args: never[]) => unknown>;

interface TaskMessage {
  name: string;
  args: unknown[];
  /** The main thread passes on its count of shared memory, so that the worker knows when to collect garbage. */
  sharedBytes: number;
}

/** An error loses its class between threads, so the code of a ProxiError travels beside it. */
type TaskOutcome = { result: unknown; sharedBytes: number } | { error: unknown; code?: ErrorCode };

interface PoolOptions {
  threads: number;
  /** If this is set, a thread starts only when needed and ends after so long without work, which frees its memory. */
  idleMs?: number;
  /** If this is set, the threads yield to the main thread and to Neo4j when all cores are busy (on Linux only). */
  lowPriority?: boolean;
}

/** The thread died before it answered, for example because it ran out of memory. */
export class ThreadLostError extends Error {}

/** Runs tasks on worker threads. Their script exports `taskHandler(tasks)`. Idle threads keep no process alive. */
export class ThreadPool<Tasks extends TaskTable> {
  private piscina: Piscina<TaskMessage, TaskOutcome> | null;
  private isClosed = false;

  constructor(
    private readonly script: string,
    private readonly options: PoolOptions,
  ) {
    this.piscina = this.open();
  }

  get threads(): Worker[] {
    return this.piscina?.threads ?? [];
  }

  /** Aborting ends the task at once by replacing its thread. The arrays in `transfer` are moved, and left empty. */
  async run<Name extends keyof Tasks & string>(
    name: Name,
    args: Parameters<Tasks[Name]>,
    { signal, transfer = [] }: { signal?: AbortSignal; transfer?: ArrayBufferView[] } = {},
  ): Promise<ReturnType<Tasks[Name]>> {
    if (this.isClosed) throw new ProxiError('CANCELLED', 'Proxi is stopping.');
    const message = { name, args, sharedBytes: sharedBytesAllocated() };
    const outcome = await (this.piscina ??= this.open())
      .run(message, { signal, transferList: buffersIn(transfer) })
      .catch((cause: unknown) => {
        signal?.throwIfAborted();
        throw new ThreadLostError(`A worker thread ended before it finished ${name}.`, { cause });
      });
    if ('error' in outcome)
      throw outcome.code ? new ProxiError(outcome.code, (outcome.error as Error).message) : outcome.error;
    adoptSharedBytes(outcome.sharedBytes);
    return outcome.result as ReturnType<Tasks[Name]>;
  }

  async destroy(): Promise<void> {
    this.isClosed = true;
    await this.piscina?.destroy();
  }

  private open() {
    const { threads, idleMs, lowPriority } = this.options;
    const piscina = new Piscina<TaskMessage, TaskOutcome>({
      filename: this.script,
      minThreads: idleMs ? 0 : threads,
      maxThreads: threads,
      idleTimeout: idleMs ?? 0,
      niceIncrement: lowPriority && process.platform === 'linux' ? 10 : 0,
      // By default, idle Piscina workers block in `Atomics.wait`, where they never collect their garbage.
      atomics: 'disabled',
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    // Piscina does not replace a thread that dies while starting, so queued tasks would wait for ever. Destroying
    // the pool makes them fail, and the next task opens a new one.
    const failStrandedTasks = () => {
      if (piscina !== this.piscina || piscina.threads.length > 0 || piscina.queueSize === 0) return;
      this.piscina = null;
      void piscina.destroy();
    };
    piscina.on('workerDestroy', () => setImmediate(failStrandedTasks));
    // The pool's error events can be ignored: a task whose thread dies is rejected anyway, and an idle thread's death
    // is harmless.
    return piscina.on('error', () => undefined);
  }
}

/** Makes the default export of the script that a pool's threads run. A result's arrays are moved, not copied. */
export const taskHandler =
  (tasks: TaskTable) =>
  ({ name, args, sharedBytes }: TaskMessage): unknown => {
    reclaimSharedMemory(sharedBytes);
    const before = sharedBytesAllocated();
    try {
      const result = tasks[name](...(args as never[]));
      const outcome = { result, sharedBytes: sharedBytesAllocated() - before };
      return move({ [transferableSymbol]: [...new Set(buffersIn(result))], [valueSymbol]: outcome });
    } catch (error) {
      return { error, code: error instanceof ProxiError ? error.code : undefined };
    }
  };

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return isArrayBuffer(value.buffer) ? [value.buffer] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}
