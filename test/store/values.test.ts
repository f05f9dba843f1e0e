import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { appendFolder } from '../../src/store/append/append-folder';
import { exportFolder } from '../../src/store/export-folder';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { asFiles, asInput, networks, valuedChanges, valuedNetworks } from '../reference/networks';
import { followupsOf, Tables } from '../reference/tables';
import { folderOf, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { startProxi } from '../support/proxi';
import { describeEachStore, emptyNeo4j, importInto, query, storeAt } from '../support/stores';

const UNLIMITED = { PROXI_MAX_COST: '1e9' };
const ADD =
  'mutation ($input: AddDataInput!) { result: addData(input: $input) { userErrors { path message } } }';
const REMOVE =
  'mutation ($input: RemoveDataInput!) { result: removeData(input: $input) { userErrors { message } } }';
const VALUES = `{
  dataset { value userCount eventCount }
  influencers(first: 10) { nodes { id followups(first: 40) { nodes { action { id } follower { id } value } } } }
}`;

const SHOP = {
  'dataset.json': { currency: 'eur' },
  'log.csv': [
    ['user', 'action', 'time', 'via', 'value'],
    ['ann', 'hat', '2024-01-01', '', ''],
    ['bob', 'hat', '2024-01-02', 'ann', '0.10'],
    ['bob', 'hat', '2024-01-02', '', '0.20'],
    ['bob', 'hat', '2024-01-05', '', '30'],
    ['bob', 'hat', '2024-01-09', '', '-10'],
  ],
};

const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

async function exported(snapshot) {
  const out = join(scratchFolder(), 'export');
  await exportFolder(out, snapshot);
  const lines = readFileSync(join(out, 'log.jsonl'), 'utf8').split('\n').filter(Boolean);
  return { out, log: lines.map((line) => JSON.parse(line)) };
}

async function expectReferenceValues(proxi, tables) {
  const { dataset, influencers } = await proxi.ask(VALUES);
  expect(dataset).toEqual({
    value: tables.totalOf(tables.log),
    userCount: tables.users.size,
    eventCount: tables.events.length,
  });
  const followups = influencers.nodes.flatMap(({ id, followups: { nodes } }) =>
    nodes.map(({ action, follower, value }) => [id, action.id, follower.id, value]),
  );
  expect(sorted(followups)).toEqual(
    sorted(followupsOf(tables).map((one) => [one.influencer, one.action, one.follower, one.value])),
  );
  const { log } = await exported(await proxi.store.current());
  const viaOf = ({ user, action, time }) =>
    tables.events.find((event) => event.user === user && event.action === action && event.time === time)?.via;
  expect(sorted(log.map((row) => [row.user, row.action, Date.parse(row.time), row.via, row.value]))).toEqual(
    sorted(
      tables.log.map((row) => [
        row.user,
        row.action,
        row.time,
        viaOf(row),
        tables.hasValues ? row.value : null,
      ]),
    ),
  );
}

const WAYS_TO_ADD = [
  async (proxi, add) => expect((await proxi.ask(ADD, { input: asInput(add) })).result.userErrors).toEqual([]),
  ...[{}, { largestChange: 0 }].map((options) => (proxi, add) => {
    const { 'log.csv': log, 'follows.csv': follows, 'users.csv': users } = asFiles({ rows: add });
    return appendFolder(
      proxi.store,
      folderOf({ 'log.csv': log, 'follows.csv': follows, 'users.csv': users }),
      options,
    );
  }),
];

/** Checks random histories. Each change is sent twice, and an addition takes the way that its number picks. */
function checkHistories(proxi, numRuns, check) {
  const property = fc.asyncProperty(
    fc.oneof({ arbitrary: valuedNetworks, weight: 3 }, networks),
    fc.array(fc.tuple(valuedChanges, fc.noBias(fc.nat(2))), { minLength: 3, maxLength: 7 }),
    async (network, steps) => {
      const tables = new Tables(network.undirected).add(network.rows);
      await importInto(proxi.store, asFiles(network));
      await expectReferenceValues(proxi, tables);
      for (const [{ add, remove }, way] of steps) {
        const send = () => (add ? WAYS_TO_ADD[way](proxi, add) : proxi.ask(REMOVE, { input: remove }));
        await send();
        await expectReferenceValues(proxi, add ? tables.add(add) : tables.remove(remove));
        const once = await proxi.store.current();
        await send();
        expect((await proxi.store.current()) === once).toBe(true);
      }
      await check(tables);
    },
  );
  return fc.assert(property, { seed: 22, numRuns, endOnFailure: true });
}

describeEachStore('values', (open) => {
  let proxi;
  beforeAll(async () => (proxi = await startProxi(await open(), UNLIMITED)));
  afterAll(() => proxi.close());
  const send = async (...events) => (await proxi.ask(ADD, { input: { events } })).result.userErrors;
  const total = async () => (await proxi.ask('{ dataset { value } }')).dataset.value;
  const bobAt = (day, value) => ({ user: 'bob', action: 'hat', time: `2024-01-0${day}T00:00:00Z`, value });

  test('rows add up within a change and replace the stored row, unless they have no value', async () => {
    await importInto(proxi.store, SHOP);
    expect(await proxi.ask('{ dataset { value currency eventCount } }')).toEqual({
      dataset: { value: 20.3, currency: 'EUR', eventCount: 2 },
    });
    await send(bobAt(5, 1), bobAt(5, 2), bobAt(2, null));
    expect(await total()).toBe(-6.7);
    await send(bobAt(9, 0));
    expect(await total()).toBe(3.3);
    expect(await send(bobAt(9, 1e14))).toEqual([
      { path: ['input', 'events', '0', 'value'], message: expect.stringContaining('10 trillion') },
    ]);
    await proxi.ask(REMOVE, {
      input: {
        events: [
          { user: 'bob', action: 'hat' },
          { user: 'no', action: 'such' },
        ],
      },
    });
    expect(await proxi.ask('{ dataset { value userCount eventCount propagationCount } }')).toEqual({
      dataset: { value: 0, userCount: 2, eventCount: 1, propagationCount: 0 },
    });
  });

  test('after any changes, and in an import of the export, they are those of the reference', () =>
    checkHistories(proxi, proxi.store.kind === 'MEMORY' ? 40 : 3, async (tables) => {
      await importInto(proxi.store, (await exported(await proxi.store.current())).out);
      await expectReferenceValues(proxi, tables);
    }));
});

test('an export keeps the currency, and that the dataset has values even when it has no events', async () => {
  const store = new MemoryStore();
  await importInto(store, { ...SHOP, 'follows.csv': 'follower,followee\nbob,ann\n' });
  const { out } = await exported(await store.change({ remove: { actions: ['hat'] } }));
  expect((await importInto(store, out)).snapshot.settings).toMatchObject({
    hasValues: true,
    currency: 'EUR',
  });
});

test.each([
  [{ currency: 'EUR' }, '5', {}, '$5', 'in EUR, and these are in $'],
  [{ currency: 'EUR' }, '5', { currency: 'USD' }, '5', 'in EUR, and these are in USD'],
  [{}, '£5', {}, '5 EUR', 'in £, and these are in EUR'],
  [{}, '£5', { currency: 'EUR' }, '5', 'in £, and these are in EUR'],
  [{ currency: 'CAD' }, '5', {}, '$5', null],
  [{}, '$5', { currency: 'CAD' }, '5', null],
])(
  'to %j with %s, an append of %j with %s keeps to one currency',
  async (first, cell, next, added, cause) => {
    const files = (settings, value) => ({
      'dataset.json': settings,
      'log.csv': `user,action,time,via,value\nbob,hat,2024-01-02,ann,${value}\n`,
    });
    const store = new MemoryStore();
    await importInto(store, files(first, cell));
    const appending = appendFolder(store, folderOf(files(next, added)));
    if (cause) await expect(appending).rejects.toThrow(cause);
    else expect((await appending).snapshot.settings.currency).toBe('CAD');
  },
);

describeWithNeo4j('values in Neo4j', () => {
  test('a server that catches up, one that loads afresh, and Cypher all have them', async () => {
    const address = await emptyNeo4j();
    const [writer, reader] = await Promise.all([1, 2].map(() => startProxi(storeAt(address), UNLIMITED)));
    await checkHistories(writer, 3, async (tables) => {
      await expectReferenceValues(reader, tables);
      await WAYS_TO_ADD[0](writer, {
        events: tables.log.map((row) => ({ ...row, value: row.value + 1 })),
        follows: [],
      });
      tables.add({ events: tables.log.map((row) => ({ ...row, value: row.value + 1 })) });
      const fresh = await startProxi(storeAt(address), UNLIMITED);
      try {
        for (const proxi of [reader, fresh]) await expectReferenceValues(proxi, tables);
        const snapshot = await fresh.store.current();
        const cells = await fresh.store.cells(
          snapshot,
          [...snapshot.user.order],
          new AbortController().signal,
        );
        expect(
          cells.flatMap(({ action, value }) => Array.from(action, (_, at) => value?.[at] ?? 0)).sort(),
        ).toEqual(
          followupsOf(tables)
            .map(({ value }) => value)
            .sort(),
        );
      } finally {
        await fresh.close();
      }
    }).finally(() => Promise.all([writer.close(), reader.close()]));
  });

  test('only a dataset that has values is marked as format 2', async () => {
    const address = await emptyNeo4j();
    const store = storeAt(address);
    const format = async () =>
      (await query(address, 'MATCH (d:Dataset) RETURN d.format AS format')).rows[0].format;
    const plain = { 'log.csv': SHOP['log.csv'].map((row) => row.slice(0, -1)) };
    const formats = [];
    try {
      for (const step of [
        () => importInto(store, plain),
        () => store.change({ remove: { events: [{ user: 'bob', action: 'hat' }] } }),
        () => store.change({ add: { events: [{ user: 'bob', action: 'hat', time: 0, value: 0 }] } }),
        () => importInto(store, plain),
        () => importInto(store, SHOP),
      ])
        formats.push(await step().then(format));
    } finally {
      await store.close();
    }
    expect(formats).toEqual([1, 1, 2, 1, 2]);
  });
});
