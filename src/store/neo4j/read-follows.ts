import { type FollowGraph, type FollowLists, joinFollowLists } from '../../cascades/follow-graph';
import { sum } from '../../model/numbers';
import type { Progress } from '../../model/progress';
import { ALWAYS, type Micros } from '../../model/tables';
import { eachInTurns } from '../../runtime/turns';
import type { Neo4jConnection } from './connection';
import type { StoredDescription } from './dataset-node';
import { retryingTornReads } from './driver-errors';
import { inBatches } from './rows';

interface NeighboursRow {
  key: number;
  others: number[];
  since: number[];
}

const USERS_PER_QUERY = 2000;

/** Reads a generation's follows. It takes many queries, so changes made meanwhile may show in part. */
export async function readFollowGraph(
  connection: Neo4jConnection,
  { generation, userKeys }: StoredDescription,
  progress?: Progress,
): Promise<FollowGraph> {
  const { longestList } = connection.room;
  const parts: FollowLists[] = [];
  for (const users of inBatches(new Uint8Array(userKeys).keys(), undefined, () => USERS_PER_QUERY)) {
    const parameters = { generation, users, always: ALWAYS, longestList };
    const rows = await retryingTornReads(() => connection.read<NeighboursRow>('followees', parameters));
    parts.push(await listsOf(rows, users, userKeys));
    progress?.('Reading follows', users[0] + users.length, userKeys);
  }
  return joinFollowLists(parts);
}

/**
 * Packs one batch of follows, because a table of all follows would take four times the graph's memory. It omits follows
 * of users who are newer than the version being read, or who are just being deleted.
 */
async function listsOf(rows: NeighboursRow[], users: number[], userKeys: number): Promise<FollowLists> {
  const sinceByFollowee = users.map(() => new Map<number, Micros>());
  await eachInTurns(rows, ({ key, others, since }) =>
    others.forEach((other, at) => {
      if (other >= 0 && other < userKeys) sinceByFollowee[key - users[0]].set(other, since[at]);
    }),
  );
  const lengths = Uint32Array.from(sinceByFollowee, ({ size }) => size);
  const followee = new Uint32Array(sum([...lengths]));
  const since = new Float64Array(followee.length);
  let count = 0;
  await eachInTurns(sinceByFollowee, (follows) => {
    for (const other of Uint32Array.from(follows.keys()).sort()) {
      followee[count] = other;
      since[count++] = follows.get(other) ?? ALWAYS;
    }
  });
  return { lengths, followee, since: since.some((time) => time !== ALWAYS) ? since : null };
}
