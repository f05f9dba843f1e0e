import { existsSync } from 'node:fs';
import { lstat, mkdir, mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startOf } from '../../store/local/processes';

/**
 * An upload folder's name holds its server's process id and start time, so that a dead server's folders can
 * be found.
 */
const FOLDER_NAME = /^proxi-upload-(\d+)-(\w+)-\w+$/;

export const pathsIn = (root: string) => ({
  root,
  /** The importer reads this folder as the dataset. */
  files: join(root, 'files'),
  /** The uploaded dataset.json is kept outside `files`, so that the importer sees only a validated copy. */
  settings: join(root, 'dataset.json'),
  arriving: join(root, 'arriving'),
  unpacked: join(root, 'unpacked'),
  /** The reader process writes its temporary files here. */
  work: join(root, 'work'),
  badRows: join(root, 'work', 'bad-rows.csv'),
});

export type UploadPaths = ReturnType<typeof pathsIn>;

export const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });

/** Creates an upload's folder, which only the server's user can open. */
export async function makeUploadFolder(): Promise<UploadPaths> {
  const prefix = `proxi-upload-${process.pid}-${startOf(process.pid)}-`;
  const paths = pathsIn(await mkdtemp(join(await realpath(tmpdir()), prefix)));
  await mkdir(paths.files);
  return paths;
}

/** Returns a file's status, or null if the file has just been removed. */
const statsOf = (path: string) => lstat(path).catch(unlessGone(null));

const unlessGone =
  <Fallback>(fallback: Fallback) =>
  (error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    return fallback;
  };

/** Removes the upload folders that killed servers of the same user have left behind. */
export async function removeLeftovers(): Promise<void> {
  if (!existsSync(tmpdir())) return;
  for (const name of await readdir(tmpdir())) {
    const [, pid, start] = FOLDER_NAME.exec(name) ?? [];
    if (pid === undefined || startOf(Number(pid)) === start) continue;
    const stats = await statsOf(join(tmpdir(), name));
    if (stats && stats.uid === (process.getuid?.() ?? stats.uid)) await remove(join(tmpdir(), name));
  }
}

/** Returns the size of a folder, and tolerates files that disappear while it is measured. */
export async function bytesUnder(path: string): Promise<number> {
  const stats = await statsOf(path);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const names = await readdir(path).catch(unlessGone([]));
  const sizes = await Promise.all(names.map((name) => bytesUnder(join(path, name))));
  return sizes.reduce((sum, bytes) => sum + bytes, 0);
}
