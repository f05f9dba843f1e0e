import { randomBytes, randomUUID } from 'node:crypto';
import type { FollowupCells } from '../../cascades/cells';
import type { Progress } from '../../model/progress';
import { OneAtATime } from '../../runtime/turns';
import type { Change } from '../changes/change';
import { planChange } from '../changes/plan-change';
import { checkUnchanged } from '../check-unchanged';
import type { CopyFolder } from '../disk/copy-folder';
import { type DatasetHead, type Snapshot, versionKey } from '../snapshot';
import { nothingStored, type ReplaceOptions, type Store } from '../store';
import type { Neo4jConnection } from './connection';
import { describeSnapshot, headOf, lockDatasetNode, readDatasetNode } from './dataset-node';
import { isOutOfMemory } from './driver-errors';
import { writeGeneration } from './generations';
import type { Neo4jHost } from './host';
import { IMPORTER_GENERATION, writeImporterFiles } from './importer-files';
import { type ReportIncident, warnOfIncident } from './incidents';
import { Neo4jLink } from './link';
import { ReadFallback } from './read-fallback';
import { type HeldDataset, Replica } from './replica';
import { rowCount } from './rows';
import { DiskCopy } from '../disk/disk-copy';
import { ELEMENT_BYTES } from './transaction-size';
import { VersionProbe } from './version-probe';
import { elementsOf, transactionBytes, writeChange } from './write-change';

// A node or a relationship takes at least about this much disk, with its properties and index entries.
const ELEMENT_DISK_BYTES = 60;

export interface Neo4jStoreOptions {
  progress?: Progress;
  onQuery?: (name: string) => void;
  onIncident?: ReportIncident;
  /** This folder holds the disk copy of the dataset, which loads far faster than Neo4j can be read. */
  copyFolder?: CopyFolder;
  /** If this is set, the store writes no disk copy, but still deletes one that another process has written. */
  diskCopyIsOff?: boolean;
  /** Erases the copies of users' data that lie outside the store. */
  beforeRemovingUsers?: () => void;
  /**
   * An import of at least this many rows uses Neo4j's offline importer, whose speed then outweighs the restart that it
   * needs.
   */
  bulkRows?: number;
  /**
   * A change may write this many nodes and relationships in one transaction. By default Neo4j's memory sets the limit.
   */
  transactionRows?: number;
}

/**
 * This is the outcome of trying a change in one transaction. `held` is the version before, and `next` the version
 * after, or null if nothing changes. `isWritten` is false if nothing was stored, as when the change was too large.
 */
interface TriedChange {
  held: HeldDataset;
  next: Snapshot | null;
  isWritten: boolean;
}

export class Neo4jStore implements Store {
  readonly kind = 'NEO4J';
  private closed = false;
  private readonly link: Neo4jLink;
  private readonly replica: Replica;
  private readonly diskCopy?: DiskCopy;
  private readonly probe = new VersionProbe();
  private readonly fallback = new ReadFallback();
  private readonly writes = new OneAtATime();

  constructor(
    private readonly host: Neo4jHost,
    private readonly options: Neo4jStoreOptions = {},
  ) {
    const { onQuery, progress, copyFolder } = options;
    const { report } = this;
    this.link = new Neo4jLink(host, report, onQuery, progress);
    this.diskCopy =
      copyFolder &&
      new DiskCopy(copyFolder, {
        connection: () => this.link.connection,
        isWanted: () => !options.diskCopyIsOff && !host.hasLostItsFiles?.(),
        logPosition: host.logPosition,
        report,
      });
    if (options.diskCopyIsOff) this.diskCopy?.delete();
    this.replica = new Replica(report, progress, this.diskCopy);
  }

  async head(): Promise<DatasetHead | null> {
    const head = this.fallback.snapshot ?? (await this.fallback.track(this.findHead()));
    // A person who empties the database wants the data gone, so the disk copy is deleted too.
    if (!head) this.diskCopy?.delete();
    return head;
  }

  async current(): Promise<Snapshot> {
    if (this.fallback.snapshot) return this.fallback.snapshot;
    if (!this.link.isOpen && !this.replica.held) void this.replica.readAhead();
    const reaching = this.link.watch(async (connection) =>
      this.replica.reach(connection, await this.probe.ask(connection)),
    );
    return (await this.fallback.track(reaching)).snapshot;
  }

  async readOnce(): Promise<Snapshot> {
    const head = !this.link.isOpen && this.diskCopy?.currentHead();
    const copy = head && (await this.replica.readAhead());
    return copy && versionKey(copy) === versionKey(head) ? copy : this.current();
  }

  async cells(
    snapshot: Snapshot,
    users: readonly number[],
    signal: AbortSignal,
  ): Promise<FollowupCells[] | null> {
    const { held } = this.replica;
    if (held?.snapshot !== snapshot || this.fallback.snapshot) return null;
    return this.fallback.track(this.link.open().then(({ cells }) => cells.read(held, users, signal)));
  }

  replace(given: Snapshot, options: ReplaceOptions = {}): Promise<void> {
    // A dataset that is written whole starts with an empty change log, so the id of its last change is cleared.
    const snapshot = given.changeId ? { ...given, changeId: null } : given;
    return this.queueWrite(async () => {
      const isLarge =
        rowCount(describeSnapshot(snapshot, IMPORTER_GENERATION)) >= (this.options.bulkRows ?? 150_000);
      checkUnchanged(await this.head(), options.onlyOver);
      this.host.checkDisk?.(elementsOf(snapshot) * ELEMENT_DISK_BYTES);
      // Any background deletion of old data is stopped before a large import. Either the offline importer replaces the
      // whole database, or the import ends with a deletion of its own.
      if (isLarge) this.link.interruptCleanUp();
      if (isLarge && (await this.bulkLoad(snapshot, options).finally(() => this.fallback.end()))) return;
      const { cleanUp } = await this.link.open();
      await this.swap(snapshot, options);
      if (options.whileServing) void cleanUp.unusedGenerations();
      else await cleanUp.unusedGenerations(undefined, options.progress);
    });
  }

