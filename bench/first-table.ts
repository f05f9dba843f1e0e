import { EVERYTHING } from '../src/cascades/scope';
import { rankEveryone } from '../src/cascades/ranking';
import type { Snapshot } from '../src/store/snapshot';
import { type Measurement, median, repeat } from './measure';
import { TABLE } from './requests';
import { Served } from './served';

const TABLES = 10;

/**
 * Times the first table after `proxi serve` says that it is ready, and the tenth table. Nothing else may use the
 * home, so that each start has a new Neo4j. The two influencers are next to each other in the ranking, and swap
 * places from one start to the next.
 */
export async function compareFirstTable(
  home: string,
  snapshot: Snapshot,
  l: number,
  starts = 4,
): Promise<Measurement> {
  // The ranking is computed here, because asking the server for it would warm the server up.
  const { order } = rankEveryone(snapshot.network, EVERYTHING, snapshot.followups);
  const top = Array.from(order.subarray(0, TABLES), (key) => snapshot.user.ids[key]);
  const [pair, between] = [top.slice(-2), top.slice(0, -2)];
  const [first, tenth]: number[][] = [[], []];
  for (let start = 0; start < starts; start++) {
    const ids = [pair[start % 2], ...between, pair[1 - (start % 2)]];
    const served = await Served.start([`--home=${home}`]);
    try {
      const times = await repeat(TABLES, (at) => served.ask(TABLE, { id: ids[at], l }));
      first.push(times[0]);
      tenth.push(times[TABLES - 1]);
    } finally {
      await served.stop();
    }
  }
  const listed = (times: number[]) => times.map((ms) => ms.toFixed(0)).join(', ');
  return {
    what: 'the first table after the server is ready',
    ours: median(first),
    beside: 'the tenth',
    peer: median(tenth),
    atMost: 2,
    note: `Medians of ${listed(first)} and of ${listed(tenth)} ms.`,
  };
}
