import type { Progress } from '../../model/progress';
import { byUsualTime, watchStage } from '../../runtime/stages';
import type { Neo4jConnection } from './connection';
import { countUnaccounted, type DatasetNode, FORMAT_WITHOUT_VALUES, readDatasetNode } from './dataset-node';
import { neo4jRefusal } from './driver-errors';
import { ensureIndexes } from './indexes';
import { readMemoryLimit } from './memory-limit';
import { roomWithin } from './transaction-size';

// Neo4j 5.23 introduced `CALL (variable) { … }`, and the older form is deprecated.
const OLDEST_NEO4J = [5, 23];
const USUAL_MS = 3000;

/**
 * Prepares a database for Proxi, and tells whether it may need a clean-up. Nothing is written to a database that is
 * ready, that holds another program's data, or that a newer Proxi wrote.
 */
export async function setUp(
  connection: Neo4jConnection,
  progress?: Progress,
): Promise<{ hasLeftovers: boolean; areIndexesUnchecked: boolean }> {
  const node = await watchStage(progress, 'Opening the database', byUsualTime(USUAL_MS), async () => {
    refuseOldNeo4j(await connection.agent());
    connection.room = roomWithin(await readMemoryLimit(connection.latest));
    const node = await readDatasetNode(connection.latest, 'dataset');
    await refuseForeignNodes(connection, node);
    return node;
  });
  // Indexes are not built on a full disk. A stored dataset can be read without them, and the next write builds them.
  const areIndexesUnchecked = !!node?.stamp && connection.isDiskFull();
  if (!areIndexesUnchecked) await ensureIndexes(connection, progress);

  if (!node) await connection.write((run) => run('create-dataset', { format: FORMAT_WITHOUT_VALUES }));
  return { hasLeftovers: Boolean(node?.importing ?? node?.leftovers?.length), areIndexesUnchecked };
}

export function refuseOldNeo4j(agent: string): void {
  const version = /^Neo4j\/(\d+)\.(\d+)/.exec(agent)?.slice(1).map(Number);
  if (!version || (version[0] - OLDEST_NEO4J[0] || version[1] - OLDEST_NEO4J[1]) >= 0) return;
  throw neo4jRefusal(
    `This is Neo4j ${version.join('.')}, and Proxi needs ${OLDEST_NEO4J.join('.')} or later. Upgrade Neo4j.`,
  );
}

async function refuseForeignNodes(connection: Neo4jConnection, node: DatasetNode | null): Promise<void> {
  if ((await countUnaccounted(connection.latest, node)).nodes === 0) return;
  // Another Proxi may have set the database up since the Dataset node was read.
  const inUse = (node ?? (await readDatasetNode(connection.latest, 'dataset'))) !== null;
  const find = async () =>
    (await connection.latest<{ id: string; labels: string[] }>('foreign-node', { inUse })).at(0);
  // A node that another Proxi process is deleting can briefly look like another program's, so the database is refused
  // only if the same node is found twice in a row.
  let [before, foreign] = ['', await find()];
  while (foreign && foreign.id !== before) [before, foreign] = [foreign.id, await find()];
  if (!foreign) return;
  throw neo4jRefusal(
    `This Neo4j database holds nodes that are not Proxi's, such as (${foreign.labels.map((label) => `:${label}`).join('')}). ` +
      'Give Proxi an empty database, with NEO4J_URI or NEO4J_DATABASE.',
  );
}
