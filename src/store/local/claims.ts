import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startOf } from './processes';

/** `user`, `lock` and `loader` are held by Proxi processes, the rest by the JVMs that they start. */
export type ClaimRole = 'user' | 'lock' | 'loader' | 'server' | 'stopping' | 'importer';

export interface Claim {
  readonly pid: number;
  readonly start: string | null;
  readonly path: string;
}

export const isLive = ({ pid, start }: Claim) => start !== null && startOf(pid) === start;
export const releaseClaim = (claim: Claim) => rmSync(claim.path, { force: true });

/**
 * Which process does what in a folder, as one empty file a claim. The name says it all, so no claim is
 * ever half written. It counts only while its process lives, so kill -9 leaves nothing to time out and
 * a busy process loses nothing. It names the folder's inode, so it means nothing in a copy.
 */
export class Claims {
  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  /** Read each time, since the folder may be replaced while it is in use. */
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

  /** Each contender claims first and looks second, so two can both fail but never both succeed. */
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
