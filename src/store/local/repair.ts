import { cpSync, mkdtempSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ProxiError } from '../../model/errors';
import { removeFolder } from './files';
import type { HomePaths } from './home';
import { cutTornLogs, hasMixedLogs } from './transaction-logs';

/** Copies the transaction logs, then cuts off their torn ends, and returns the folder of the copy. */
export function repairLogs(paths: HomePaths): string {
  const copy = mkdtempSync(join(paths.root, 'logs-before-repair-'));
  try {
    cpSync(paths.transactions, copy, { recursive: true });
  } catch (error) {
    removeFolder(copy);
    throw error;
  }
  cutTornLogs(paths);
  return copy;
}

export const describeRepair = (copy: string): string =>
  `Warning: Neo4j's log ended in an unfinished write, as after a full disk, so Proxi removed that write, which was never acknowledged. A copy of the logs is in ${copy}. Delete it once the data looks right.`;

/**
 * Throws if the data folder mixes files of two databases, as when a backup is unpacked over newer data. Neo4j would
 * replay the newer transaction log onto the older database, and destroy it.
 */
export function refuseMixedHome(paths: HomePaths): void {
  if (!hasMixedLogs(paths)) return;
  throw new ProxiError(
    'SETUP',
    `${dirname(paths.root)} mixes the files of two homes, as when a backup is unpacked over a newer home, so Proxi did not start Neo4j on it. Move that folder away, and unpack the backup again where no home is.`,
  );
}
