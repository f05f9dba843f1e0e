import { join } from 'node:path';
import { mapInfluencerBatches } from '../../src/analysis/batches';
import { EVERYTHING } from '../../src/cascades/scope';
import { parseIsoTime } from '../../src/model/iso-time';
import { CLUB, scratchFolder } from '../support/folders';
import { describeWithPostgres, startPostgres } from '../support/postgres';
import { serveFromMemory } from '../support/proxi';
import { importInto } from '../support/stores';
import { expectApiNumbers } from './api-tables';
import { publish, readParquet, readPostgres } from './support';

/** 70 users in a ring of follows. Some men copy a star's horror films within hours, and some name their source. */
function town() {
  const users = Array.from({ length: 70 }, (_, at) => at);
  const films = Array.from({ length: 40 }, (_, at) => at);
  const log = [['user', 'action', 'time', 'via']];
  for (const film of films) {
    for (const user of users) {
      const isFan = film % 4 === 0 && user % 2 === 0 && user < 30;
      const hour = isFan ? user + 200 : (user * user * 31 + film * 17 * user + film * film) % 409;
      const time = new Date(Date.UTC(2024, 0, 1 + 3 * film, hour, 0, user, film)).toISOString();
      if (isFan || (user * 7 + film * film + user * film) % 3 === 0)
        log.push([`u${user}`, `f${film}`, time, user % 10 === 3 ? `u${user - 1}` : '']);
    }
  }
  for (const film of films.filter((at) => at % 4 === 0))
    log.push(['star', `f${film}`, new Date(Date.UTC(2024, 0, 1 + 3 * film, 199)).toISOString(), '']);
  for (const user of users.slice(0, 30))
    log.push(
      [`x${user}`, 'f1', '2024-06-01T00:00:00Z', ''],
      [`y${user}`, 'f1', '2024-06-02T00:00:00Z', `x${user}`],
    );
  const follows = users.flatMap((user) =>
    [1, 5, 11].map((step) => [`u${user}`, `u${(user + 70 - step) % 70}`]),
  );
  return {
    'users.csv': [
      ['id', 'gender', 'country'],
      ...users.map((at) => [`u${at}`, at % 2 ? 'f' : 'm', ['de', 'fr', ''][at % 3]]),
    ],
    'actions.csv': [
      ['id', 'genre', 'country'],
      ...films.map((at) => [
        `f${at}`,
        ['horror', 'comedy|drama', 'drama', 'noir'][at % 4],
        ['us', 'fr', 'it'][at % 3],
      ]),
    ],
    'follows.csv': [
      ['follower', 'followee'],
      ...follows,
      ...users.slice(2, 30).map((user) => [`u${user}`, 'star']),
    ],
    'log.csv': log,
  };
}

const REQUESTS = {
  'by default': { top: 55 },
  'inside a period, with a window': {
    scope: { from: '2024-02-03T00:00:00Z', until: '2024-04-01T00:00:00Z' },
    windowSeconds: 86_400,
    top: 3,
  },
  'within hops and time': { scope: { maxHops: 2, withinSeconds: 200_000 }, top: 3, k: 2, l: 1 },
  'for an audience': {
    scope: {
      features: ['user.gender=m'],
      anyOf: [['action.genre=horror', 'action.genre=drama']],
      noneOf: ['user.country=fr'],
    },
    top: 3,
    l: 2,
  },
  'with rows that repeat': {
    algorithms: ['RANDOM', 'GREEDY', 'EXHAUSTIVE', 'MOST_POPULAR'],
    top: 2,
    k: 12,
    l: 1,
  },
  'where nobody has a followup': { scope: { until: '2000-01-01T00:00:00Z' } },
};

let proxi;
beforeAll(async () => (proxi = await serveFromMemory(town(), { PROXI_MAX_COST: '1000000000' })));
afterAll(() => proxi.close());

/** All go to one target, so that each but the first replaces another. */
function testRequests(target, read) {
  test.each(Object.entries(REQUESTS))("holds the API's numbers %s", async (_, request) => {
    const times = Object.entries(request.scope ?? {}).map(([name, value]) => [
      name,
      typeof value === 'string' ? parseIsoTime(value) : value,
    ]);
    const { rowCounts } = await publish(proxi, target(), { ...request, scope: Object.fromEntries(times) });
    const tables = await read(target());
    await expectApiNumbers(tables, proxi, request);
    expect(JSON.parse(tables.dataset[0].scope)).toEqual(request.scope ?? {});
    expect(Object.values(rowCounts)).toEqual(Object.values(tables).map((rows) => rows.length));
    expect(tables.explanation_followers.length > 0).toBe(request.top !== undefined);
  });
}

describeWithPostgres('PostgreSQL', () => {
  let postgres;
  beforeAll(async () => (postgres = await startPostgres()));
  afterAll(() => postgres.stop());
  testRequests(() => postgres.url, readPostgres);
});

describe('Parquet', () => {
  let folder;
  beforeAll(() => (folder = join(scratchFolder(), "it's new [1]", 'rank=7')));
  testRequests(() => folder, readParquet);

  test('has labels that read well, and the town has something for every column to show', async () => {
    await publish(proxi, folder);
    const { features, explanations, influencers } = await readParquet(folder);
    expect(features.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['genre: noir', 'user.country: fr', 'action.country: fr']),
    );
    expect(explanations).toContainEqual(
      expect.objectContaining({ influencer_id: 'star', algorithm: 'DISTINCTIVE', label: 'gender: m' }),
    );
    expect(explanations[0].label).toMatch(/^[\w.]+: \w+( & [\w.]+: \w+)*$/);
    // More than one pass explains.
    expect(influencers.length).toBeGreaterThan(55);
    expect(new Set(influencers.map(({ verdict }) => verdict)).size).toBeGreaterThanOrEqual(3);
  });

  test('comes from one version, though the dataset changes meanwhile', async () => {
    const [changing, still] = [await serveFromMemory(CLUB), await serveFromMemory(CLUB)];
    const { snapshot } = await changing.analyst.read();
    await still.store.replace(snapshot);
    const other = await importInto(changing.store, town());
    await changing.store.replace(snapshot);
    await publish(changing, folder, { l: 2, progress: () => void changing.store.replace(other.snapshot) });
    await expectApiNumbers(await readParquet(folder), still, { l: 2 });
    await Promise.all([changing.close(), still.close()]);
  });
});

test('batches keep to their limits and their order, and only so many are started ahead', async () => {
  const snapshot = { followups: Uint32Array.of(1, 1, 1, 4, 5, 30) };
  const view = { snapshot, forBatch: () => view };
  const list = { users: Uint32Array.of(5, 4, 3, 2, 1, 0), scope: EVERYTHING, window: 1 };
  const seen = [];
  let started = 0;
  const work = async (sets) => [sets.map(({ origin }) => origin.members[0]), ++started];
  for await (const batch of mapInfluencerBatches(view, list, { users: 2, followups: 9, ahead: 1 }, work))
    seen.push([...batch, started]);
  expect(seen).toEqual([
    [[5], 1, 2],
    [[4, 3], 2, 3],
    [[2, 1], 3, 4],
    [[0], 4, 4],
  ]);
});
