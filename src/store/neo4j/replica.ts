import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Progress } from '../../model/progress';
import { OneAtATime } from '../../runtime/turns';
import { countEveryone, type Snapshot, snapshotOf, versionKey } from '../snapshot';
import { replayChanges } from './change-log';
import type { Neo4jConnection } from './connection';
import { describeSnapshot, type StoredDescription, headOf, matchesItsTotals } from './dataset-node';
import { COMMIT_POLL_MS, DescriptionReader } from './description-reader';
import { neo4jRefusal } from './driver-errors';
import type { ReportIncident } from './incidents';
import { readContents } from './read-contents';
import type { DiskCopy } from '../disk/disk-copy';
import { isVersionOf, type StoredVersion } from './version-probe';

const LOAD_ATTEMPTS = 5;
// Reading the change log can fail for a moment, while a commit is only partly visible or a new cluster leader lags.
// Trying again costs far less than loading the whole dataset.
const CATCH_UP_ATTEMPTS = 3;
// Replaying more changes than this onto the copy on disk would take longer than a load.
const MOST_CHANGES_BEHIND = 2000;

export interface HeldDataset {
  snapshot: Snapshot;
  generation: number;
}

/** The replica is this process's copy of the stored dataset, which it keeps current from the change log. */
export class Replica {
  held: HeldDataset | null = null;
  /**
   * This is the version that this process is committing. A request may see that version in Neo4j before the commit
   * returns, and can then use this snapshot without loading anything.
   */
  private beingWritten: Snapshot | null = null;
  private readonly descriptions: DescriptionReader;
  private readonly updates = new OneAtATime();
  /** Each call of `reach` that finds the dataset in memory out of date takes the next number from this counter. */
  private asked = 0;
  /**
   * Calls of `reach` numbered up to this one began before the last update from Neo4j, so they need no update of their
   * own.
   */
  private answered = 0;
  private fromDisk?: Promise<Snapshot | null>;

  constructor(
    private readonly report: ReportIncident,
    private readonly progress?: Progress,
    private readonly diskCopy?: DiskCopy,
  ) {
    this.descriptions = new DescriptionReader(report, progress);
  }

  /** Starts reading the disk copy, whatever its version, so that the reading overlaps with Neo4j's start. */
  readAhead(): Promise<Snapshot | null> {
    return (this.fromDisk ??= this.diskCopy?.read() ?? Promise.resolve(null));
  }

  /**
   * Brings the dataset in memory to the version `stored`, or to one that Neo4j held after this call began. A higher
   * version number in memory does not prove that it is current, because Neo4j may have been restored from a backup.
   */
  reach(connection: Neo4jConnection, stored: StoredVersion): Promise<HeldDataset> {
    const same = () =>
      this.held?.generation === stored.generation && isVersionOf(this.held.snapshot, stored)
        ? this.held
        : null;
    const held = same() ?? this.ownWriteOf(stored);
    if (held) return Promise.resolve(held);
    if (stored.stamp === null) this.diskCopy?.delete();
    const call = ++this.asked;
    return this.updates.run(async () => {
      const enough = call <= this.answered ? this.held : same();
      if (enough) return enough;
      const { asked } = this;
      const reached =
        (this.held && (await this.catchUp(connection, this.held))) ?? (await this.reload(connection));
      this.hold(reached);
      this.answered = asked;
      return reached;
    });
  }

  /** Announces the version that this process is about to commit. Null withdraws it. */
  expect(snapshot: Snapshot | null): void {
    this.beingWritten = snapshot;
  }

  /** Holds a version that this process has just stored, which saves reading it back. */
  adopt(held: HeldDataset): Promise<void> {
    return this.updates.run(() => {
      const { stamp, version } = held.snapshot;
      const isBehind = this.held?.snapshot.stamp !== stamp || this.held.snapshot.version < version;
      if (isBehind) {
        this.hold(held);
        this.answered = 0;
      }
      return Promise.resolve();
    });
  }

  private ownWriteOf(stored: StoredVersion): HeldDataset | null {
    const [snapshot, { generation }] = [this.beingWritten, stored];
    return snapshot && generation !== null && isVersionOf(snapshot, stored) ? { snapshot, generation } : null;
  }

