import { keyOf } from '../src/store/catalog';
import type { LocalNeo4j } from '../src/store/local/local-neo4j';
import { Neo4jConnection } from '../src/store/neo4j/connection';
import type { Snapshot } from '../src/store/snapshot';
import { type Measurement, median, milliseconds, repeat } from './measure';
import type { Served } from './served';

export const TABLE = `query ($id: ID!, $l: Int!) {
  influencer(id: $id) {
    actionCount followerCount followupCount
    explanations(l: $l) { coverage rows { features { id } actionCount followerCount followupCount newFollowupCount } }
  }
}`;

export async function topIds(served: Served, first: number): Promise<string[]> {
  const { influencers } = await served.ask<{ influencers: { nodes: { id: string }[] } }>(
    `{ influencers(first: ${first}) { nodes { id } } }`,
  );
  return influencers.nodes.map(({ id }) => id);
}

/**
 * Times the first and the repeated request for each of the top ten's tables. The next twenty influencers warm up
 * Proxi and Neo4j first.
 */
export async function compareRequests(
  served: Served,
  neo4j: LocalNeo4j,
  snapshot: Snapshot,
  l: number,
): Promise<Measurement[]> {
  const connection = new Neo4jConnection(await neo4j.start());
  const bareQuery = async (id: string) => {
    const rows = await connection.read<{ followers: number[] }>('cells', {
      generation: 1,
      influencers: [keyOf(snapshot.user, id)],
      hasValues: snapshot.settings.hasValues ?? false,
    });
    return rows.reduce((sum, { followers }) => sum + followers.length, 0);
  };
  const table = (id: string) => served.ask<{ influencer: { followupCount: number } }>(TABLE, { id, l });
  const ids = await topIds(served, 30);
  const [first, bare, again, trivial]: number[][] = [[], [], [], []];
  for (const id of ids.toReversed()) {
    // This first query is not timed, so that no timed query pays for reading Neo4j's pages from disk.
    const followups = await bareQuery(id);
    bare.unshift(await milliseconds(() => bareQuery(id)));
    first.unshift(await milliseconds(() => table(id)));
    again.unshift(median(await repeat(30, () => table(id))));
    trivial.unshift(median(await repeat(30, () => served.ask('{ dataset { name } }'))));
    if ((await table(id)).influencer.followupCount !== followups)
      throw new Error('Cypher and the API disagree.');
  }
  await connection.close();
  const ofTopTen = (times: number[]) => median(times.slice(0, 10));
  return [
    {
      what: 'a first request for a table',
      ours: ofTopTen(first),
      beside: 'the bare cell query',
      peer: ofTopTen(bare),
      atMost: 1.3,
    },
    {
      what: 'the same request again',
      ours: ofTopTen(again),
      beside: '`{ dataset { name } }`',
      peer: ofTopTen(trivial),
      atMost: 3,
    },
  ];
}

let scopes = 0;

/** Returns a scope that keeps every followup, and that no cache has seen. */
export const unseenScope = () => ({ from: new Date(Date.UTC(1900, 0, 1) + scopes++).toISOString() });

export async function timeScopedRanking(served: Served): Promise<number> {
  const query = 'query ($scope: Scope) { influencers(scope: $scope) { nodes { id followupCount } } }';
  return median(await repeat(5, () => served.ask(query, { scope: unseenScope() })));
}

/** Sends the queries that a person on the page would, so that the server's memory grows to its working size. */
export async function browse(served: Served, l: number): Promise<void> {
  const query = `query ($id: ID!, $l: Int!) {
    dataset { distribution { alpha } }
    influencer(id: $id) {
      breakdown { nodes { lift } }
      explanations(l: $l, algorithm: BEST) { upperBound rows { lift followers { totalCount } followups(first: 5) { nodes { path { time } } } } }
    }
  }`;
  for (const id of await topIds(served, 30)) await served.ask(query, { id, l });
}
