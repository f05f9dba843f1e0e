import type { Worker } from 'node:worker_threads';
import { ProxiError } from '../../model/errors';
import { packageFile } from '../../runtime/package-files';
import { ThreadLostError, ThreadPool } from '../../runtime/thread-pool';
import type { TaskName, Tasks } from './tasks';

/** The workers compute answers to requests. They hold no data, so they can start before the dataset is loaded. */
export type Workers = ThreadPool<Tasks>;

export const startWorkers = (threads: number): Workers =>
  new ThreadPool(packageFile('dist', 'analysis', 'work', 'tasks.js'), { threads, lowPriority: true });

export interface WorkerOptions {
  workers: number;
  /** At most this many tasks may wait for a worker. */
  maxQueue: number;
  onTask?: (name: TaskName) => void;
}

/** Hands the tasks of all requests to the workers, and refuses more when too many are waiting. */
export class WorkerPool {
  private accepted = 0;

  constructor(
    private readonly options: WorkerOptions,
    readonly pool: Workers = startWorkers(options.workers),
  ) {}

  get threads(): Worker[] {
    return this.pool.threads;
  }

  /** Counts the tasks that are running or waiting. */
  get open(): number {
    return this.accepted;
  }

  async run<Name extends TaskName>(name: Name, args: Parameters<Tasks[Name]>, signal: AbortSignal) {
    if (this.accepted >= this.options.workers + this.options.maxQueue) {
      throw new ProxiError('BUSY', 'Proxi has too much work waiting (PROXI_MAX_QUEUE). Try again shortly.');
    }
    const attempt = () => {
      signal.throwIfAborted();
      this.options.onTask?.(name);
      return this.pool.run(name, args, { signal });
    };
    this.accepted++;
    try {
      return await attempt();
    } catch (error) {
      // A task whose worker died is retried. Most tasks change nothing, and `spreadPass` detects
      // sums that were added twice.
      if (error instanceof ThreadLostError) return await attempt();
      throw error;
    } finally {
      this.accepted--;
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
