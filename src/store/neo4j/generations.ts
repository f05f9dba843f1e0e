import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProxiError } from '../../model/errors';
import { byUsualTime, watchStage } from '../../runtime/stages';
import { checkUnchanged } from '../check-unchanged';
import type { Snapshot } from '../snapshot';
import type { ReplaceOptions } from '../store';
import type { Neo4jConnection } from './connection';
import { type DatasetNode, describeSnapshot, lockDatasetNode, updateDatasetNode } from './dataset-node';
import { charactersIn, entityRows, eventRows, followRows, propagationRows, rowCount } from './rows';
import { CHARACTER_BYTES, ELEMENT_BYTES, inFittingSteps } from './transaction-size';

const ABANDONED_AFTER_MS = 120_000;
const USUAL_WAIT_MS = 60_000;
const NO_IMPORT = {
  importing: null,
  importHost: null,
  importPid: null,
  importSeenAt: null,
  importedRows: null,
};

/**
 * Writes a dataset as a new generation, a separately numbered set of nodes beside the present one, and then points the
 * Dataset node at it in one transaction. A reader therefore always finds one whole dataset, even after a crash. On
 * failure, `giveUp` receives the unfinished generation.
 */
export async function writeGeneration(
  connection: Neo4jConnection,
  snapshot: Snapshot,
  { progress, onlyOver, signal, beforeCommit }: ReplaceOptions,
  giveUp: (generation: number) => Promise<void>,
): Promise<number> {
  const generation = await watchStage(progress, 'Waiting to write', byUsualTime(USUAL_WAIT_MS), () =>
    claimGeneration(connection, onlyOver, signal),
  );
  const description = describeSnapshot(snapshot, generation);
  const tables = {
    'put-users': entityRows(snapshot.user),
    'put-actions': entityRows(snapshot.action),
    'create-follows': followRows(snapshot.follows),
    'create-events': eventRows(snapshot.projection),
    'create-propagations': propagationRows(snapshot.projection),
  };

  try {
    let written = 0;
    for (const [query, table] of Object.entries<Iterable<readonly unknown[]>>(tables)) {
      // An event is a node and two relationships.
      const elements = query === 'create-events' ? 3 : 1;
      const bytesOf = (row: readonly unknown[]) =>
        elements * ELEMENT_BYTES + charactersIn(row) * CHARACTER_BYTES;
      await inFittingSteps(table, bytesOf, connection.room.stepBytes, async (rows) => {
        signal?.throwIfAborted();
        await connection.write(async (run) => {
          const node = stillImporting(await lockDatasetNode(run), generation);
          // The driver reruns a transaction if the reply to its commit was lost. The stored row count shows whether
          // this batch is already written.
          if (node.importedRows === written + rows.length) return;
          await run(query, { generation, rows });
          await updateDatasetNode(run, { importSeenAt: Date.now(), importedRows: written + rows.length });
        });
        written += rows.length;
        progress?.('Writing to Neo4j', written, rowCount(description));
      });
    }
    beforeCommit?.();
    await connection.write(async (run) => {
      const node = await lockDatasetNode(run);
      if (node.generation === generation) return;
      stillImporting(node, generation);
      checkUnchanged(node, onlyOver);
      await updateDatasetNode(run, {
        ...description,
        ...NO_IMPORT,
        leftovers: withLeftover(node, node.generation),
      });
    });
  } catch (error) {
    await giveUp(generation);
    throw error;
  }
  return generation;
}

/** Reserves the next generation number. It waits for any other import, because only one may write at a time. */
async function claimGeneration(
  connection: Neo4jConnection,
  onlyOver: ReplaceOptions['onlyOver'],
  signal?: AbortSignal,
): Promise<number> {
  signal?.throwIfAborted();
  const generation = await connection.write(async (run) => {
    const node = await lockDatasetNode(run);
    if (node.importing && !isAbandoned(node)) return null;
    checkUnchanged(node, onlyOver);
    const importing = node.lastGeneration + 1;
    const claim = {
      importing,
      importHost: hostname(),
      importPid: process.pid,
      importSeenAt: Date.now(),
      importedRows: 0,
    };
    await updateDatasetNode(run, {
      ...claim,
      lastGeneration: importing,
      leftovers: withLeftover(node, node.importing),
    });
    return importing;
  });
  return generation ?? sleep(500).then(() => claimGeneration(connection, onlyOver, signal));
}

function stillImporting(node: DatasetNode, generation: number): DatasetNode {
  if (node.importing === generation) return node;
  throw new ProxiError(
    'STORE_REFUSED',
    'This import stalled for so long that it was taken for dead, and stored nothing. Try again.',
  );
}

const withLeftover = ({ leftovers = [] }: DatasetNode, generation: number | null | undefined) =>
  generation ? [...leftovers, generation] : leftovers;

/** Lists the unused generations, after adding the generation of an import that has died or failed. */
export function listLeftovers(connection: Neo4jConnection, givenUp?: number): Promise<number[]> {
  return connection.write(async (run) => {
    const node = await lockDatasetNode(run);
    if (!node.importing || (node.importing !== givenUp && !isAbandoned(node))) return node.leftovers ?? [];
    await updateDatasetNode(run, { ...NO_IMPORT, leftovers: withLeftover(node, node.importing) });
    return withLeftover(node, node.importing);
  });
}

function isAbandoned({ importHost, importPid, importSeenAt }: DatasetNode): boolean {
  if (Date.now() - (importSeenAt ?? 0) > ABANDONED_AFTER_MS) return true;
  if (importHost !== hostname() || !importPid) return false;
  try {
    return !process.kill(importPid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
