// Serves each folder from Neo4j and compares the API's answers with the folder's expected.json.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Served } from './served';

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
  dataset { store ${TOTALS.join(' ')} }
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

async function compare(folder: string, served: Served): Promise<boolean> {
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) as Expected;
  const { dataset, influencers } = await served.ask<{
    dataset: { store: string };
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
  const checks: [what: string, passed: boolean[]][] = [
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
  console.log(`${basename(folder)}, from ${dataset.store}`);
  for (const [what, passed] of checks.filter(([, all]) => all.length > 0)) {
    console.log(
      `  ${passed.every(Boolean) ? 'ok  ' : 'FAIL'} ${passed.filter(Boolean).length}/${passed.length} ${what}`,
    );
  }
  return checks.every(([, passed]) => passed.every(Boolean));
}

async function main(folders: string[]): Promise<void> {
  if (folders.length === 0) throw new Error('Usage: npm run compare -- FOLDER...');
  for (const folder of folders) {
    const home = mkdtempSync(join(tmpdir(), 'proxi-compare-'));
    const served = await Served.start([folder, '--store=neo4j', `--home=${home}`]);
    try {
      if (!(await compare(folder, served))) process.exitCode = 1;
    } finally {
      await served.stop();
      rmSync(home, { recursive: true });
    }
  }
}

void main(process.argv.slice(2));
