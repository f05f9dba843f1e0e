import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { until } from '../support/client';
import { runCommand, settingsFor } from '../support/command';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { ownNeo4j } from '../support/own-neo4j';
import { startProxi } from '../support/proxi';
import { importInto, query, storeAt } from '../support/stores';

// One test starts Neo4j anew and runs two commands.
jest.setTimeout(600_000);

const rows = (length, row) => Array.from({ length }, (_, at) => row(at));
const totals = ({ user, followCount, followups }) => [
  user.order.length,
  followCount,
  followups.reduce((a, b) => a + b, 0),
];
const CLUB_TOTALS = [5, 5, 7];
const newcomer = (user) => ({ add: { events: [{ user, action: 'solo', time: 2e15, via: 'ann' }] } });

/** A star, whom 2,000 fans follow and copy. */
const STAR = {
  'log.csv': [
    ['user', 'action', 'time'],
    ['star', 'hit', 1e9],
    ['star', 'flop', 1e9],
    ...rows(2000, (at) => [`fan${at}`, 'hit', 1e9 + 1 + at]),
  ],
  'follows.csv': [['follower', 'followee'], ...rows(2000, (at) => [`fan${at}`, 'star'])],
};

/** Seventy users, each of whom follows all who came before. */
const CLIQUE = {
  'log.csv': [['user', 'action', 'time'], ...rows(70, (at) => [`u${at}`, 'hit', 1e9 + at])],
  'follows.csv': [
    ['follower', 'followee'],
    ...rows(70, (at) => rows(at, (other) => [`u${at}`, `u${other}`])).flat(),
  ],
};

