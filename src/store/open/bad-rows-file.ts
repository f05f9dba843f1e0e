import { chmodSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ProxiError } from '../../model/errors';
import type { DatasetOptions } from './opener';

const pathIn = (home: string) => join(home, 'bad-rows.csv');

/** Returns the file that takes skipped rows, or undefined if bad rows are to stop the import. */
export function badRowsFile({ home, skipBadRows }: DatasetOptions): string | undefined {
  if (!skipBadRows) return undefined;
  mkdirSync(home, { recursive: true });
  return pathIn(home);
}

/** Makes bad-rows.csv private to its owner, because earlier releases let everyone on the machine read it. */
export function protectBadRows(home: string): void {
  const stats = statSync(pathIn(home), { throwIfNoEntry: false });
  if (stats && stats.uid === process.getuid?.() && stats.mode & 0o077) chmodSync(pathIn(home), 0o600);
}

/**
 * Deletes bad-rows.csv when a user is erased, because a malformed row may hold that user's data and cannot be
 * attributed.
 */
export function deleteBadRows(home: string): void {
  try {
    rmSync(pathIn(home), { force: true });
  } catch (cause) {
    throw new ProxiError(
      'STORE_REFUSED',
      "Nothing was removed, because bad-rows.csv in Proxi's home may hold the user's rows and cannot be deleted. Delete it, and try again.",
      { cause },
    );
  }
}
