import type { Progress } from '../../model/progress';
import { applyDelta, type ChangeDelta } from '../changes/delta';
import { type DatasetContents, type VersionName, versionKey } from '../snapshot';
import type { Neo4jConnection } from './connection';
import type { StoredDescription } from './dataset-node';
import { retryingTornReads } from './driver-errors';
import { readFollowGraph } from './read-follows';
import { inBatches } from './rows';
import { CHARACTER_BYTES } from './transaction-size';

interface LogEntry {
  version: number;
  changeId: string;
  /**
   * This is the id of the preceding change. It is null for a generation's first change, and in logs of the first
   * release.
   */
  previous: string | null;
  characters: number;
}

/**
 * These are the reasons why the change log cannot bring a version up to date. 'unknown' means that the needed entries
 * are missing. 'forked' means that they belong to another history, as after a backup was restored.
 */
export type NoReplay = 'unknown' | 'forked';

/**
 * Applies the logged changes that lead from the version `from` to the stored version. Both must belong to one import.
 */
export async function replayChanges(
  connection: Neo4jConnection,
  contents: DatasetContents,
  from: VersionName,
  node: StoredDescription,
  progress?: Progress,
): Promise<DatasetContents | NoReplay> {
  if (versionKey(from) === versionKey(node)) return contents;
  const entries = await entriesBetween(connection, from, node);
  if (typeof entries === 'string') return entries;

  let hasAllFollows = true;
  let replayed = 0;
  const bytesOf = ({ characters }: LogEntry) => characters * CHARACTER_BYTES;
  for (const batch of inBatches(entries, bytesOf, () => connection.room.stepBytes)) {
    const versions = batch.map(({ version }) => version);
    const rows = await readLog<{ delta: string | null }>(connection, 'changes', node, { versions });
    if (rows.length < batch.length) return 'unknown';
    for (const row of rows) {
      if (row.delta === null) return 'unknown';
      const delta = JSON.parse(row.delta) as ChangeDelta;
      // The first release did not log what a change did to the follows.
      if (!delta.follows) hasAllFollows = false;
      contents = await applyDelta(contents, delta);
      progress?.('Catching up with changes', ++replayed, entries.length);
    }
  }
  return hasAllFollows
    ? contents
    : { ...contents, follows: await readFollowGraph(connection, node, progress) };
}

/**
 * Lists the log entries after `from`. Neo4j holds one history, so only the first entry has to be checked against
 * `from`.
 */
async function entriesBetween(
  connection: Neo4jConnection,
  from: VersionName,
  node: StoredDescription,
): Promise<LogEntry[] | NoReplay> {
  if (node.version < from.version) return 'forked';
  if (node.version === from.version) return from.changeId && node.changeId ? 'forked' : 'unknown';
  const log = await readLog<LogEntry>(connection, 'change-log', node, {
    from: from.version,
    to: node.version,
  });
  const entries = log.filter(({ version }) => version > from.version);
  if (entries.length < node.version - from.version || entries.at(-1)?.changeId !== node.changeId)
    return 'unknown';
  const previous =
    entries[0].previous ?? log.find(({ version }) => version === from.version)?.changeId ?? null;
  if (previous === (from.changeId ?? null)) return entries;
  return previous && from.changeId ? 'forked' : 'unknown';
}

function readLog<Row>(
  connection: Neo4jConnection,
  query: string,
  { generation }: StoredDescription,
  parameters: object,
): Promise<Row[]> {
  return retryingTornReads(() => connection.latest<Row>(query, { generation, ...parameters }));
}
