import { join } from 'node:path';
import fc from 'fast-check';
import { cleanValue } from '../../src/model/values';
import { appendFolder } from '../../src/store/append/append-folder';
import { exportFolder } from '../../src/store/export-folder';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { asFiles, changes, networks } from '../reference/networks';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { isQuickRun } from '../support/quick';
import { describeEachStore, importInto } from '../support/stores';
import { byIds } from './by-ids';

const LOCAL = {
  'dataset.json': {
    timeZone: 'America/New_York',
    dateOrder: 'DMY',
    decimalMark: ',',
    listSeparator: '/',
    attributes: { 'user.score': { ranges: 4 } },
  },
  'log.csv': 'user,action,time\nann,x,05/02/2020 10:00\n',
  'follows.csv': 'follower,followee\nbob,ann\n',
  'users.csv': 'id,score\nann,\n',
  'actions.csv': 'id;price\nx;1,5\n',
};

const WAYS = [
  ['as a change', {}],
  ['as a new dataset', { largestChange: 0 }],
];

async function append(store, files, options = {}) {
  const { report, ...appended } = await appendFolder(store, folderOf(files), options);
  return { ...appended, warnings: report.warnings };
}

test.each(['import', 'export'])('an append is read as the first files were, after an %s', async (after) => {
  const store = new MemoryStore();
  await importInto(store, LOCAL);
  if (after === 'export') {
    const out = join(scratchFolder(), 'out');
    await exportFolder(out, await store.current());
    await importInto(store, out);
  }
  const { snapshot, warnings } = await append(store, {
    'log.csv': 'user,action,time\nbob,x,05/02/2020 11:00\n',
    'actions.csv': 'id;price;genre\ny;1,250;noir/drama\n',
    'users.csv': [['id', 'score'], ...Array.from({ length: 30 }, (_, at) => [`u${at}`, at])],
  });
  expect([...snapshot.projection[0].time]).toEqual(
    ['15:00', '16:00'].map((clock) => 1000 * Date.parse(`2020-02-05T${clock}Z`)),
  );
  expect(snapshot.dictionary.features.map(({ value }) => value).slice(0, 4)).toEqual([
    'drama',
    'noir',
    '1.250',
    '1.5',
  ]);
  expect([snapshot.settings.attributes['user.score'].cuts.length, warnings]).toEqual([3, []]);
});

test('an append warns of settings that cannot take effect, or that conflict', async () => {
  const store = new MemoryStore();
  await importInto(store, LOCAL);
  const { warnings } = await append(store, {
    'dataset.json': { listSeparator: ',', attributes: { 'action.price': 'ignore' } },
    'actions.csv': 'id;price\ny;3,5\n',
  });
  expect(warnings).toEqual([
    'actions.csv: "," is both the decimal mark and the list separator, so numbers in "price" were split in two.',
    'dataset.json: "action.price" keeps its stored kind and cut points. To change them, import everything again with --replace.',
  ]);
});

test('a column that was declared numeric refuses words, even while it is empty', async () => {
  const store = new MemoryStore();
  await importInto(store, {
    ...LOCAL,
    'dataset.json': { dateOrder: 'DMY', attributes: { 'user.score': 'integer' } },
  });
  await expect(
    store.change({ add: { users: [{ id: 'ann', attributes: [{ name: 'score', values: ['high'] }] }] } }),
  ).rejects.toThrow('input.users.0.attributes.0.values.0: user.score holds numbers, and "high" is not one.');
});

/** The rows as `addData` takes them. In a file, an empty cell names no attribute. */
function asAddition({ events, follows, users, actions }) {
  const named = (row) => ({
    ...row,
    attributes: row.attributes.filter(({ values }) => values.some((value) => cleanValue(value) !== null)),
  });
  return {
    events: events.map((event) => ({ ...event, time: 1000 * event.time })),
    follows: follows.map((follow) => ({ ...follow, since: follow.since && 1000 * follow.since })),
    users: users.map(named),
    actions: actions.map(named),
  };
}

