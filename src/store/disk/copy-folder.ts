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
 * This folder holds the disk copy, a cache file of the dataset. Processes share the folder without a lock: a file is
 * written under a temporary name and renamed when complete, and deleting the copy deletes the temporary files first.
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
   * Writes the snapshot to a temporary file and renames it into place. Returns false if `isWanted` returns false, or if
   * another process deleted the temporary file. `isWanted` is asked only once that file exists, so that an erased user
   * never stays on disk: `isWanted` sees an earlier erasure, and a later erasure deletes the file.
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
    // "passes" and "seal" are files of earlier releases. They are deleted too, because "passes" holds data about users.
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
