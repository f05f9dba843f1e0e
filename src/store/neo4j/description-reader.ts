import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../../model/progress';
import { byUsualTime, watchStage } from '../../runtime/stages';
import { versionKey, type VersionName } from '../snapshot';
import { nothingStored } from '../store';
import type { Neo4jConnection } from './connection';
import { readDatasetNode, type StoredDescription } from './dataset-node';
import type { ReportIncident } from './incidents';

const USUAL_COMMIT_MS = 2000;
const LONGEST_COMMIT_MS = 20_000;
export const COMMIT_POLL_MS = 100;

/**
 * Reads the Dataset node, which describes the stored dataset. Neo4j shows a commit's update of that node before it
 * shows the commit's entry in the change log, for a large commit by seconds, so the reader may have to wait.
 */
export class DescriptionReader {
  /** The reader has given up waiting for this version's log entry, and does not wait for it again. */
  private unloggedVersion?: string;

  constructor(
    private readonly report: ReportIncident,
    private readonly progress?: Progress,
  ) {}

  /**
   * Reads the node. If its version follows `earlier` in the same import, this also waits for that version's log entry.
   */
  async read(connection: Neo4jConnection, earlier?: VersionName): Promise<StoredDescription> {
    const lacksLogEntry = (node: StoredDescription) =>
      node.stamp === earlier?.stamp &&
      node.version > earlier.version &&
      !node.changeId &&
      versionKey(node) !== this.unloggedVersion;
    let node = await readNow(connection);
    if (!lacksLogEntry(node)) return node;

    const deadline = performance.now() + LONGEST_COMMIT_MS;
    await watchStage(this.progress, 'Waiting for a change', byUsualTime(USUAL_COMMIT_MS), async () => {
      while (lacksLogEntry(node) && performance.now() < deadline)
        node = await sleep(COMMIT_POLL_MS, connection).then(readNow);
    });
    if (lacksLogEntry(node)) {
      this.unloggedVersion = versionKey(node);
      const message = `Neo4j's log of changes has no entry for version ${node.version}, so Proxi loads the whole dataset.`;
      this.report({ kind: 'change_unlogged', message });
    }
    return node;
  }
}

async function readNow(connection: Neo4jConnection): Promise<StoredDescription> {
  const node = await readDatasetNode(connection.latest, 'dataset');
  if (!node?.stamp) throw nothingStored();
  return node;
}
