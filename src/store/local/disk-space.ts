import { existsSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { ProxiError } from '../../model/errors';
import type { HomePaths } from './home';

// This much disk is kept free, because Neo4j writes committed transactions to its store files only later, at a
// checkpoint.
const RESERVE_BYTES = 150e6;
const BALLAST_BYTES = 16e6;
const BYTES_TO_START = 2e6;

function freeBytes({ root }: HomePaths): number {
  // The data folder can be deleted while Neo4j runs on with its open files. Free space is then unknown, and no write is
  // refused.
  if (!existsSync(root)) return Infinity;
  const { blocks, bavail, bsize } = statfsSync(root);
  // Some network file systems report no sizes at all.
  return blocks === 0 ? Infinity : bavail * bsize;
}

/** The server shows this error to its clients, so the message names no path. */
function requireFreeBytes(paths: HomePaths, neededBytes: number, purpose: string): void {
  const free = freeBytes(paths);
  if (free >= neededBytes) return;
  throw new ProxiError(
    'STORE_REFUSED',
    `The disk that holds Proxi's home is too full: it has ${Math.floor(free / 1e6)} MB free, and Neo4j needs ${Math.ceil(neededBytes / 1e6)} MB ${purpose}. Free some space, and try again.`,
  );
}

export function checkRoomToWrite(paths: HomePaths, bytes: number): void {
  adjustBallast(paths);
  requireFreeBytes(paths, RESERVE_BYTES + bytes, 'to write safely');
}

export const checkRoomToStart = (paths: HomePaths): void =>
  requireFreeBytes(paths, BYTES_TO_START, 'to start');

/**
 * The ballast is a file that only takes up space. Deleting it on a full disk lets Neo4j start, recover and
 * answer reads. It is written again once the disk has room.
 */
export function adjustBallast(paths: HomePaths): void {
  const free = freeBytes(paths);
  if (free < BALLAST_BYTES) rmSync(paths.ballast, { force: true });
  else if (free > RESERVE_BYTES + BALLAST_BYTES && existsSync(paths.data) && !existsSync(paths.ballast))
    writeFileSync(paths.ballast, Buffer.alloc(BALLAST_BYTES));
}
