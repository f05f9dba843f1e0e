import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIfThere, removeFolder, writePrivately } from './files';
import { type HomePaths, pathsIn } from './home';

export const USERNAME = 'neo4j';
export const DATABASE = 'neo4j';
export const DATABASES = ['system', DATABASE];

const storeOf = (paths: HomePaths, database: string) => join(paths.data, 'databases', database);

// Neo4j cannot recover a store whose creation was interrupted. This marker file stays in a new store until Neo4j first
// answers, so a marked store holds no data and can be created again.
const unfinishedMark = (paths: HomePaths, database: string) =>
  join(storeOf(paths, database), 'proxi-unfinished');

function isCreated(paths: HomePaths, database: string): boolean {
  const store = storeOf(paths, database);
  return existsSync(store) && readdirSync(store).length > 0 && !existsSync(unfinishedMark(paths, database));
}

/** Tells whether the home holds a Neo4j database, without creating any file. */
export function homeHasDatabase(home: string): boolean {
  const paths = pathsIn(home);
  return existsSync(paths.newData) || isCreated(paths, DATABASE);
}

/** Identifies the database's files. The identity changes when they are replaced, even by a copy of themselves. */
export function storeIdentity(paths: HomePaths): string | null {
  const stats = statSync(join(storeOf(paths, DATABASE), 'neostore'), { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino}-${stats.birthtimeNs}` : null;
}

/** Replaces the data of a stopped server. The first rename commits the swap, and any later start completes it. */
export function swapIn(paths: HomePaths, staged: string): void {
  finishSwap(paths);
  renameSync(staged, paths.newData);
  finishSwap(paths);
}

function finishSwap(paths: HomePaths): void {
  if (existsSync(paths.newData)) {
    if (existsSync(paths.data)) renameSync(paths.data, paths.oldData);
    renameSync(paths.newData, paths.data);
  }
  removeFolder(paths.oldData);
}

export const readPassword = (paths: HomePaths) => readIfThere(paths.password).trim();

/** Prepares a stopped server's data for a start, by completing or undoing any interrupted work. */
export function prepareData(paths: HomePaths): void {
  finishSwap(paths);
  if (!readPassword(paths)) {
    // The password file is missing, so a new password is set by recreating Neo4j's system database. Nothing else is
    // lost, because Proxi keeps no data there.
    resetDatabase(paths, 'system');
    writePrivately(paths.password, randomBytes(24).toString('hex'));
  }
  for (const database of DATABASES) if (!isCreated(paths, database)) resetDatabase(paths, database);
  writePrivately(join(paths.data, 'dbms', 'auth.ini'), initialUser(readPassword(paths)));
}

export function markCreated(paths: HomePaths): void {
  for (const database of DATABASES) rmSync(unfinishedMark(paths, database), { force: true });
}

function resetDatabase(paths: HomePaths, database: string): void {
  const [store, mark] = [storeOf(paths, database), unfinishedMark(paths, database)];
  mkdirSync(store, { recursive: true });
  writeFileSync(mark, '');
  removeFolder(join(paths.transactions, database));
  for (const name of readdirSync(store)) if (join(store, name) !== mark) removeFolder(join(store, name));
}

/**
 * Returns the line that `neo4j-admin dbms set-initial-password` would write. That command would start a JVM, and show
 * the password in the list of processes.
 */
function initialUser(password: string): string {
  const rounds = 1024;
  const salt = randomBytes(32);
  let hash = Buffer.concat([salt, Buffer.from(password)]);
  for (let round = 0; round < rounds; round++) hash = createHash('sha256').update(hash).digest();
  return `${USERNAME}:SHA-256,${hash.toString('hex')},${salt.toString('hex')},${rounds}:\n`;
}
