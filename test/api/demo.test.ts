import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDemo } from '../../src/generate/generate';
import { packageFile } from '../../src/runtime/package-files';
import { scratchFolder } from '../support/folders';
import { serveFromMemory } from '../support/proxi';

const EARLY_BIRD = 'u1201';

let proxi, niches;
beforeAll(async () => {
  const folder = join(scratchFolder(), 'demo');
  ({ niches } = await generateDemo(folder));
  proxi = await serveFromMemory(folder);
});
afterAll(() => proxi.close());

test('the planted niches are the first rows of the top influencers', async () => {
  const { influencers } = await proxi.ask(
    'query ($first: Int!) { influencers(first: $first) { nodes { id explanations { rows { features { id } } } } } }',
    { first: niches.length + 1 },
  );
  const found = influencers.nodes
    .filter(({ id }) => id !== EARLY_BIRD)
    .map(({ id, explanations }) => [id, explanations.rows[0].features.map((feature) => feature.id)]);
  expect(niches.length).toBeGreaterThan(4);
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(niches.map(({ influencer, features }) => [influencer, features.toSorted()])),
  );
});

test('the critics are beyond chance, and the early bird among the top five is not', async () => {
  const { influencers } = await proxi.ask(
    '{ influencers(first: 9) { nodes { id chanceTest { verdict } } } }',
  );
  expect(influencers.nodes.slice(0, 5).map(({ id }) => id)).toContain(EARLY_BIRD);
  expect(Object.fromEntries(influencers.nodes.map(({ id, chanceTest }) => [id, chanceTest.verdict]))).toEqual(
    {
      ...Object.fromEntries(niches.map(({ influencer }) => [influencer, 'BEYOND_CHANCE'])),
      [EARLY_BIRD]: 'WITHIN_CHANCE',
    },
  );
});

test("DISTINCTIVE leads with each critic's genre, and names most of the niche", async () => {
  for (const { influencer: id, features } of niches) {
    const { influencer } = await proxi.ask(
      'query ($id: ID!) { influencer(id: $id) { explanations(algorithm: DISTINCTIVE) { rows { features { id } } } } }',
      { id },
    );
    const rows = influencer.explanations.rows.map((row) => row.features.map((feature) => feature.id));
    expect(rows[0]).toContain(features[0]);
    expect(features).toEqual(expect.arrayContaining(rows[0]));
    expect(features.filter((feature) => rows.flat().includes(feature)).length).toBeGreaterThanOrEqual(2);
  }
});

test('the algorithms stand in their proved order', async () => {
  const table = (algorithm) =>
    `${algorithm}: explanations(algorithm: ${algorithm}) { coveredCount upperBound }`;
  const { influencers } = await proxi.ask(
    `{ influencers(first: 4) { nodes { ${['GREEDY', 'EXHAUSTIVE', 'MOST_POPULAR', 'RANDOM', 'BEST'].map(table).join(' ')} } } }`,
  );
  for (const { BEST, ...others } of influencers.nodes) {
    expect(Math.max(...Object.values(others).map(({ coveredCount }) => coveredCount))).toBeLessThanOrEqual(
      BEST.coveredCount,
    );
    expect(BEST.coveredCount).toBeLessThanOrEqual(BEST.upperBound);
  }
});

// In these pages a query may be followed by its answer on the demo.
describe.each(['README.md', 'docs/api.md'])('the queries in %s', (page) => {
  const examples = [
    ...readFileSync(packageFile(page), 'utf8').matchAll(
      /```graphql\n([^`]*)```\n(?:\n```json\n([^`]*)```)?/g,
    ),
  ];
  test.each(examples.map(([, query, answer], at) => [at + 1, query, answer]))(
    'number %i runs, and answers as shown',
    async (_, query, answer) => {
      const server = query.startsWith('mutation')
        ? await serveFromMemory({ 'log.csv': 'user,action,time,via\n' })
        : proxi;
      const data = await server.ask(query).finally(() => server !== proxi && server.close());
      expect(data).toEqual(answer ? JSON.parse(answer) : expect.any(Object));
    },
  );
});
