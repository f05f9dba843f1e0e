import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statfsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Progress } from '../../model/progress';
import { duringStage } from '../../runtime/stages';
import { readIfThere, writePrivately } from '../local/files';
import { type Snapshot, type VersionName, versionKey } from '../snapshot';
import { buildId } from './build-id';
import { bytesNeededFor, readCopyFile, readCopyLabel, type CopyLabel, writeCopyFile } from './copy-file';

/**
 * This folder holds a home's disk copy. Processes share it without a lock, because a file gets its final name only when
 * it is whole, and a process that deletes the copy deletes the drafts first.
 */
export class CopyFolder {
  readonly path: string;
  private readonly file: string;
  private readonly positionFile: string;

  constructor(
    home: string,
    private readonly progress?: Progress,
    private readonly spareBytes = 256e6,
  ) {
    this.path = resolve(home, 'snapshot');
    this.file = join(this.path, 'dataset');
    this.positionFile = join(this.path, 'log-position');
    // The build id is computed now, because the code on disk may be rebuilt while this process runs.
    buildId();
  }

  /** Returns the copy's label, or null if there is no copy or another build wrote it. */
  label(): CopyLabel | null {
    return existsSync(this.file) ? readCopyLabel(this.file) : null;
  }

  async read(): Promise<Snapshot | null> {
    if (!existsSync(this.file)) return null;
    return duringStage(this.progress, 'Loading the disk copy', (onShare) => readCopyFile(this.file, onShare));
  }

  /**
   * Returns false if `isWanted` declines, or if another process deleted the draft. `isWanted` is called after the draft
   * is created. A user removed before that call makes it decline, and a user removed later causes the draft's deletion.
   */
  async write(snapshot: Snapshot, isWanted: () => Promise<boolean>): Promise<boolean> {
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    this.deleteDrafts();
    this.checkRoomFor(snapshot);
    const draft = `${this.file}.${randomBytes(6).toString('hex')}.draft`;
    const file = await open(draft, 'wx', 0o600);
    try {
      try {
        if (!(await isWanted())) return false;
        await duringStage(this.progress, 'Saving the disk copy', (onShare) =>
          writeCopyFile(file, snapshot, onShare),
        );
      } finally {
        await file.close();
      }
      renameSync(draft, this.file);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT' && !existsSync(draft)) return false;
      throw error;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  delete(): void {
    if (!existsSync(this.path)) return;
    this.deleteDrafts();
    // Earlier releases also wrote the files "passes", which holds results about every user, and "seal".
    for (const name of ['dataset', 'passes', 'seal']) rmSync(join(this.path, name), { force: true });
  }

  /** Records that Neo4j holds this version while its log is at this position. */
  saveLogPosition(logPosition: string, version: VersionName): void {
    writePrivately(this.positionFile, positionText(logPosition, version));
  }

  hasLogPosition(logPosition: string, version: VersionName): boolean {
    return readIfThere(this.positionFile) === positionText(logPosition, version);
  }

  /** Neo4j may share this disk, and a mere cache must not take the last of its space. */
  private checkRoomFor(snapshot: Snapshot): void {
    const { bavail, bsize } = statfsSync(this.path);
    if (bavail * bsize < bytesNeededFor(snapshot) + this.spareBytes)
      throw new Error(`The disk has only ${Math.floor((bavail * bsize) / 1e6)} MB free.`);
  }

  private deleteDrafts(): void {
    for (const name of readdirSync(this.path))
      if (/^(dataset|passes)\..*\.draft$/.test(name)) rmSync(join(this.path, name), { force: true });
  }
}

const positionText = (logPosition: string, version: VersionName) => `${logPosition} ${versionKey(version)}\n`;
