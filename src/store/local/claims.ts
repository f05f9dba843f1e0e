import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startOf } from './processes';

/**
 * A role says what a process does in a data folder. A Proxi process uses Neo4j (`user`), holds the lock (`lock`) or
 * loads data in bulk (`loader`). A JVM is the running Neo4j (`server`), a Neo4j that is shutting down (`stopping`) or
 * the offline importer (`importer`).
 */
export type ClaimRole = 'user' | 'lock' | 'loader' | 'server' | 'stopping' | 'importer';

export interface Claim {
  readonly pid: number;
  readonly start: string | null;
  readonly path: string;
}

export const isLive = ({ pid, start }: Claim) => start !== null && startOf(pid) === start;
export const releaseClaim = (claim: Claim) => rmSync(claim.path, { force: true });

/**
 * A claim is an empty file whose name records that a process has a role in a folder. An empty file cannot be half
 * written. A claim counts only while its process runs, so it needs no expiry time, even after kill -9. The name
 * includes the folder's inode, so claims do not count in a copy of the folder.
 */
export class Claims {
  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  /**
   * Identifies the folder by device and inode. The id is not cached, because the folder may be replaced while in use.
   */
  private get folderId(): string {
    const stats = statSync(this.folder, { bigint: true, throwIfNoEntry: false });
    return `${stats?.dev}x${stats?.ino}`;
  }

  /** Records a claim, and deletes those that ended processes have left for the same role. */
  add(role: ClaimRole, pid = process.pid): Claim {
    for (const claim of this.list(role)) if (!this.counts(claim)) releaseClaim(claim);
    const start = startOf(pid);
    const path = this.newPath(role, pid, start);
    writeFileSync(path, '');
    return { pid, start, path };
  }

  changeRole(claim: Claim, role: ClaimRole): void {
    renameSync(claim.path, this.newPath(role, claim.pid, claim.start));
  }

  /** Lists the claims of a role whose processes are still running. */
  live(role: ClaimRole): Claim[] {
    return this.list(role).filter((claim) => this.counts(claim));
  }

  /**
   * Tries to take the lock. Each process creates its own lock file and then looks for others, so two processes may both
   * fail but can never both succeed.
   */
  tryLock(): Claim | null {
    if (this.live('lock').length > 0) return null;
    const lock = this.add('lock');
    if (this.live('lock').length === 1) return lock;
    releaseClaim(lock);
    return null;
  }

  async whileLocked<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      signal.throwIfAborted();
      const lock = this.tryLock();
      if (lock) return work().finally(() => releaseClaim(lock));
      await sleep(randomInt(20, 100));
    }
  }

  private list(wanted: ClaimRole): Claim[] {
    return (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap((name) => {
      const [role, pid, start] = name.split('-');
      return role === wanted ? { pid: Number(pid), start, path: join(this.folder, name) } : [];
    });
  }

  private counts(claim: Claim): boolean {
    return basename(claim.path).includes(`-${this.folderId}-`) && isLive(claim);
  }

  private newPath(role: ClaimRole, pid: number, start: string | null): string {
    return join(this.folder, [role, pid, start, this.folderId, randomBytes(4).toString('hex')].join('-'));
  }
}
