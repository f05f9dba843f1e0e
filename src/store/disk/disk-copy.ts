import { OneAtATime } from '../../runtime/turns';
import { removedUsersOf, type CopyLabel } from './copy-file';
import type { CopyFolder } from './copy-folder';
import { type DatasetHead, type Snapshot, versionKey } from '../snapshot';
import type { Neo4jConnection, RunQuery } from '../neo4j/connection';
import { lockDatasetNode, matchesItsTotals, readDatasetNode } from '../neo4j/dataset-node';
import { isUnavailable } from '../neo4j/driver-errors';
import type { ReportIncident } from '../neo4j/incidents';
import { withTimeout } from '../neo4j/timeout';

// The dataset's copy on disk is saved this often. Neo4j keeps the change log for an hour, so after a crash the log
// still holds the changes that the file lacks.
const SAVE_EVERY_MS = 60_000;

/**
 * Tells whether a snapshot comes from the import `stamp` and has had exactly `removedUsers` users removed. A disk copy
 * that differs from the current data in either way may still hold an erased user.
 */
const hasSameRemovals = (snapshot: Snapshot, stamp: string, removedUsers: number) =>
  snapshot.stamp === stamp && removedUsersOf(snapshot) === removedUsers;

export interface DiskCopyOptions {
  /** Returns the connection if one is open. Saving a copy never starts Neo4j. */
  connection(): Neo4jConnection | undefined;
  /** Tells whether a copy of this Neo4j's dataset should be kept. */
  isWanted(): boolean;
  /** Returns the position of Neo4j's transaction log. Only the local Neo4j's log can be read. */
  logPosition?(): string | null;
  report: ReportIncident;
}

/**
 * The disk copy holds one snapshot of the dataset in the home, and loads far faster than Neo4j can be read. This class
 * decides when the copy is trusted, written and deleted. It reports its failures and never throws.
 */
export class DiskCopy {
  private latest: Snapshot | null = null;
  private nextSaveAt = 0;
  private timer?: NodeJS.Timeout;
  private isFinished = false;
  private readonly saves = new OneAtATime();
  private lastMessage?: string;

  constructor(
    private readonly folder: CopyFolder,
    private readonly options: DiskCopyOptions,
  ) {}

  /** Reads the copy, whatever its version. An unreadable copy is deleted, so that it gets written again. */
  async read(): Promise<Snapshot | null> {
    try {
      const snapshot = await this.folder.read();
      if (snapshot) this.nextSaveAt = performance.now() + SAVE_EVERY_MS;
      return snapshot;
    } catch (cause) {
      this.discard(cause);
      return null;
    }
  }

  savedHead(): DatasetHead | null {
    return this.label()?.head ?? null;
  }

  /** Returns the copy's head if Neo4j's log shows that nothing has been committed since it was saved. */
  currentHead(): DatasetHead | null {
    const head = this.savedHead();
    return head && this.isCurrent(head) ? head : null;
  }

  /**
   * Takes note of each new version of the dataset in memory, and schedules saving it. A disk copy that may hold an
   * erased user is deleted at once. Null means that no dataset is in memory.
   */
  follow(snapshot: Snapshot | null): void {
    const before = this.latest;
    this.latest = snapshot;
    if (!snapshot) return;
    if (!before || !hasSameRemovals(snapshot, before.stamp, removedUsersOf(before))) {
      const label = this.label();
      if (!label || !hasSameRemovals(snapshot, label.head.stamp, label.removedUsers)) this.delete();
    }
    this.saveSoon();
  }

  /** Deletes the copy. The next save writes a new one if Neo4j still holds the data. */
  delete(): void {
    if (this.latest) this.saveSoon();
    try {
      this.folder.delete();
    } catch (cause) {
      this.report(
        `The disk copy in ${this.folder.path} could not be deleted, and may hold removed data.`,
        cause,
      );
    }
  }

