import childProcess from 'node:child_process';
import express from 'express';
import { LocalNeo4j } from '../../src/store/local/local-neo4j';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { Neo4jStore } from '../../src/store/neo4j/neo4j-store';
import { localHost } from '../../src/store/open/local-host';
import { HOSTS, MOUNT, openInMemory, startHost } from '../library/hosts';
import { until } from '../support/client';
import { runCommand, settingsFor, startServe } from '../support/command';
import { clique, CLUB, folderOf, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { serveFromMemory, startProxi } from '../support/proxi';
import { describeEachStore, emptyNeo4j, importInto } from '../support/stores';
import { Uploader, uploadFolders } from './uploader';

const SHOP = {
  'log.csv': 'user,action,time\nzoe,hat,2024-01-01\nyan,hat,2024-01-02\n',
  'follows.csv': 'follower,followee\nyan,zoe\n',
};
const MAY = 'user,action,time,value\nyan,hat,2024-01-02,\nzoe,cap,2024-05-01,10\nyan,cap,2024-05-02,2.5\n';
const NAME = '{ dataset { name } }';
const ANSWERS = `{
  dataset { userCount eventCount followupCount attributes { id featureCount } }
  influencers { nodes { user { id name } followupCount explanations { rows { features { id } followupCount } } } }
}`;
const A_CHANGE = { add: { follows: [{ follower: 'eve', followee: 'ann' }] } };

async function checkedUpload(url: string, files = SHOP, headers = {}) {
  const upload = await new Uploader(url, headers).open(files);
  expect((await upload.check()).findings.problems).toEqual([]);
  return upload;
}

describeEachStore('importing an upload', (openStore) => {
  let proxi;

  beforeEach(async () => {
    const store = await openStore();
    await importInto(store, { ...SHOP, 'dataset.json': { name: 'Old  shop' } });
    proxi = await startProxi(store);
  });
  afterEach(() => proxi.close());

  test('needs the name, serves the old dataset meanwhile, and gives what the folder gives', async () => {
    const upload = await checkedUpload(proxi.url, CLUB as never);
    for (const typed of [undefined, 'old shop'])
      expect((await upload.startImport('New', typed)).error).toContain('To replace "Old  shop", confirm it');
    const second = await checkedUpload(proxi.url);
    await upload.startImport('New', 'Old shop');
    expect((await second.startImport('Other', 'Old shop')).error).toMatch(/^BUSY: Another import/);
    expect((await upload.put('more.csv', 'a')).error).toContain('being imported');

    const names: string[] = [];
    while (names.at(-1) !== 'New') names.push((await proxi.ask(NAME)).dataset.name);
    expect(new Set(names)).toEqual(new Set(['Old  shop', 'New']));
    expect((await upload.outcome()).step).toBe('imported');
    await second.call('DELETE', '');
    expect(uploadFolders()).toEqual([]);

    const fromFolder = await serveFromMemory(CLUB);
    expect(await proxi.ask(ANSWERS)).toEqual(await fromFolder.ask(ANSWERS).finally(fromFolder.close));
    expect((await proxi.store.change(A_CHANGE)).followCount).toBe(6);
  });

  test('stores nothing over a dataset that has changed since it was confirmed', async () => {
    const upload = await checkedUpload(proxi.url);
    const { stored } = await upload.call('GET', '');
    const replace = proxi.store.replace.bind(proxi.store);
    const changeFirst = (...given) => proxi.store.change(A_CHANGE).then(() => replace(...given));
    jest.spyOn(proxi.store, 'replace').mockImplementationOnce(changeFirst);
    await upload.startImport('New', 'Old shop');
    expect(await upload.outcome()).toMatchObject({ step: 'checked', failure: { code: 'BUSY' } });
    const late = await upload.call(
      'POST',
      '/import',
      {},
      { name: 'New', replaces: { version: stored.version, name: stored.name } },
    );
    expect(late.error).toMatch(/^BUSY: Someone else changed/);
    expect(await proxi.ask('{ dataset { name followCount } }')).toEqual({
      dataset: { name: 'Old  shop', followCount: 2 },
    });
    expect((await upload.import('New', 'Old shop')).step).toBe('imported');
  });

  test('adds to the stored dataset what one folder of all the rows gives', async () => {
    const upload = await new Uploader(proxi.url).open({ 'may.csv': MAY });
    const { findings } = await upload.check({ append: true });
    expect(findings).toMatchObject({
      totalsBefore: { eventCount: 2 },
      totals: { eventCount: 4, value: 12.5 },
    });
    expect((await proxi.store.current()).version).toBe(0);
    expect((await upload.startImport('New', 'Old shop')).error).toContain(
      'not checked for this kind of import',
    );
    // The rows go on top of a change that comes after their check.
    await proxi.store.change(A_CHANGE);
    expect((await upload.append()).step).toBe('imported');

    const follows = `${SHOP['follows.csv']}eve,ann\n`;
    const whole = await serveFromMemory({ 'log.csv': `${MAY}zoe,hat,2024-01-01,\n`, 'follows.csv': follows });
    expect(await proxi.ask(ANSWERS)).toEqual(await whole.ask(ANSWERS).finally(whole.close));
  });

  test.each(['replace', 'change'])(
    'is cancelled up to the commit of a %s, and can be started again',
    async (method) => {
      const append = method === 'change';
      const upload = await new Uploader(proxi.url).open({ ...SHOP, 'log.csv': MAY });
      await upload.check({ append });
      const before = await proxi.ask(ANSWERS);
      const start = () => (append ? upload.append() : upload.import('New', 'Old shop'));
      const write = proxi.store[method].bind(proxi.store);
      let cancelled;
      jest.spyOn(proxi.store, method).mockImplementationOnce(async (...given) => {
        await upload.call('POST', '/cancel', {}, {});
        // The store gets no signal here, as if the cancel had come after its last look at the signal.
        given[1] = append ? undefined : { ...(given[1] as object), signal: undefined };
        return (cancelled = write(...given));
      });
      expect(await start()).toMatchObject({ step: 'checked', failure: { code: 'CANCELLED' } });
      await until(() => cancelled !== undefined);
      await expect(cancelled).rejects.toThrow('The import was cancelled');
      expect(await proxi.ask(ANSWERS)).toEqual(before);
      expect((await start()).findings.totals.eventCount).toBe(append ? 4 : 3);
    },
  );
});

test('a dataset of many pieces arrives whole, in memory that the workers share', async () => {
  const files = clique(400);
  const csv = Object.entries(files).map(([name, rows]) => [name, rows.join('\n')]);
  const users = ['id,name,team', ...Array.from({ length: 9000 }, (_, at) => `v${at},V ${at},t${at % 7}`)];
  const all = { ...Object.fromEntries(csv), 'users.csv': users.join('\n') };
  const [proxi, fromFolder] = [await serveFromMemory(CLUB), await serveFromMemory(all)];
  await (await checkedUpload(proxi.url, all)).import('New', 'Club');
  const [uploaded, read] = [await proxi.store.current(), await fromFolder.store.current()];
  await Promise.all([proxi.close(), fromFolder.close()]);
  const plain = ({ user, action, projection, follows, followups }) =>
    JSON.stringify([user, [...user.columns], action, projection, follows, followups]);
  expect(plain(uploaded) === plain(read)).toBe(true);
  expect(String(uploaded.projection[0].arcs.buffer)).toBe('[object SharedArrayBuffer]');
});

test('the files are read once for a check and its import, and rows are not added to another dataset', async () => {
  const proxi = await serveFromMemory(CLUB);
  const fork = jest.spyOn(childProcess, 'fork');
  const late = await new Uploader(proxi.url).open(SHOP);
  await late.check({ append: true });
  expect((await (await checkedUpload(proxi.url)).import('Shop', 'Club')).step).toBe('imported');
  expect(fork).toHaveBeenCalledTimes(2);
  fork.mockRestore();
  expect((await late.append().finally(proxi.close)).error).toMatch(/^BUSY: Someone else changed/);
});

describeWithNeo4j('in Neo4j', () => {
  test('the offline importer takes a large upload, can be cancelled, and lets no read fail', async () => {
    const home = scratchFolder();
    const queries: string[] = [];
    const host = localHost(await LocalNeo4j.join(home), home);
    const store = new Neo4jStore(host, { bulkRows: 10, onQuery: (name) => queries.push(name) });
    await importInto(store, { ...SHOP, 'dataset.json': { name: 'Shop' } });
    const proxi = await startProxi(store);
    try {
      const upload = await checkedUpload(proxi.url, CLUB as never);
      const before = await proxi.ask(ANSWERS);
      queries.length = 0;
      await upload.startImport('Club', 'Shop');
      await until(
        async () => (await upload.call('GET', '/status')).progress?.stage === 'Importing into Neo4j',
      );
      expect((await upload.call('POST', '/cancel', {}, {})).failure.code).toBe('CANCELLED');
      expect(await proxi.ask(ANSWERS)).toEqual(before);

      await upload.startImport('Club', 'Shop');
      const snapshot = await store.current();
      const lateCancels = new Set<string>();
      await until(async () => {
        // The API would answer from its cache, so the store is asked for the followups too.
        await Promise.all([proxi.ask(ANSWERS), store.cells(snapshot, [1], new AbortController().signal)]);
        const { step, isCommitting } = await upload.call('GET', '/status');
        if (isCommitting && lateCancels.size === 0)
          lateCancels.add((await upload.call('POST', '/cancel', {}, {})).error);
        return step !== 'importing';
      }, 100);
      expect([...lateCancels]).toEqual(['BUSY: The dataset is being stored, which cannot be stopped.']);
      expect((await upload.outcome()).step).toBe('imported');
      expect(queries).not.toContain('create-events');
      const fromFolder = await serveFromMemory(CLUB);
      expect(await proxi.ask(ANSWERS)).toEqual(await fromFolder.ask(ANSWERS).finally(fromFolder.close));
      expect((await store.change(A_CHANGE)).followCount).toBe(6);
    } finally {
      await proxi.close();
    }
  });

  test('after a restart the upload that replaced the demo is kept, and another folder does not overwrite it', async () => {
    const settings = settingsFor(await emptyNeo4j());
    const first = await startServe([], settings);
    expect((await (await checkedUpload(first.url)).import('Shop')).step).toBe('imported');
    await first.stop();

    const refused = await runCommand(['serve', folderOf(CLUB), '--port=0'], settings);
    expect(refused.stderr).toContain('"Shop" is stored here, from an upload. Add --replace');
    const second = await startServe([], settings);
    expect(await second.ask('{ dataset { name followupCount } }')).toEqual({
      dataset: { name: 'Shop', followupCount: 1 },
    });
    await second.stop();
  });
});

describe('the right to upload', () => {
  const TOKENS = { PROXI_READ_TOKEN: 'read', PROXI_WRITE_TOKEN: 'write' };
  const as = (token: string) => ({ Authorization: `Bearer ${token}` });
  let proxi;
  afterEach(() => proxi.close());

  test('takes the write token, on every route', async () => {
    proxi = await serveFromMemory(CLUB, TOKENS);
    const reader = new Uploader(proxi.url, as('read'));
    const writer = await checkedUpload(proxi.url, SHOP, as('write'));
    reader.id = writer.id;
    expect(await reader.call('GET', '')).toMatchObject({ needsToken: true });
    for (const route of [
      'POST ',
      'DELETE ',
      'PUT /file',
      'DELETE /file',
      'POST /check',
      'POST /import',
      'POST /cancel',
      'POST /leave',
      'GET /status',
      'GET /bad-rows',
    ])
      expect((await reader.call(...(route.split(' ') as [string, string]))).error).toBe(
        'FORBIDDEN: Changes need the write token.',
      );
    expect((await new Uploader(proxi.url).call('GET', '')).error).toMatch(/^UNAUTHENTICATED/);
    expect((await writer.import('Shop', 'Club')).step).toBe('imported');
  });

  test('is nobody’s where changes are off', async () => {
    proxi = await serveFromMemory(CLUB, { PROXI_READ_TOKEN: 'read' });
    const terms = await new Uploader(proxi.url, as('read')).call('GET', '');
    expect(terms).toMatchObject({ needsToken: false, refusal: expect.stringContaining('Changes are off') });
  });

  test('is nobody’s on a store that refuses changes', async () => {
    const store = new MemoryStore('It would be lost.');
    await importInto(store, CLUB);
    proxi = await startProxi(store);
    expect((await new Uploader(proxi.url).call('POST', '', {}, {})).error).toBe(
      'FORBIDDEN: It would be lost.',
    );
  });

  test('is not that of another web page', async () => {
    proxi = await serveFromMemory(CLUB);
    const create = async (headers) => (await new Uploader(proxi.url, headers).call('POST', '', {}, {})).error;
    for (const type of ['text/plain', 'text/plain; application/json', 'multipart/form-data'])
      expect(await create({ 'Content-Type': type })).toContain('must be application/json');
    for (const site of ['cross-site', 'same-site'])
      expect(await create({ 'Sec-Fetch-Site': site })).toMatch(/^FORBIDDEN/);
    expect(uploadFolders()).toEqual([]);
  });
});

describe('mounted in another server', () => {
  const takesAll: (typeof HOSTS)[number] = [
    'Express that reads every body',
    {},
    ({ handler }) =>
      express()
        .use(express.raw({ type: '*/*' }))
        .use(MOUNT, handler),
  ];

  test.each([...HOSTS, takesAll])('%s imports an upload', async (_, options, host) => {
    const proxi = await openInMemory({ ...options, folder: folderOf(CLUB) });
    const url = (await startHost(host(proxi))) + MOUNT;
    const upload = await checkedUpload(url);
    await upload.import('Shop', 'Club');
    expect(await proxi.query(NAME)).toEqual({ data: { dataset: { name: 'Shop' } } });
    const metrics = await (await fetch(`${url}/metrics`)).text();
    expect([metrics.includes('route="/dataset-upload/file"'), metrics.includes(upload.id)]).toEqual([
      true,
      false,
    ]);

    await (await new Uploader(url).open(SHOP)).call('POST', '/check', {}, {});
    await proxi.close();
    expect(uploadFolders()).toEqual([]);
  });
});
