import { isDeepStrictEqual } from 'node:util';
import type { Served } from '../served';
import { type Check, isClose } from './check';

type ChanceTest = Record<string, number | string | null>;

interface Influencer<Feature> {
  id: string;
  chanceTest: ChanceTest;
  DISTINCTIVE: { rows: { features: Feature[]; newFollowupCount: number }[]; networkCoverage: number };
}

interface Validation {
  k: number;
  l: number;
  windowSeconds: number;
  testedCount: number;
  beyondChance: string[];
  influencers: Influencer<string>[];
}

const TOP = `query ($first: Int!, $k: Int!, $l: Int!, $windowSeconds: Float) {
  influencers(first: $first) {
    nodes {
      id
      chanceTest(windowSeconds: $windowSeconds) { afterCount beforeCount expectedCount habitFactor pValue qValue verdict }
      DISTINCTIVE: explanations(k: $k, l: $l, algorithm: DISTINCTIVE) { rows { features { id } newFollowupCount } networkCoverage }
    }
  }
  beyond: influencers(first: 1000, where: { verdicts: [BEYOND_CHANCE] }, windowSeconds: $windowSeconds) { nodes { id } }
}`;

// The query asks for users and not influencers, because someone whose followers all came before them has a chance
// test too.
const TESTED = `query ($after: String, $windowSeconds: Float) {
  users(first: 1000, after: $after) {
    nodes { influence { chanceTest(windowSeconds: $windowSeconds) { pValue } } }
    pageInfo { hasNextPage endCursor }
  }
}`;

async function countTested(served: Served, windowSeconds: number, after?: string): Promise<number> {
  const { users } = await served.ask<{
    users: {
      nodes: { influence: { chanceTest: ChanceTest } }[];
      pageInfo: { hasNextPage: boolean; endCursor: string };
    };
  }>(TESTED, { windowSeconds, after });
  const { hasNextPage, endCursor } = users.pageInfo;
  const tested = users.nodes.filter(({ influence }) => influence.chanceTest.pValue !== null);
  return tested.length + (hasNextPage ? await countTested(served, windowSeconds, endCursor) : 0);
}

/** Checks the chance tests and the DISTINCTIVE tables. Fractions must agree to nine digits. */
export async function checkValidation(served: Served, json: string): Promise<Check[]> {
  const {
    k,
    l,
    windowSeconds,
    testedCount,
    beyondChance,
    influencers: wanted,
  } = JSON.parse(json) as Validation;
  const { influencers, beyond } = await served.ask<{
    influencers: { nodes: Influencer<{ id: string }>[] };
    beyond: { nodes: { id: string }[] };
  }>(TOP, { first: wanted.length, k, l, windowSeconds });
  const each = (isRight: (want: Influencer<string>, got: Influencer<{ id: string }>) => boolean) =>
    wanted.map(
      (want, at) => want.id === influencers.nodes.at(at)?.id && isRight(want, influencers.nodes[at]),
    );
  const found = beyond.nodes.map(({ id }) => id).sort();
  const tested = await countTested(served, windowSeconds);
  return [
    [`users tested (${tested})`, [tested === testedCount]],
    [`who is beyond chance (${found.length})`, [isDeepStrictEqual(found, beyondChance.toSorted())]],
    ['chance tests', each((want, got) => isClose(want.chanceTest, got.chanceTest))],
    [
      'DISTINCTIVE tables',
      each(({ DISTINCTIVE: want }, { DISTINCTIVE: got }) =>
        isDeepStrictEqual(
          want.rows,
          got.rows.map((row) => ({ ...row, features: row.features.map(({ id }) => id) })),
        ),
      ),
    ],
    [
      'networkCoverage',
      each((want, got) => isClose(want.DISTINCTIVE.networkCoverage, got.DISTINCTIVE.networkCoverage)),
    ],
  ];
}
