import { isDeepStrictEqual } from 'node:util';
import type { Served } from '../served';
import type { Check } from './check';

interface Table {
  coveredCount: number;
  upperBound?: number;
  rows: { features: (string | { id: string })[] }[];
}

type Influencer = Record<'GREEDY' | 'EXHAUSTIVE' | 'BEST', Table> & { id: string; optimum?: number };

interface Expected {
  k: number;
  l: number;
  influencers: Influencer[];
}

const TOTALS = ['eventCount', 'propagationCount', 'followupCount', 'influencerCount'];
const COUNTS = ['actionCount', 'followerCount', 'followupCount'];

const QUERY = `query ($first: Int!, $k: Int!, $l: Int!) {
  dataset { ${TOTALS.join(' ')} }
  influencers(first: $first) {
    nodes {
      id ${COUNTS.join(' ')}
      GREEDY: explanations(k: $k, l: $l) { ...table }
      EXHAUSTIVE: explanations(k: $k, l: $l, algorithm: EXHAUSTIVE) { ...table }
      BEST: explanations(k: $k, l: $l, algorithm: BEST) { coveredCount upperBound }
    }
  }
}
fragment table on ExplanationTable { coveredCount rows { features { id } ${COUNTS.join(' ')} newFollowupCount } }`;

const pick = (value: object, keys: string[]) => keys.map((key) => (value as Record<string, unknown>)[key]);

const withFeatureIds = ({ coveredCount, rows }: Table) => ({
  coveredCount,
  rows: rows.map((row) => ({
    ...row,
    features: row.features.map((feature) => (typeof feature === 'string' ? feature : feature.id)),
  })),
});

/** Checks the totals, the ranking and the tables of explanations against a file of expected answers. */
export async function checkExpected(served: Served, json: string): Promise<Check[]> {
  const expected = JSON.parse(json) as Expected;
  const { dataset, influencers } = await served.ask<{
    dataset: object;
    influencers: { nodes: Influencer[] };
  }>(QUERY, {
    ...expected,
    influencers: undefined,
    first: expected.influencers.length,
  });
  const pairs = expected.influencers.map((want, at) => ({ want, got: influencers.nodes[at] }));
  const proved = pairs.flatMap(({ want: { optimum }, got }) =>
    optimum === undefined
      ? []
      : [{ short: 1 - got.BEST.coveredCount / optimum, over: (got.BEST.upperBound ?? NaN) / optimum - 1 }],
  );
  const same = (view: (influencer: Influencer) => unknown) =>
    pairs.map(({ want, got }) => isDeepStrictEqual(view(want), view(got)));
  const worst = (gaps: number[]) => `worst ${(100 * Math.max(0, ...gaps)).toFixed(2)}%`;
  return [
    [
      `totals (${pick(dataset, TOTALS).join(', ')})`,
      TOTALS.map((key) => isDeepStrictEqual(pick(dataset, [key]), pick(expected, [key]))),
    ],
    ['ranking, with counts', same((influencer) => pick(influencer, ['id', ...COUNTS]))],
    ['GREEDY tables', same((influencer) => withFeatureIds(influencer.GREEDY))],
    ['EXHAUSTIVE tables', same((influencer) => withFeatureIds(influencer.EXHAUSTIVE))],
    [
      `BEST within 0.5% of the optimum (${worst(proved.map(({ short }) => short))})`,
      proved.map(({ short }) => short >= 0 && short <= 0.005),
    ],
    [
      `upperBound within 2% of it (${worst(proved.map(({ over }) => over))})`,
      proved.map(({ over }) => over >= 0 && over <= 0.02),
    ],
  ];
}
