import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../../model/progress';
import { duringStage } from '../../runtime/stages';
import type { Neo4jConnection } from './connection';

const INDEXES = ['dataset', 'user', 'action', 'event', 'change'];
const POLL_MS = 1000;

interface IndexRow {
  name: string;
  state: string;
  isConstraint: boolean;
}

/**
 * Builds the missing indexes. Neo4j never retries an index whose build failed, as on a full disk, so Proxi retries it.
 */
export async function ensureIndexes(connection: Neo4jConnection, progress?: Progress): Promise<void> {
  const rows = await connection.latest<IndexRow>('index-states');
  for (const { name, isConstraint } of rows.filter(({ state }) => state === 'FAILED'))
    await connection.write((run) => run(isConstraint ? 'drop-constraint' : 'drop-index', { name }));
  const online = rows.filter(({ state }) => state === 'ONLINE').map(({ name }) => name);
  const missing = INDEXES.filter((index) => !online.includes(`proxi_${index}`));
  for (const index of missing) await connection.write((run) => run(`index-${index}`));
  if (missing.length > 0) await awaitIndexes(connection, progress);
}

/** Waits until Neo4j has built its indexes, and meanwhile reports the progress of the slowest. */
function awaitIndexes(connection: Neo4jConnection, progress?: Progress): Promise<void> {
  return duringStage(progress, 'Building indexes', async (onShare) => {
    const built = connection.latest('await-indexes').then(() => true);
    while (!(await Promise.race([built, sleep(POLL_MS, false, { ref: false })]))) {
      const [{ percent }] = await connection.latest<{ percent: number | null }>('indexing-progress');
      onShare((percent ?? 0) / 100);
    }
  });
}
