import { setImmediate as letOthersRun } from 'node:timers/promises';
import { type VersionName, versionKey } from '../snapshot';
import type { Neo4jConnection } from './connection';
import { withTimeout } from './timeout';

/** This is the version that Neo4j holds. The stamp is null while nothing is stored. */
export interface StoredVersion extends Omit<VersionName, 'stamp'> {
  stamp: string | null;
  generation: number | null;
}

export const isVersionOf = (snapshot: VersionName, { stamp, version, changeId }: StoredVersion): boolean =>
  stamp !== null && versionKey({ stamp, version, changeId }) === versionKey(snapshot);

// After Neo4j has failed once, requests wait only this long for it.
const TIMEOUT_WHILE_AWAY_MS = 1000;
const MOST_TURNS_TO_GATHER = 4;

/**
 * Asks Neo4j which version it holds. Concurrent callers share one query, but never a query that began before their
 * call.
 */
export class VersionProbe {
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<StoredVersion> | null = null;
  private away = false;
  private calls = 0;

  ask(connection: Neo4jConnection): Promise<StoredVersion> {
    this.calls++;
    this.next ??= this.running.then(async () => {
      await this.gatherCallers();
      this.next = null;
      const answer = this.query(connection);
      this.running = answer.then(
        () => (this.away = false),
        () => (this.away = true),
      );
      return answer;
    });
    return this.next;
  }

  /**
   * Waits a few turns of the event loop, so that requests that have already arrived can share one query for the
   * version. That query costs more than serving a cached answer. On an idle server the wait takes microseconds.
   */
  private async gatherCallers(): Promise<void> {
    // Node reads no new requests until the next turn of the event loop, so this first wait is not counted in the loop
    // below.
    await letOthersRun();
    for (let turn = 0, seen = -1; turn < MOST_TURNS_TO_GATHER && seen < this.calls; turn++) {
      seen = this.calls;
      await letOthersRun();
    }
  }

  private async query(connection: Neo4jConnection): Promise<StoredVersion> {
    const rows = await withTimeout(
      (signal) => {
        const read = () => connection.read<StoredVersion>('version', {}, { latest: true, signal });
        // The read is retried once, because a pooled connection may have died unnoticed, and the driver does not retry
        // a query outside a managed transaction.
        return read().catch(read);
      },
      this.away ? TIMEOUT_WHILE_AWAY_MS : undefined,
    );
    return rows.at(0) ?? { stamp: null, generation: null, version: 0 };
  }
}
