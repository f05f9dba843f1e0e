import { setTimeout as sleep } from 'node:timers/promises';
import { versionKey } from '../store/snapshot';
import type { Store } from '../store/store';

const LOOK_EVERY_SECONDS = 1;
const LONGEST_PAUSE_SECONDS = 60;

export interface VersionWatcher {
  signal: AbortSignal;
  /** Publishes the latest version of the dataset, and returns which version that was. */
  publish(): Promise<string>;
  onFailure(error: unknown, retryInSeconds: number): void;
}

/**
 * Publishes whenever the store's version differs from the last published version, until the signal aborts. Changes
 * made during one publication go into the next. After each failure it waits longer before it tries again.
 */
export async function watchVersions(store: Store, published: string, watcher: VersionWatcher): Promise<void> {
  const { signal } = watcher;
  for (let pause = LOOK_EVERY_SECONDS; ;) {
    try {
      await sleep(pause * 1000, undefined, { signal });
      const head = await store.head();
      if (head && versionKey(head) !== published) published = await watcher.publish();
      pause = LOOK_EVERY_SECONDS;
    } catch (error) {
      if (signal.aborted) return;
      pause = Math.min(2 * pause, LONGEST_PAUSE_SECONDS);
      watcher.onFailure(error, pause);
    }
  }
}
