import type { Snapshot } from '../snapshot';

/** Lets a store answer reads from memory while it restarts Neo4j on the offline importer's database. */
export class ReadFallback {
  /**
   * While Neo4j restarts, reads are answered from this snapshot. It cannot go stale, because nothing can be written
   * then.
   */
  snapshot: Snapshot | null = null;
  private readonly running = new Set<Promise<unknown>>();

  track<Result>(read: Promise<Result>): Promise<Result> {
    this.running.add(read);
    return read.finally(() => this.running.delete(read));
  }

  /** Resolves when no read needs Neo4j any more. */
  async begin(snapshot: Snapshot): Promise<void> {
    this.snapshot = snapshot;
    await Promise.allSettled(this.running);
  }

  end(): void {
    this.snapshot = null;
  }
}