  private hold(held: HeldDataset | null): void {
    this.held = held;
    if (held) this.fromDisk = undefined;
    this.diskCopy?.follow(held?.snapshot ?? null);
  }

  private async reload(connection: Neo4jConnection): Promise<HeldDataset> {
    const saved = this.diskCopy?.savedHead();
    // The change log has failed to update the dataset in memory, so it would also fail for a disk copy of the same
    // import (the same `stamp`). Only a disk copy of another import is worth trying.
    const candidate = saved && saved.stamp !== this.held?.snapshot.stamp ? saved : undefined;
    const node = await this.descriptions.read(connection, candidate);
    const mayResume = candidate?.stamp === node.stamp;
    // The old dataset is released first, so that two datasets need not fit in memory.
    this.hold(null);
    const resumed = mayResume && (await this.resume(connection, node));
    this.fromDisk = undefined;
    if (resumed) return resumed;
    this.diskCopy?.delete();
    return this.load(connection);
  }

  /** Catches the disk copy up with Neo4j, or returns null if the change log does not allow that. */
  private async resume(connection: Neo4jConnection, node: StoredDescription): Promise<HeldDataset | null> {
    const snapshot = await this.readAhead();
    if (!snapshot || node.version - snapshot.version > MOST_CHANGES_BEHIND) return null;
    // The disk copy is rejected if Neo4j's node and relationship counts differ from the recorded totals, as after an
    // edit by hand. A concurrent change also makes them differ, so the version must have stayed the same.
    if (
      !(await matchesItsTotals(connection.latest, node)) &&
      versionKey(await this.descriptions.read(connection)) === versionKey(node)
    )
      return null;
    return this.catchUp(connection, { snapshot, generation: node.generation });
  }

  /** Replays the change log onto `held`, or returns null if the log does not lead from there to the stored version. */
  private async catchUp(connection: Neo4jConnection, held: HeldDataset): Promise<HeldDataset | null> {
    const { snapshot: before, generation } = held;
    for (let attempt = 1; ; attempt++) {
      const node = await this.descriptions.read(connection, before);
      if (node.stamp !== before.stamp || node.generation !== generation) return null;
      if (versionKey(node) === versionKey(before)) return held;
      const ownWrite = this.ownWriteOf(node);
      if (ownWrite) return ownWrite;
      const contents = await replayChanges(connection, before, before, node, this.progress);
      if (typeof contents !== 'string')
        return { snapshot: await snapshotOf(headOf(node), contents, before), generation };
      if (attempt === CATCH_UP_ATTEMPTS) {
        if (contents === 'forked') {
          this.report({
            kind: 'history_lost',
            message: `Neo4j has lost version ${before.version} of the dataset, as after a restore. Proxi loads the version ${node.version} that it holds.`,
          });
        }
        return null;
      }
      await sleep(COMMIT_POLL_MS);
    }
  }

  /**
   * Loads the whole dataset without a lock. Changes committed during the load may be read in part, so they are replayed
   * afterwards.
   */
  private async load(connection: Neo4jConnection): Promise<HeldDataset> {
    for (let attempt = 0; attempt < LOAD_ATTEMPTS; attempt++) {
      const first = await this.descriptions.read(connection);
      const read = await readContents(connection, first, this.progress);
      const last = await this.descriptions.read(connection, first);
      if (last.stamp !== first.stamp) continue;
      let contents = await replayChanges(connection, read, first, last);
      if (typeof contents === 'string') continue;
      if (contents !== read)
        contents = { ...contents, followups: await countEveryone(contents.projection, last.userKeys) };
      const snapshot = await snapshotOf(headOf(last), contents);
      if (isDeepStrictEqual({ ...last, ...describeSnapshot(snapshot, last.generation) }, { ...last }))
        return { snapshot, generation: last.generation };
    }
    throw neo4jRefusal(
      'What Neo4j holds does not match its own totals. Something other than Proxi may have edited it; import the dataset again.',
    );
  }
}
