import { ProxiError } from '../../model/errors';
import { OneAtATime } from '../../runtime/turns';
import type { Change } from '../changes/change';
import { planChange } from '../changes/plan-change';
import { checkUnchanged } from '../check-unchanged';
import type { DatasetHead, Snapshot } from '../snapshot';
import { nothingStored, type ReplaceOptions, type Store } from '../store';

/** Holds the dataset for as long as the process lives, and saves nothing. */
export class MemoryStore implements Store {
  readonly kind = 'MEMORY';
  private snapshot: Snapshot | null = null;
  private readonly changes = new OneAtATime();

  /** If a `refusal` is given, the store refuses every change with that message. */
  constructor(readonly refusal?: string) {}

  head(): Promise<DatasetHead | null> {
    return Promise.resolve(this.snapshot);
  }

  current(): Promise<Snapshot> {
    return this.snapshot ? Promise.resolve(this.snapshot) : Promise.reject(nothingStored());
  }

  readOnce(): Promise<Snapshot> {
    return this.current();
  }

  /**
   * The memory store has no database to query, so it returns null, which tells the caller to find the followups in
   * memory.
   */
  cells(): Promise<null> {
    return Promise.resolve(null);
  }

  replace(snapshot: Snapshot, { onlyOver, beforeCommit }: ReplaceOptions = {}): Promise<void> {
    return this.changes.run(() => {
      checkUnchanged(this.snapshot, onlyOver);
      beforeCommit?.();
      this.snapshot = snapshot;
      return Promise.resolve();
    });
  }

  change(change: Change, signal?: AbortSignal, beforeCommit?: () => void): Promise<Snapshot> {
    return this.changes.run(async () => {
      if (this.refusal) throw new ProxiError('FORBIDDEN', this.refusal);
      signal?.throwIfAborted();
      const snapshot = await this.current();
      const plan = await planChange(snapshot, change);
      beforeCommit?.();
      return (this.snapshot = plan?.next ?? snapshot);
    });
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
