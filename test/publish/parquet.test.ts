import { cpSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDb } from '../../src/input/queries/duckdb';
import { sqlString } from '../../src/input/queries/sql-text';
import { PUBLISHED_NAMES } from '../../src/publish/tables';
import { until } from '../support/client';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { expectApiNumbers } from './api-tables';
import { LATER_CLUB, oddTexts, pausing, publish, readParquet } from './support';

let club, later, folder;
const publications = () =>
  readdirSync(join(folder, '.proxi-publications')).filter((name) => name.startsWith('publication-'));

beforeAll(
  async () => ([club, later] = await Promise.all([serveFromMemory(CLUB), serveFromMemory(LATER_CLUB)])),
);
beforeEach(() => publish(club, (folder = folderOf({ 'notes.txt': 'mine', 'mine.parquet': 'mine' }))));
afterAll(() => Promise.all([club.close(), later.close()]));

test('the folder gets a typed file for each table, beside what it held, and can be copied', async () => {
  await publish(later, folder);
  const files = PUBLISHED_NAMES.map((table) => `${table}.parquet`);
  expect(readdirSync(folder).sort()).toEqual(
    ['.proxi-publications', 'mine.parquet', 'notes.txt', ...files].sort(),
  );
  expect(readdirSync(join(folder, '.proxi-publications', 'current')).sort()).toEqual(files.sort());
  expect(readFileSync(join(folder, 'mine.parquet'), 'utf8')).toBe('mine');
  const duckDb = await DuckDb.open();
  const columns = await duckDb
    .columnsOf(sqlString(join(folder, 'followups.parquet')))
    .finally(() => duckDb.close());
  expect(columns.map(([, type]) => String(type))).toEqual([
    'VARCHAR',
    'VARCHAR',
    'VARCHAR',
    'TIMESTAMP WITH TIME ZONE',
    'DOUBLE',
    'INTEGER',
    ...Array(4).fill('DOUBLE'),
  ]);
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true, verbatimSymlinks: true });
  rmSync(folder, { recursive: true });
  await expectApiNumbers(await readParquet(copy), later);
});

test('readers see the last publication until the next is whole, and can stay on it after that', async () => {
  const before = await readParquet(folder);
  const pinned = realpathSync(join(folder, '.proxi-publications', 'current'));
  const target = pausing(folder);
  const publication = publish(later, target);
  await target.paused;
  expect(await readParquet(folder)).toEqual(before);
  target.resume();
  await publication;
  expect(await readParquet(pinned)).toEqual(before);
  await expectApiNumbers(await readParquet(folder), later);
  await publish(club, folder);
  expect(publications()).toHaveLength(2);
});

test('an abort after some files are written leaves the last publication and no draft', async () => {
  const [before, stop] = [await readParquet(folder), new AbortController()];
  const progress = (stage, done) => stage === 'Storing' && done === 6 && stop.abort(new Error('stopped'));
  await expect(publish(later, folder, { signal: stop.signal, progress })).rejects.toThrow('stopped');
  expect(await readParquet(folder)).toEqual(before);
  expect(publications()).toHaveLength(1);
});

test('it says so if no followup has enough features for a row', async () => {
  expect((await publish(club, folder)).advice).toEqual([]);
  expect((await publish(club, folder, { l: 9 })).advice).toEqual([
    'BEST found no row of 9 features. Try a smaller -l.',
  ]);
});

test.each([
  ['inside the scope', CLUB, { from: Date.UTC(2100, 0) * 1000 }],
  ['in this dataset', { ...CLUB, 'follows.csv': 'follower,followee', 'log.csv': 'user,action,time' }, {}],
  [
    'no user or action has an attribute',
    { 'log.csv': CLUB['log.csv'], 'follows.csv': CLUB['follows.csv'] },
    {},
  ],
])('it says why there are no explanations: %s', async (cause, files, scope) => {
  const proxi = await serveFromMemory(files);
  const { advice } = await publish(proxi, folder, { scope }).finally(() => proxi.close());
  expect(advice).toEqual([expect.stringContaining(cause)]);
  expect((await readParquet(folder)).explanations).toEqual([]);
});

test('a second publisher waits for the first', async () => {
  const [first, notices] = [pausing(folder), []];
  const both = [publish(club, first)];
  await first.paused;
  both.push(publish(later, folder, { notify: (line) => notices.push(line) }));
  await until(() => notices.length > 0);
  first.resume();
  await Promise.all(both);
  await expectApiNumbers(await readParquet(folder), later);
});

test('a file or link that Proxi did not make is refused by name', async () => {
  const taken = folderOf({ 'users.parquet': 'mine' });
  symlinkSync('elsewhere', join(taken, 'followups.parquet'));
  await expect(publish(club, taken)).rejects.toThrow(
    'holds users.parquet, followups.parquet, which Proxi did not make',
  );
  expect(readdirSync(taken).sort()).toEqual(['followups.parquet', 'users.parquet']);
  await expect(publish(club, join(taken, 'users.parquet'))).rejects.toThrow('It is not a folder.');

  const target = pausing(folder);
  const publication = publish(later, target);
  await target.paused;
  rmSync(join(folder, 'users.parquet'));
  writeFileSync(join(folder, 'users.parquet'), 'mine');
  target.resume();
  await expect(publication).rejects.toThrow('holds users.parquet,');
  expect(readFileSync(join(folder, 'users.parquet'), 'utf8')).toBe('mine');
});

test('all text stays as it is, NUL and the longest cells included', async () => {
  const { texts, files } = oddTexts();
  const longest = JSON.stringify({ id: 'longest', name: '語"\n'.repeat(333_000) + '.' });
  const odd = await serveFromMemory({ ...files, 'users.jsonl': `${files['users.jsonl']}\n${longest}` });
  await publish(odd, folder, { l: 1 });
  const tables = await readParquet(folder);
  expect(tables.actions.map(({ action_id }) => action_id).sort()).toEqual(texts.sort());
  await expectApiNumbers(tables, odd, { l: 1 }).finally(() => odd.close());
});