describeWithNeo4j('a Neo4j of 2 MB to a transaction', () => {
  let neo4j;
  let incidents;
  const opened = [];
  const keep = (closable) => opened[opened.push(closable) - 1];
  const open = (options = {}) =>
    keep(storeAt(neo4j.address, { onIncident: ({ kind }) => incidents.push(kind), ...options }));
  const ask = async (text) => (await query(neo4j.address, text)).rows[0];
  const generations = async () =>
    (await ask('MATCH (node) RETURN count(DISTINCT node.generation) AS count')).count;

  beforeAll(async () => {
    neo4j = await ownNeo4j();
    await neo4j.start({ 'db.memory.transaction.max': '2m' });
  });
  afterAll(() => neo4j.kill());
  beforeEach(() => (incidents = []));
  afterEach(() => Promise.all(opened.splice(0).map((closable) => closable.close())));

  /** Makes the change in Neo4j and in memory, and compares them by what a new server loads. */
  async function expectToStore(store, files, ...changes) {
    const memory = new MemoryStore();
    for (const each of [store, memory]) {
      await importInto(each, files);
      for (const change of changes) await each.change(change);
    }
    expect(totals(await open().current())).toEqual(totals(await memory.current()));
    expect(await generations()).toBe(1);
  }

  test('stores and clears users with many follows, and events with many propagations', async () => {
    await expectToStore(open(), CLIQUE);
    await expectToStore(open(), CLUB);
    expect(incidents).toEqual([]);
  });

  test.each([
    ['a much-followed user', { remove: { users: ['star'] } }],
    ['a much-performed action', { remove: { actions: ['hit'] } }],
  ])('removes %s', async (_, change) => {
    await expectToStore(open(), STAR, change);
    expect(incidents).toEqual([]);
  });

  test('takes many events, by its estimate or else when Neo4j says that they do not fit', async () => {
    const change = { add: { events: rows(600, (at) => ({ user: 'ann', action: `a${at}`, time: 2e15 })) } };
    await expectToStore(open(), CLUB, change);
    expect(incidents).toEqual([]);
    await expectToStore(open({ transactionRows: Infinity }), CLUB, change);
    expect(incidents).toEqual(['change_too_large']);
  });

  test('stores, removes and clears long texts', async () => {
    const users = rows(30, (at) => ({
      id: `u${at}`,
      attributes: [{ name: 'note', values: [`${at}`.padEnd(100_000, 'é')] }],
    }));
    const store = open();
    await expectToStore(store, CLUB, { add: { users } });
    const { stamp } = await store.current();
    // Neo4j does not count the text that it deletes, so only the estimate keeps that out of its heap.
    expect((await store.change({ remove: { users: users.map(({ id }) => id) } })).stamp).not.toBe(stamp);
    expect([incidents, await generations()]).toEqual([[], 1]);
  });

  test('loads an action that is too large to collect, and leaves its followups to the projection', async () => {
    const store = open();
    await importInto(store, {
      'log.csv': [
        ['user', 'action', 'time', 'via'],
        ...rows(24_000, (at) => [`u${at}`, 'hit', 1e9 + at, at ? 'u0' : '']),
      ],
      'follows.csv': [['follower', 'followee'], ...rows(4500, (at) => ['u0', `u${at + 1}`])],
    });
    const reader = open();
    const snapshot = await reader.current();
    expect(totals(snapshot)).toEqual([24_000, 4500, 23_999]);
    expect(
      await reader.cells(snapshot, [snapshot.user.ids.indexOf('u0')], new AbortController().signal),
    ).toBeNull();
    expect(incidents).toEqual(['followups_too_large']);
  });

  test('a generation that the first release could not clear is cleared behind the start', async () => {
    await importInto(open(), CLUB);
    await ask('UNWIND range(0, 99) AS key CREATE (:User {generation: 999, key: key})');
    for (let part = 0; part < 6; part++) {
      await ask(
        `MATCH (a:User {generation: 999}), (b:User {generation: 999}) WHERE a.key % 20 = ${part} CREATE (a)-[:FOLLOWS]->(b)`,
      );
    }
    await ask('MATCH (dataset:Dataset) SET dataset.leftovers = [999]');
    expect(totals(await open().current())).toEqual(CLUB_TOTALS);
    await until(
      async () => (await ask('MATCH (dataset:Dataset) RETURN dataset.leftovers AS left')).left.length === 0,
    );
    expect([incidents, await generations()]).toEqual([[], 1]);
  });

  // This goes last, since it leaves the database read-only.
  test('restored from a backup and made read-only, it is served and exported, and refuses changes by name', async () => {
    const proxi = keep(await startProxi(open()));
    await importInto(proxi.store, CLUB);
    await ask('MATCH (dataset:Dataset) SET dataset.leftovers = [999]');
    const backup = join(scratchFolder(), 'data');
    cpSync(neo4j.data, backup, { recursive: true });
    const question =
      '{ dataset { version userCount } influencer(id: "ann") { followups { nodes { hops } } } }';
    const ready = () => until(async () => (await fetch(`${proxi.url}/readyz`)).ok);
    await ready();
    const before = await proxi.ask(question);
    for (const user of ['x', 'y', 'z']) await proxi.store.change(newcomer(user));
    expect((await proxi.ask(question)).dataset.userCount).toBe(8);

    await neo4j.kill();
    rmSync(neo4j.data, { recursive: true });
    cpSync(backup, neo4j.data, { recursive: true });
    // Like Aura, this Neo4j does not offer SHOW SETTINGS, which must not keep Proxi from starting.
    await neo4j.start({ 'server.databases.default_to_read_only': true, 'internal.dbms.show_setting': false });
    await expect(query(neo4j.address, 'SHOW SETTINGS')).rejects.toMatchObject({
      code: expect.stringContaining('Neo.ClientError.Statement.'),
    });
    await ready();
    expect(await proxi.ask(question)).toEqual(before);
    expect(incidents).toEqual(['history_lost']);

    const refusal = 'The Neo4j database is read-only, so nothing can be stored. Make it writable';
    const { status, headers, errors } = await proxi.post(
      'mutation { removeData(input: {users: ["ann"]}) { userErrors { message } } }',
    );
    expect([status, headers.get('retry-after'), errors]).toMatchObject([
      200,
      null,
      [{ message: expect.stringContaining(refusal), extensions: { code: 'STORE_REFUSED' } }],
    ]);
    expect(proxi.logs.join('')).toContain(refusal);

    const settings = settingsFor(neo4j.address);
    const out = join(scratchFolder(), 'out');
    expect(await runCommand(['export', out], settings)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(
        `An unused dataset is left in Neo4j until the next start or import. ${refusal}`,
      ),
    });
    expect(totals((await importInto(new MemoryStore(), out)).snapshot)).toEqual(CLUB_TOTALS);
    expect(await runCommand(['import', folderOf(CLUB), '--replace'], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`error: ${refusal}`),
    });
  });
});