  change(change: Change, signal?: AbortSignal, beforeCommit?: () => void): Promise<Snapshot> {
    return this.queueWrite(async () => {
      signal?.throwIfAborted();
      await this.current();
      if ('remove' in change) {
        // Files that hold the removed data are deleted before the commit, so that a crash right after it cannot leave
        // them behind.
        if (change.remove.users?.length) this.options.beforeRemovingUsers?.();
        this.diskCopy?.delete();
      }
      const { cleanUp } = await this.link.open();
      const { held, next, isWritten } = await this.link.watchWrite((connection) =>
        this.tryInTransaction(connection, change, signal, beforeCommit),
      );
      if (!next) {
        // Nothing is left to change. The driver may have retried a commit that had in fact succeeded, so the version
        // just read from Neo4j becomes the one in memory.
        await this.replica.adopt(held);
        return held.snapshot;
      }
      if (isWritten) {
        await this.replica.adopt({ snapshot: next, generation: held.generation });
        await cleanUp.oldChanges(held.generation, next.version);
        return next;
      }
      const snapshot = { ...next, stamp: randomUUID(), changeId: null };
      this.host.checkDisk?.(elementsOf(snapshot) * ELEMENT_DISK_BYTES);
      // A request (which has a signal) must meet its deadline, so the server deletes the old generation in the
      // background. A command waits for the deletion and shows its progress.
      const progress = signal ? undefined : this.options.progress;
      await this.swap(snapshot, { onlyOver: held.snapshot, progress, beforeCommit });
      const cleared = cleanUp.unusedGenerations(undefined, progress);
      if (!signal) await cleared;
      return snapshot;
    });
  }

  close(): Promise<void> {
    const leave = () => {
      this.closed = true;
      return this.host.leave?.();
    };
    return this.link.close(() => this.diskCopy?.finish(), leave);
  }

  // Closing the store makes background work fail, and those failures are not worth reporting.
  private readonly report: ReportIncident = (incident) => {
    if (!this.closed) (this.options.onIncident ?? warnOfIncident)(incident);
  };

  private queueWrite<Outcome>(write: () => Promise<Outcome>): Promise<Outcome> {
    return this.writes.run(() => write().finally(() => this.replica.expect(null)));
  }

  private async findHead(): Promise<DatasetHead | null> {
    if (!this.link.isOpen) {
      if (this.host.isEmpty?.()) return null;
      const head = this.diskCopy?.currentHead();
      if (head) return head;
    }
    const node = await readDatasetNode((await this.link.open()).connection.latest, 'dataset');
    return node?.stamp ? headOf(node) : null;
  }

  private async tryInTransaction(
    connection: Neo4jConnection,
    change: Change,
    signal?: AbortSignal,
    beforeCommit?: () => void,
  ): Promise<TriedChange> {
    const { transactionRows } = this.options;
    const room = transactionRows ? transactionRows * ELEMENT_BYTES : connection.room.changeBytes;
    const changeId = randomBytes(6).toString('hex');
    let planned: TriedChange | undefined;
    try {
      return await connection.write(async (run) => {
        const node = await lockDatasetNode(run);
        if (!node.stamp) throw nothingStored();
        const held = await this.replica.reach(connection, node);
        const plan = await planChange(held.snapshot, change);
        planned = { held, next: plan && { ...plan.next, changeId }, isWritten: false };
        if (!plan) return planned;
        const bytes = await transactionBytes(run, held, plan, room);
        if (bytes > room) return planned;
        // `bytes` estimates the transaction's memory. On disk the transaction needs less than half of that.
        this.host.checkDisk?.(bytes / 2);
        this.replica.expect(planned.next);
        await writeChange(run, held, plan, changeId);
        beforeCommit?.();
        return { ...planned, isWritten: true };
      }, signal);
    } catch (cause) {
      if (!planned || !isOutOfMemory(cause)) throw cause;
      const message = 'A change did not fit one transaction, so the whole dataset is written anew.';
      this.report({ kind: 'change_too_large', message, cause });
      return planned;
    }
  }

  /** Replaces the database by the offline importer. Returns false, with nothing changed, if the host cannot. */
  private async bulkLoad(snapshot: Snapshot, options: ReplaceOptions): Promise<boolean> {
    const { progress, signal, whileServing, onlyOver, beforeCommit } = options;
    const beforeSwap = async () => {
      const served = whileServing && (await this.current());
      if (served) checkUnchanged(served, onlyOver);
      beforeCommit?.();
      if (served) await this.fallback.begin(served);
    };
    const write = (folder: string) => writeImporterFiles(folder, snapshot, progress);
    if (!(await this.host.bulkLoad?.(write, { progress, signal, beforeSwap }))) return false;
    this.diskCopy?.delete();
    await this.link.disconnect();
    await this.link.open();
    await this.replica.adopt({ snapshot, generation: IMPORTER_GENERATION });
    return true;
  }

  private async swap(snapshot: Snapshot, options: ReplaceOptions): Promise<void> {
    const { cleanUp } = await this.link.open();
    const giveUp = (generation: number) => cleanUp.unusedGenerations(generation);
    this.replica.expect(snapshot);
    const generation = await this.link.watchWrite((connection) =>
      writeGeneration(connection, snapshot, options, giveUp),
    );
    await this.replica.adopt({ snapshot, generation });
  }
}