test('on random networks, both ways to append give what adding the rows gives, and only once', async () => {
  const property = fc.asyncProperty(
    networks,
    fc.array(changes, { minLength: 3, maxLength: 6 }),
    networks,
    fc.nat(12),
    async ({ undirected, rows }, sequence, last, kept) => {
      // A small start leaves users, actions and attributes for the appends to bring.
      const { events, follows, users, actions } = rows;
      const start = {
        events: events.slice(0, 1 + kept),
        follows: follows.slice(0, 1 + kept),
        users: users.slice(0, kept >> 1),
        actions: actions.slice(0, kept >> 1),
      };
      const dataset = await importInto(new MemoryStore(), asFiles({ undirected, rows: start }));
      const [expected, ...stores] = [new MemoryStore(), new MemoryStore(), new MemoryStore()];
      for (const store of [expected, ...stores]) await store.replace(dataset.snapshot);
      for (const { add, remove } of [...sequence, { add: last.rows }]) {
        const wanted = await expected.change(add ? { add: asAddition(add) } : { remove });
        const folder = add && folderOf(asFiles({ undirected, rows: add }));
        for (const [way, store] of stores.entries()) {
          if (remove) await store.change({ remove });
          else await appendFolder(store, folder, WAYS[way][1]);
          const snapshot = await store.current();
          expect([byIds(snapshot), snapshot.version]).toEqual([byIds(wanted), wanted.version]);
          if (add && way === 1)
            expect((await appendFolder(store, folder, WAYS[way][1])).snapshot).toBe(snapshot);
        }
      }
    },
  );
  await fc.assert(property, { seed: 2013, numRuns: isQuickRun ? 8 : 40, endOnFailure: true });
});

const MORE = { 'log.csv': 'user,action,time,via\nzed,heat,2030-01-01,ann\n' };

test('many rows of which few are new make a change, which other servers can follow', async () => {
  const store = new MemoryStore();
  const { snapshot: before } = await importInto(store, LOCAL);
  const log = `${LOCAL['log.csv']}ann,x,06/02/2020 10:00\nbob,x,06/02/2020 10:00\n`;
  const { snapshot } = await append(store, { ...LOCAL, 'log.csv': log }, { largestChange: 1 });
  expect([snapshot.stamp, snapshot.version, snapshot.followups[0]]).toEqual([before.stamp, 1, 1]);
});

describe.each(WAYS)('an append %s', (_, options) => {
  test('refuses words in a numeric column, and stores nothing', async () => {
    const store = new MemoryStore();
    const { snapshot } = await importInto(store, LOCAL);
    await expect(append(store, { 'actions.csv': 'id;price\ny;dear\n' }, options)).rejects.toThrow('"dear"');
    expect(await store.current()).toBe(snapshot);
  });

  test('refuses words for a column that became numeric while the files were read', async () => {
    const store = new MemoryStore();
    const { snapshot } = await importInto(store, CLUB);
    await store.change({ add: { users: [{ id: 'ann', attributes: [{ name: 'rank', values: ['1'] }] }] } });
    jest.spyOn(store, 'current').mockResolvedValueOnce(snapshot);
    await expect(append(store, { 'users.csv': 'id,rank\nbob,high\n' }, options)).rejects.toThrow(
      'user.rank holds numbers, and "high" is not one.',
    );
  });

  describeEachStore('to a store', (open) => {
    let store;
    beforeEach(async () => (store = await open()));
    afterEach(() => store.close());

    test('keeps a change that lands meanwhile, and counts as a change since the import', async () => {
      const { snapshot: imported } = await importInto(store, CLUB);
      jest.spyOn(store, 'current').mockImplementationOnce(async () => {
        await store.change({ add: { users: [{ id: 'meanwhile' }] } });
        return imported;
      });
      await append(store, MORE, options);
      expect((await store.current()).user.ids.slice(-2)).toEqual(['meanwhile', 'zed']);
      expect(await store.head()).toMatchObject({ version: 2, source: imported.source });
    });

    test('sets the window that its dataset.json gives, even with no new row, and exports it', async () => {
      await importInto(store, { ...CLUB, 'dataset.json': { windowSeconds: 60 } });
      const windowAfter = async (files) => {
        const { isChanged } = await append(store, files, options);
        return [isChanged, (await store.head()).settings.windowSeconds];
      };
      expect(await windowAfter({ ...MORE, 'dataset.json': { windowSeconds: 90 } })).toEqual([true, 90]);
      expect(await windowAfter({ ...MORE, 'dataset.json': { windowSeconds: 90 } })).toEqual([false, 90]);
      expect(await windowAfter({ ...MORE, 'dataset.json': { windowSeconds: 30 } })).toEqual([true, 30]);
      expect(await windowAfter({ 'users.csv': 'id\nyan\n' })).toEqual([true, 30]);
      const out = join(scratchFolder(), 'out');
      await exportFolder(out, await store.current());
      expect((await importInto(new MemoryStore(), out)).snapshot.settings.windowSeconds).toBe(30);
    });
  });
});

test('an id that is stored with its ".0" keeps it in an append', async () => {
  const store = new MemoryStore();
  await importInto(store, { 'log.csv': 'user,action,time,via\n11.0,a,2024-01-01,\nbob,a,2024-01-02,11.0\n' });
  const { snapshot } = await appendFolder(
    store,
    folderOf({ 'log.csv': 'user,action,time\n11.0,b,2024-02-01\n' }),
  );
  expect(snapshot.user.ids).toEqual(['11.0', 'bob']);
});
