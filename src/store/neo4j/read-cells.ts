import { type Cells, CellsBuilder } from '../../cascades/cells';
import type { Snapshot } from '../snapshot';
import type { Connection } from './connection';

interface CellsRow {
  influencer: number;
  action: number;
  time: number;
  at: number;
  followers: number[];
  times: number[];
  hops: number[];
}

export async function readCells(
  connection: Connection,
  generation: number,
  snapshot: Snapshot,
  influencers: readonly number[],
  signal: AbortSignal,
): Promise<Cells[]> {
  const builders = new Map(influencers.map((user) => [user, new CellsBuilder(snapshot.followups[user])]));
  const onRow = ({ influencer, action, time, at, followers, times, hops }: CellsRow) => {
    const cells = builders.get(influencer);
    if (at === 0) cells?.perform(action, time);
    for (let i = 0; i < followers.length; i++) {
      cells?.add(action, followers[i], influencer, hops[i], times[i], times[i] - time);
    }
  };
  await connection.stream('cells', { generation, influencers }, onRow, { signal });
  return Array.from(builders.values(), (cells) => cells.finish());
}
