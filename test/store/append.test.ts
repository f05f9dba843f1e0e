import { join } from 'node:path';
import { exportFolder } from '../../src/store/export-folder';
import { readAddition } from '../../src/store/import-folder';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { folderOf, scratchFolder } from '../support/folders';
import { importInto } from '../support/stores';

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

async function append(store, files) {
  const { change, report } = await readAddition(folderOf(files), (await store.head()).settings);
  return { snapshot: await store.change(change), warnings: report.warnings };
}

test.each(['import', 'export'])('an append is read as the first files were, after an %s', async (after) => {
  const store = new MemoryStore();
  await importInto(store, LOCAL);
  if (after === 'export') {
    const out = join(scratchFolder(), 'out');
    await exportFolder(out, await store.whole());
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