  /** Saves for the last time, so that the next command finds a current copy. */
  finish(): Promise<void> {
    this.isFinished = true;
    clearTimeout(this.timer);
    return this.save();
  }

  private saveSoon(): void {
    if (this.isFinished) return;
    const saveNow = () => {
      this.timer = undefined;
      this.nextSaveAt = performance.now() + SAVE_EVERY_MS;
      void this.save();
    };
    this.timer ??= setTimeout(saveNow, Math.max(0, this.nextSaveAt - performance.now())).unref();
  }

  private save(): Promise<void> {
    return this.queueSave(async () => {
      const [snapshot, connection] = [this.latest, this.options.connection()];
      if (!snapshot || !connection) return;
      if ((await this.write(snapshot, connection)) && !this.isCurrent(snapshot))
        await this.saveLogPosition(connection);
    });
  }

  /** Writes the snapshot unless it is saved already, and tells whether the copy now holds it. */
  private async write(snapshot: Snapshot, connection: Neo4jConnection): Promise<boolean> {
    const saved = this.savedHead();
    if (saved && versionKey(saved) === versionKey(snapshot)) return true;
    return this.folder.write(snapshot, () => hasLostNobodySince(connection, snapshot));
  }

  private queueSave(work: () => Promise<unknown>): Promise<void> {
    return this.saves.run(async () => {
      try {
        if (this.options.isWanted()) await work();
      } catch (cause) {
        // An unreachable Neo4j is not reported here, because the requests that need it report that.
        if (!isUnavailable(cause))
          this.report(
            `No disk copy could be saved in ${this.folder.path}, so the next start is slower.`,
            cause,
          );
        this.saveSoon();
      }
    });
  }

  /**
   * Records the log's position with the stored version. Both are read under the dataset's lock, so no change falls
   * between them.
   */
  private async saveLogPosition(connection: Neo4jConnection): Promise<void> {
    if (!this.options.logPosition) return;
    const readBoth = async (run: RunQuery) => {
      const node = await lockDatasetNode(run);
      if (!node.stamp || !(await matchesItsTotals(run, node))) return null;
      return { node, logPosition: this.options.logPosition?.() };
    };
    // A Neo4j that hangs must not keep Proxi from stopping.
    const stored = await withTimeout((signal) => connection.transaction(readBoth, signal));
    if (stored?.logPosition && this.options.connection() === connection && this.options.isWanted())
      this.folder.saveLogPosition(stored.logPosition, stored.node);
  }

  private isCurrent(head: DatasetHead): boolean {
    try {
      const logPosition = this.options.logPosition?.();
      return !!logPosition && this.folder.hasLogPosition(logPosition, head);
    } catch (cause) {
      this.report(`The disk copy in ${this.folder.path} could not be compared with Neo4j's files.`, cause);
      return false;
    }
  }

  private label(): CopyLabel | null {
    try {
      return this.folder.label();
    } catch (cause) {
      this.discard(cause);
      return null;
    }
  }

  private discard(cause: unknown): void {
    // A missing file is no fault, because another process may have just deleted the disk copy.
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return;
    this.report(
      `The disk copy in ${this.folder.path} cannot be read, so it is made again from Neo4j.`,
      cause,
    );
    this.delete();
  }

  /** Reports a lasting problem, such as a full disk, only once. */
  private report(message: string, cause: unknown): void {
    if (message !== this.lastMessage) this.options.report({ kind: 'snapshot_failed', message, cause });
    this.lastMessage = message;
  }
}

async function hasLostNobodySince(connection: Neo4jConnection, snapshot: Snapshot): Promise<boolean> {
  const ask = <Row>(name: string) =>
    withTimeout((signal) => connection.read<Row>(name, {}, { latest: true, signal }));
  const node = await readDatasetNode(ask, 'dataset');
  return !!node?.stamp && hasSameRemovals(snapshot, node.stamp, node.userKeys - node.userCount);
}
