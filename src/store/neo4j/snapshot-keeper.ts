import { OneAtATime } from '../../runtime/turns';
import { removedUsersOf, type SnapshotLabel } from '../disk/snapshot-file';
import type { SnapshotFolder } from '../disk/snapshot-folder';
import { type DatasetHead, type Snapshot, versionKey } from '../snapshot';
import type { Neo4jConnection, RunQuery } from './connection';
import { lockDatasetNode, matchesItsTotals, readDatasetNode } from './dataset-node';
import { isUnavailable } from './driver-errors';
import type { ReportIncident } from './incidents';
import { withTimeout } from './timeout';

// Far less than the hour for which the change log is kept, so that a copy can be caught up after a crash.
const SAVE_EVERY_MS = 60_000;

/** Two copies of one lineage differ by no user who has been removed. */
const lineageOf = (stamp: string, removedUsers: number) => `${stamp} ${removedUsers}`;
const lineageOfSnapshot = (snapshot: Snapshot) => lineageOf(snapshot.stamp, removedUsersOf(snapshot));

export interface KeeperOptions {
  /** The connection, if one is open. The keeper never starts Neo4j. */
  connection(): Neo4jConnection | undefined;
  /** Whether to keep a copy of what that Neo4j holds. */
  isWanted(): boolean;
  /** The mark of Neo4j's transaction log, where its files are at hand. */
  logMark?(): string | null;
  report: ReportIncident;
}

/** Decides when the copy on disk is trusted, written and deleted. Its failures are reported, never thrown. */
export class SnapshotKeeper {
  private latest: Snapshot | null = null;
  private nextSaveAt = 0;
  private timer?: NodeJS.Timeout;
  private isFinished = false;
  private readonly saves = new OneAtATime();
  private lastMessage?: string;

  constructor(
    private readonly folder: SnapshotFolder,
    private readonly options: KeeperOptions,
  ) {}

  /** The copy, of whatever version. One that cannot be read is deleted, so that it is written anew. */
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

  /** What the copy holds, if Neo4j's files show that nothing has been committed since. */
  sealedHead(): DatasetHead | null {
    const head = this.savedHead();
    return head && this.isSealed(head) ? head : null;
  }

  /** Takes each version that the store comes to hold. Null lets go of the last. */
  follow(snapshot: Snapshot | null): void {
    const before = this.latest && lineageOfSnapshot(this.latest);
    this.latest = snapshot;
    if (!snapshot) return;
    if (before !== lineageOfSnapshot(snapshot)) {
      const label = this.label();
      if (!label || lineageOf(label.head.stamp, label.removedUsers) !== lineageOfSnapshot(snapshot))
        this.delete();
    }
    this.saveSoon();
  }

  /** The next save makes a new one, if Neo4j still holds the data. */
  delete(): void {
    if (this.latest) this.saveSoon();
    try {
      this.folder.delete();
    } catch (cause) {
      this.report(
        `The snapshot in ${this.folder.path} could not be deleted, and may hold removed data.`,
        cause,
      );
    }
  }

  /** Leaves a copy that the next command can use at once. */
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
      if ((await this.write(snapshot, connection)) && !this.isSealed(snapshot)) await this.seal(connection);
    });
  }

  /** Whether the copy is of this version afterwards. */
  private async write(snapshot: Snapshot, connection: Neo4jConnection): Promise<boolean> {
    const saved = this.savedHead();
    if (saved && versionKey(saved) === versionKey(snapshot)) return true;
    return this.folder.write(snapshot, () => holdsLineage(connection, snapshot));
  }

  private queueSave(work: () => Promise<unknown>): Promise<void> {
    return this.saves.run(async () => {
      try {
        if (this.options.isWanted()) await work();
      } catch (cause) {
        // That Neo4j is away is told by those who need it.
        if (!isUnavailable(cause))
          this.report(
            `No snapshot could be saved in ${this.folder.path}, so the next start is slower.`,
            cause,
          );
        this.saveSoon();
      }
    });
  }

  /** Under the lock that every change holds until it shows, the log and the version belong together. */
  private async seal(connection: Neo4jConnection): Promise<void> {
    if (!this.options.logMark) return;
    const readBoth = async (run: RunQuery) => {
      const node = await lockDatasetNode(run);
      if (!node.stamp || !(await matchesItsTotals(run, node))) return null;
      return { node, logMark: this.options.logMark?.() };
    };
    // A Neo4j that hangs must not keep Proxi from stopping.
    const sealed = await withTimeout((signal) => connection.transaction(readBoth, signal));
    if (sealed?.logMark && this.options.connection() === connection && this.options.isWanted())
      this.folder.seal(sealed.logMark, sealed.node);
  }

  private isSealed(head: DatasetHead): boolean {
    try {
      const logMark = this.options.logMark?.();
      return !!logMark && this.folder.isSealed(logMark, head);
    } catch (cause) {
      this.report(`The snapshot in ${this.folder.path} could not be compared with Neo4j's files.`, cause);
      return false;
    }
  }

  private label(): SnapshotLabel | null {
    try {
      return this.folder.label();
    } catch (cause) {
      this.discard(cause);
      return null;
    }
  }

  private discard(cause: unknown): void {
    // Another process has just deleted it.
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return;
    this.report(`The snapshot in ${this.folder.path} cannot be read, so it is made again from Neo4j.`, cause);
    this.delete();
  }

  /** A lasting trouble, such as a full disk, is told once. */
  private report(message: string, cause: unknown): void {
    if (message !== this.lastMessage) this.options.report({ kind: 'snapshot_failed', message, cause });
    this.lastMessage = message;
  }
}

async function holdsLineage(connection: Neo4jConnection, snapshot: Snapshot): Promise<boolean> {
  const ask = <Row>(name: string) =>
    withTimeout((signal) => connection.read<Row>(name, {}, { latest: true, signal }));
  const node = await readDatasetNode(ask, 'dataset');
  return (
    !!node?.stamp && lineageOf(node.stamp, node.userKeys - node.userCount) === lineageOfSnapshot(snapshot)
  );
}
