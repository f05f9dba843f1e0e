import { packageFile } from '../../runtime/package-files';
import { ThreadPool } from '../../runtime/thread-pool';
import type { Tasks } from './tasks';

/** The workers compute answers to requests. They hold no data, so they can start before the dataset is loaded. */
export type Workers = ThreadPool<Tasks>;

export const startWorkers = (threads: number): Workers =>
  new ThreadPool(packageFile('dist', 'analysis', 'work', 'worker.js'), { threads, lowPriority: true });
