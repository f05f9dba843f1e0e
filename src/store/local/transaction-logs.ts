import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { firstPlace } from '../../model/ordering';
import { DATABASE, DATABASES, storeIdentity } from './data-folder';
import type { HomePaths } from './home';

// Neo4j appends each transaction to a numbered log file before it acknowledges it, and notes each checkpoint in a
// second series of files. This module reads those files as far as Proxi needs, in the format that Neo4j 5.26 writes.
const [TRANSACTIONS, CHECKPOINTS] = ['neostore.transaction.db.', 'checkpoint.'];
const HEADER = { bytes: 128, format: 9, previousTransactionAt: 8, storeIdAt: 25, storeIdBytes: 16 };
// An entry begins with a version byte and a type byte. A transaction runs from a start entry to a commit entry.
const ENTRY_VERSION = 20;
const START = Buffer.of(ENTRY_VERSION, 1);
const COMMIT = { opening: Buffer.of(ENTRY_VERSION, 5), bytes: 22, transactionAt: 2 };
const CHECKPOINT_BYTES = 232;
// A log entry ends in a checksum of this size. The checksum may end in zeros, which look like the file's zero padding.
const CHECKSUM_BYTES = 4;
// Neo4j pads a log file with zeros. A window of this many zero bytes must be padding, because no transaction holds so
// many in a row.
const WINDOW_BYTES = 64 << 10;

interface LogFile {
  path: string;
  header: Buffer;
  /** This is the size of the log file without the zeros at its end. */
  length: number;
  /** These are the log file's last bytes before `length`. */
  tail: Buffer;
}

/**
 * Returns a text that changes with every commit to a home's Neo4j, whoever makes it, and with every restore.
 * Neo4j need not be running. The result is null if there is no database, or if a new one is about to be swapped in.
 */
export function logPositionOf(paths: HomePaths): string | null {
  const [newest, store] = [logFiles(paths, DATABASE, TRANSACTIONS).at(-1), storeIdentity(paths)];
  if (existsSync(paths.newData) || !newest || !store) return null;
  const { header, length, tail } = readLogFile(newest);
  return `${store}-${length}-${createHash('sha256').update(header).update(tail).digest('hex')}`;
}

/** Tells whether a log ends in the middle of an entry, as it does after a write that met a full disk. */
export const hasTornLog = (paths: HomePaths): boolean =>
  newestLogs(paths, TRANSACTIONS).some(endsInMidTransaction) ||
  newestLogs(paths, CHECKPOINTS).some(endsInMidCheckpoint);

/** Cuts the unfinished entry off each torn log. Neo4j has acknowledged nothing that it did not finish writing. */
export function cutTornLogs(paths: HomePaths): void {
  for (const log of newestLogs(paths, TRANSACTIONS).filter(endsInMidTransaction))
    truncateSync(log.path, endOfLastTransaction(log));
  for (const log of newestLogs(paths, CHECKPOINTS).filter(endsInMidCheckpoint))
    truncateSync(log.path, log.length - ((log.length - HEADER.bytes) % CHECKPOINT_BYTES));
}

/** Tells whether the logs come from different databases, or from different histories of one database. */
export function hasMixedLogs(paths: HomePaths): boolean {
  const [transactions, checkpoints] = [TRANSACTIONS, CHECKPOINTS].map((series) =>
    logFiles(paths, DATABASE, series).map(readLogFile).filter(hasHeader),
  );
  const storeIds = [...transactions, ...checkpoints].map(({ header }) =>
    header.toString('hex', HEADER.storeIdAt, HEADER.storeIdAt + HEADER.storeIdBytes),
  );
  if (new Set(storeIds).size > 1) return true;
  return transactions.slice(1).some((next, at) => {
    const last = lastTransactionIn(transactions[at]);
    return last !== null && last !== transactionBefore(next);
  });
}

const hasHeader = ({ header }: LogFile) => header[0] === HEADER.format;

const transactionBefore = ({ header }: LogFile) => header.readBigInt64BE(HEADER.previousTransactionAt);

/** Returns the id of the last transaction committed by the end of this log, or null if the log ends in mid-entry. */
function lastTransactionIn(log: LogFile): bigint | null {
  if (log.length <= HEADER.bytes) return transactionBefore(log);
  for (let zeros = 0; zeros <= CHECKSUM_BYTES; zeros++) {
    const entry = Buffer.concat([log.tail.subarray(zeros - COMMIT.bytes)], COMMIT.bytes);
    const transaction = committedIn(entry, log);
    if (transaction !== null) return transaction;
  }
  return null;
}

/** Returns the transaction's id if these bytes are a commit entry that this log could hold, and otherwise null. */
function committedIn(entry: Buffer, log: LogFile): bigint | null {
  if (entry.length < COMMIT.bytes || entry.indexOf(COMMIT.opening) !== 0) return null;
  const transaction = entry.readBigInt64LE(COMMIT.transactionAt);
  const place = transaction - transactionBefore(log);
  return place >= 0 && place <= log.length ? transaction : null;
}

function endOfLastTransaction(log: LogFile): number {
  const bytes = readFileSync(log.path);
  // A transaction log in an unknown format is treated as complete, so that nothing is cut from it.
  if (bytes[HEADER.bytes] !== ENTRY_VERSION) return bytes.length;
  for (let at = bytes.length; (at = bytes.lastIndexOf(COMMIT.opening, at - 1)) >= HEADER.bytes;) {
    const end = at + COMMIT.bytes;
    // User data can look like a commit entry by chance. A real one is followed by the next transaction's start entry or
    // by the file's zero padding.
    const isFollowedRightly = START.every(
      (byte, place) => !bytes[end + place] || bytes[end + place] === byte,
    );
    if (isFollowedRightly && committedIn(bytes.subarray(at, end), log) !== null) return end;
  }
  return HEADER.bytes;
}

const endsInMidTransaction = (log: LogFile) => hasHeader(log) && lastTransactionIn(log) === null;

function endsInMidCheckpoint({ length }: LogFile): boolean {
  const written = Math.max(0, length - HEADER.bytes) % CHECKPOINT_BYTES;
  return written > 0 && written < CHECKPOINT_BYTES - CHECKSUM_BYTES;
}

const newestLogs = (paths: HomePaths, series: string): LogFile[] =>
  DATABASES.flatMap((database) => logFiles(paths, database, series).slice(-1).map(readLogFile));

/** Lists the paths of one series of files, oldest first. */
function logFiles(paths: HomePaths, database: string, series: string): string[] {
  const folder = join(paths.transactions, database);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.startsWith(series) && /^\d+$/.test(name.slice(series.length)))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(folder, name));
}

function readLogFile(path: string): LogFile {
  const file = openSync(path, 'r');
  try {
    const read = (position: number, count: number) => {
      const bytes = Buffer.alloc(count);
      readSync(file, bytes, 0, count, position);
      return bytes;
    };
    const windowAt = (place: number) => read(place * WINDOW_BYTES, WINDOW_BYTES);
    const zeros = Buffer.alloc(WINDOW_BYTES);
    const windows = Math.max(1, Math.ceil(fstatSync(file).size / WINDOW_BYTES));
    const last = firstPlace(1, windows, (place) => windowAt(place).equals(zeros)) - 1;
    const length = last * WINDOW_BYTES + windowAt(last).findLastIndex((byte) => byte !== 0) + 1;
    const tailBytes = Math.min(length, WINDOW_BYTES);
    return { path, header: read(0, HEADER.bytes), length, tail: read(length - tailBytes, tailBytes) };
  } finally {
    closeSync(file);
  }
}
