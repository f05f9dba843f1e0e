import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../../model/progress';
import { duringStage } from '../../runtime/stages';
import { OneAtATime } from '../../runtime/turns';
import type { Neo4jConnection } from './connection';
import {
  countUnaccounted,
  type DatasetNode,
  readDatasetNode,
  lockDatasetNode,
  updateDatasetNode,
} from './dataset-node';
import { retryingTornReads } from './driver-errors';
import { listLeftovers } from './generations';
import type { ReportIncident } from './incidents';
import { CHARACTER_BYTES, ELEMENT_BYTES, inFittingSteps } from './transaction-size';

// Log entries are kept this long. A server that is further behind loads the dataset again.
const KEEP_CHANGES_MS = 3_600_000;
// On closing, the store lets the deletion of old data run this much longer, so that even short commands do a part of
// it.
const GRACE_MS = 5000;

interface UnusedNode {
  id: string;
  characters: number;
}

/**
 * Deletes unused generations and old log entries. It reports failures without throwing, and a later clean-up resumes
 * the work.
 */
export class CleanUp {
  private readonly turns = new OneAtATime();
  private interruption = new AbortController();

  constructor(
    private readonly connection: Neo4jConnection,
    private readonly report: ReportIncident,
  ) {}

  /** Deletes the unused copies of the dataset in Neo4j (generations): those replaced, and those of failed imports. */
  unusedGenerations(givenUp?: number, progress?: Progress): Promise<void> {
    const { connection } = this;
    const { signal } = this.interruption;
    const clear = async (onShare: (share: number) => void) => {
      signal.throwIfAborted();
      for (const generation of await listLeftovers(connection, givenUp)) {
        // Each step checks again that this copy of the dataset (a generation) is unused, because restoring a backup can
        // make it current again.
        const isUnused = ({ leftovers = [] }: DatasetNode) => leftovers.includes(generation);
        const toDelete = progress
          ? (await countUnaccounted(connection.latest, await readDatasetNode(connection.latest, 'dataset')))
              .nodes
          : 0;
        let deleted = 0;
        const onDeleted = (count: number) => onShare((deleted += count) / Math.max(toDelete, deleted));
        while (await this.deleteFound('generation-nodes', { generation }, isUnused, signal, onDeleted));
        await connection.write(async (run) => {
          const { leftovers } = await lockDatasetNode(run);
          await updateDatasetNode(run, { leftovers: leftovers?.filter((other) => other !== generation) });
        });
      }
    };
    return this.turns.run(() =>
      this.attempt(
        () => duringStage(progress, 'Deleting the old dataset', clear),
        signal,
        'An unused dataset is left in Neo4j until the next start or import.',
      ),
    );
  }

  /**
   * Deletes the oldest log entries. The current version's entry stays, because it holds the id of that version's
   * change.
   */
  oldChanges(generation: number, version: number): Promise<void> {
    const { signal } = this.interruption;
    const parameters = { generation, before: version, keepMs: KEEP_CHANGES_MS };
    const isUnused = (node: DatasetNode) => node.generation === generation && node.version >= version;
    return this.attempt(
      () => this.deleteFound('old-changes', parameters, isUnused, signal),
      signal,
      'Old entries of the change log are left in Neo4j until the next change.',
    );
  }

  /** Waits a few seconds for the clean-up that is under way, and then interrupts it. */
  async finish(): Promise<void> {
    const idle = this.turns.run(() => Promise.resolve());
    await Promise.race([idle, sleep(GRACE_MS, null, { ref: false })]);
    this.interrupt();
  }

  /** Aborts all clean-ups that have been requested so far. */
  interrupt(): void {
    this.interruption.abort();
    this.interruption = new AbortController();
  }

  private async attempt(work: () => Promise<unknown>, signal: AbortSignal, message: string): Promise<void> {
    try {
      await work();
    } catch (cause) {
      if (!signal.aborted) this.report({ kind: 'clean_up_failed', message, cause });
    }
  }

  /**
   * Deletes the nodes that a query finds, in steps that fit Neo4j's memory. Each step first checks `isUnused` under the
   * dataset's lock. Returns false if nothing more is to be deleted.
   */
  private async deleteFound(
    query: string,
    parameters: { generation: number } & Record<string, number>,
    isUnused: (node: DatasetNode) => boolean,
    signal: AbortSignal,
    onDeleted?: (count: number) => void,
  ): Promise<boolean> {
    const { connection } = this;
    const { generation } = parameters;
    const nodes = await retryingTornReads(() =>
      connection.read<UnusedNode>(query, parameters, { latest: true, signal }),
    );
    let mayGoOn = nodes.length > 0;
    // A node's size is doubled here, so that half of each transaction's memory is left for deleting relationships.
    const bytesOf = ({ characters }: UnusedNode) => 2 * (ELEMENT_BYTES + characters * CHARACTER_BYTES);
    await inFittingSteps(nodes, bytesOf, connection.room.stepBytes, async (batch, stepBytes) => {
      const step = {
        generation,
        ids: batch.map(({ id }) => id),
        links: Math.ceil(stepBytes / 2 / ELEMENT_BYTES),
      };
      for (let isDone = false; mayGoOn && !isDone;) {
        const outcome = await connection.write(async (run) => {
          if (!isUnused(await lockDatasetNode(run))) return null;
          return (await run<{ isDone: boolean }>('delete-nodes', step))[0];
        }, signal);
        if (outcome) isDone = outcome.isDone;
        else mayGoOn = false;
      }
      onDeleted?.(batch.length);
    });
    return mayGoOn;
  }
}
