import { pino } from 'pino';
import { warmUp } from '../../src/server/warm-up';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { CLUB } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { describeEachStore, emptyNeo4j, importInto, storeAt } from '../support/stores';

const TABLE = '{ influencer(id: "ann") { explanations { coveredCount rows { features { id } } } } }';

/** Warms a server up, and gives what it logged of that. */
async function warm({ analyst }) {
  const logs = [];
  await warmUp({ analyst, log: pino({ level: 'debug' }, { write: (line) => logs.push(JSON.parse(line)) }) });
  return logs;
}

let running;
afterEach(() => running.close());

describeEachStore('warming up', (open) => {
  test('mines a table, counts as no request, and changes no answer', async () => {
    running = await startProxi(await open());
    await importInto(running.store, CLUB);
    expect(await warm(running)).toEqual([]);
    const { analyst, tasks, logs } = running;
    expect([analyst.workers.open, tasks, logs]).toEqual([0, ['explainSelection'], []]);
    expect(await (await fetch(`${running.url}/metrics`)).text()).not.toMatch(/route=|code=/);
    const table = await running.ask(TABLE);
    expect(table.influencer.explanations.coveredCount).toBeGreaterThan(0);
    expect((await running.ask('{ dataset { name version } }')).dataset).toEqual({
      name: 'Club',
      version: expect.stringMatching(/\.0$/),
    });
  });
});

describeWithNeo4j('in Neo4j', () => {
  test('it runs the queries of a first table, even where nobody has a followup', async () => {
    const queries = [];
    running = await startProxi(storeAt(await emptyNeo4j(), { onQuery: (name) => queries.push(name) }));
    await importInto(running.store, { ...CLUB, 'follows.csv': 'follower,followee\neve,ann\n' });
    queries.length = 0;
    expect(await warm(running)).toEqual([]);
    expect(new Set(queries)).toEqual(new Set(['version', 'cells']));
  });
});

test("the server's own limits do not get in its way", async () => {
  const limits = { PROXI_MAX_COST: '1', PROXI_MAX_QUEUE: '0', PROXI_READ_TOKEN: 'secret' };
  running = await startProxi(new MemoryStore(), limits);
  await importInto(running.store, CLUB);
  expect(await warm(running)).toEqual([]);
});

test('a failure is logged with its cause, and the server still answers', async () => {
  running = await startProxi(new MemoryStore());
  expect(await warm(running)).toMatchObject([
    { msg: 'warming up failed', err: { message: expect.stringContaining('No dataset is stored') } },
  ]);
  await importInto(running.store, CLUB);
  expect((await running.ask(TABLE)).influencer.explanations.coveredCount).toBeGreaterThan(0);
});
