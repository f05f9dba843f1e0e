import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../../model/progress';
import { duringStage } from '../../runtime/stages';
import type { Neo4jConnection } from './connection';

const POLL_MS = 1000;

/** Waits until Neo4j has built its indexes, and meanwhile reports the progress of the slowest. */
export function awaitIndexes(connection: Neo4jConnection, progress?: Progress): Promise<void> {
  return duringStage(progress, 'Building indexes', async (onShare) => {
    const built = connection.latest('await-indexes').then(() => true);
    while (!(await Promise.race([built, sleep(POLL_MS, false, { ref: false })]))) {
      const [{ percent }] = await connection.latest<{ percent: number | null }>('indexing-progress');
      onShare((percent ?? 0) / 100);
    }
  });
}
