import type { Snapshot } from '../snapshot';

/** Lets a store answer reads from memory while it restarts Neo4j on the offline importer's database. */
export class ReadFallback {
  /** While this is set, it answers all reads. No change can outdate it, because Neo4j is down. */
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
