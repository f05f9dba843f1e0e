import { randomBytes } from 'node:crypto';
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { ProxiError } from '../../model/errors';
import { Claims } from '../../store/local/claims';
import { PUBLISHED_NAMES, type PublishedName } from '../tables';
import { type Publisher, WAITING_FOR_TURN } from '../target';

// A file system can replace only one name at a time, but all the tables must change together. So each table's name is
// a fixed link that leads through the link `current`, and one rename points `current` at a finished publication:
//
//   users.parquet -> .proxi-publications/current/users.parquet
//   .proxi-publications/current -> publication-3f9c0a1b2d4e

const INNER = '.proxi-publications';
const CURRENT = 'current';
const DRAFT_NAME = /^publication-[\da-f]{12}$/;
/**
 * Each unfinished publication folder holds a symbolic link to itself, named `next`. Renaming that link to `current`
 * makes the finished publication visible in one step.
 */
const NEXT = 'next';

export const parquetFileOf = (table: PublishedName): string => `${table}.parquet`;

const entryAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });
const linkAt = (path: string) => (entryAt(path)?.isSymbolicLink() ? readlinkSync(path) : null);

const onWindows = () => process.platform === 'win32';

/** The file is opened for writing, because Windows refuses to flush a read-only handle. */
async function flush(path: string, flags = 'r+'): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

/** Windows cannot flush a folder, and neither can some network file systems, which answer EINVAL or ENOTSUP. */
async function flushFolder(path: string): Promise<void> {
  if (onWindows()) return;
  await flush(path, 'r').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EINVAL' && error.code !== 'ENOTSUP') throw error;
  });
}

/** Replaces all the published Parquet files in a folder at once, and leaves the folder's other files alone. */
export class PublicationFolder {
  private readonly inner: string;

  constructor(private readonly folder: string) {
    this.inner = join(folder, INNER);
  }

  /** Fails if anything that Proxi did not make has the name of one of its files. */
  check(): void {
    const foreign = PUBLISHED_NAMES.map(parquetFileOf).filter((file) => {
      const path = join(this.folder, file);
      return entryAt(path) && linkAt(path) !== join(INNER, CURRENT, file);
    });
    if (entryAt(join(this.inner, CURRENT)) && !DRAFT_NAME.test(this.current() ?? ''))
      foreign.push(join(INNER, CURRENT));
    if (foreign.length === 0) return;
    throw new ProxiError(
      'STORE_REFUSED',
      `${this.folder} holds ${foreign.join(', ')}, which Proxi did not make. Nothing was changed. Choose another folder.`,
    );
  }

  /** `write` must fill the draft folder that it is given with one Parquet file for each table. */
  async replace<Result>(
    write: (draft: string) => Promise<Result>,
    { signal, notify }: Publisher,
  ): Promise<Result> {
    this.check();
    const claims = new Claims(join(this.inner, 'claims'));
    if (claims.live('lock').length > 0) notify(WAITING_FOR_TURN);
    return claims.whileLocked(signal, async () => {
      // Replaced publications are deleted only when the next one starts, so that their readers have time to finish.
      for (const name of readdirSync(this.inner))
        if (DRAFT_NAME.test(name) && name !== this.current())
          rmSync(join(this.inner, name), { recursive: true });
      const name = `publication-${randomBytes(6).toString('hex')}`;
      const draft = join(this.inner, name);
      mkdirSync(draft);
      try {
        this.linkDraft(name);
        const result = await write(draft);
        for (const table of PUBLISHED_NAMES) await flush(join(draft, parquetFileOf(table)));
        await flushFolder(draft);
        signal.throwIfAborted();
        this.linkTables();
        // Windows cannot rename over a link to a folder, so there the tables are missing for an instant.
        if (onWindows() && this.current()) unlinkSync(join(this.inner, CURRENT));
        renameSync(join(draft, NEXT), join(this.inner, CURRENT));
        await flushFolder(this.inner);
        return result;
      } finally {
        if (this.current() !== name) rmSync(draft, { recursive: true, force: true });
      }
    });
  }

  private current(): string | null {
    return linkAt(join(this.inner, CURRENT));
  }

  private linkDraft(name: string): void {
    try {
      symlinkSync(name, join(this.inner, name, NEXT), 'dir');
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const message = `Replacing all files at once needs symbolic links, and ${this.folder} allows none (${code}). Choose a folder on another disk, or publish to PostgreSQL.`;
      throw new ProxiError('SETUP', message, { cause: error });
    }
  }

  /**
   * Creates each table's missing link, such as users.parquet. A link may be made before its target exists, because
   * readers see a dangling link as a missing file.
   */
  private linkTables(): void {
    this.check();
    for (const file of PUBLISHED_NAMES.map(parquetFileOf)) {
      const path = join(this.folder, file);
      if (!entryAt(path)) symlinkSync(join(INNER, CURRENT, file), path, 'file');
    }
  }
}
