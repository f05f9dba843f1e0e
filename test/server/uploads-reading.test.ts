import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { parquetOf } from '../input/sources/parquet-files';
import { workbook, zipped } from '../input/workbooks';
import { CLUB } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { bytesOf, Uploader, type UploadFiles, wordsOf } from './uploader';

const LOG = 'user,action,time\nann,heat,2024-01-01\nbob,heat,2024-01-02\ncem,heat,2024-01-03\n';
const FOLLOWS = 'follower,followee\nbob,ann\ncem,bob\n';
const CHAIN = { userCount: 3, eventCount: 3, followupCount: 3 };

let proxi;
let upload: Uploader;

beforeAll(async () => (proxi = await serveFromMemory(CLUB)));
afterEach(() => upload.call('DELETE', ''));
afterAll(() => proxi.close());

async function checked(files: UploadFiles) {
  upload = await new Uploader(proxi.url).open(files);
  return upload.check();
}

const tablesOf = ({ preview }) =>
  Object.fromEntries(preview.files.map(({ name, sheet, table }) => [sheet ?? name, table]));

const zipOf = (files: UploadFiles) =>
  zipped(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));

test('tables are proposed by their columns, whatever the files are called', async () => {
  const status = await checked({
    'Export (3).csv': 'customer_id,product_id,created_at\nann,heat,2024-01-01\nbob,heat,2024-01-02\n',
    'Export (4).csv.gz': gzipSync('customer_id,product_id,created_at\ncem,heat,2024-01-03\n'),
    '*.csv': FOLLOWS,
    'Kundschaft [ü]?.jsonl':
      '{"customer_id": "ann", "city": "Köln"}\n{"customer_id": "bob", "city": "Bonn"}\n',
    '商品 [1].parquet': await parquetOf(`SELECT 'heat' AS product_id, 'Heat' AS title`),
    'notes.csv': 'id,text\n1,hello\n',
  });
  expect(tablesOf(status)).toEqual({
    'Export (3).csv': 'log',
    'Export (4).csv.gz': 'log',
    '*.csv': 'follows',
    'Kundschaft [ü]?.jsonl': 'users',
    '商品 [1].parquet': 'actions',
    'notes.csv': null,
  });
  expect(status.findings.totals).toMatchObject(CHAIN);
});

test('a column of money is suggested, and can be chosen as the value', async () => {
  const sales = 'user,action,time,Total\nann,heat,2024-01-01,"12,50 €"\nbob,heat,2024-01-02,"1.000 €"\n';
  const first = await checked({ 'log.csv': sales, 'follows.csv': FOLLOWS });
  expect(first.findings.totals.value).toBeNull();
  expect(first.findings.warnings.map(wordsOf)).toEqual([expect.stringContaining('"Total" may hold them')]);

  const files = { log: { file: 'log.csv', columns: { value: 'Total' } }, follows: 'follows.csv' };
  const { preview, findings } = await upload.check({ settings: { currency: 'EUR', files } });
  expect(preview.files.find(({ table }) => table === 'log').roles).toContainEqual({
    name: 'value',
    required: false,
    columns: [3],
  });
  expect([findings.totals.value, findings.warnings]).toEqual([1012.5, []]);
});

test('rows and columns show while the files do not read, and choices mend that', async () => {
  const first = await checked({ 'a.csv': LOG.replace('user,action,time', 'wer,was,time'), 'b.csv': FOLLOWS });
  expect(first.findings.problems.map(wordsOf)).toEqual([expect.stringContaining('which file is the log')]);
  expect(first.preview.files[0]).toMatchObject({ table: null, rows: { 0: ['ann', 'heat', '2024-01-01'] } });

  const withLog = (columns) => ({
    settings: { files: { log: { file: 'a.csv', columns }, follows: 'b.csv' } },
  });
  const second = await upload.check(withLog({ user: 'wer' }));
  expect(second.findings.totals).toBeNull();
  expect(second.preview.files[0].roles.map(({ columns }) => columns)).toEqual([[0], [], [2], [], []]);
  expect((await upload.check(withLog({ user: 'wer', action: 'was' }))).findings.totals).toMatchObject(CHAIN);
});

test('a file that was seen and left unused is not proposed again, and a removed one is forgotten', async () => {
  await checked({ 'log.csv': LOG, 'follows.csv': FOLLOWS, 'users.csv': 'id\nzoe\n' });
  const unused = await upload.check({ settings: { files: { log: 'log.csv', follows: 'follows.csv' } } });
  expect(unused.findings.totals).toMatchObject(CHAIN);
  await upload.call('DELETE', '/file', { name: 'follows.csv' });
  await upload.put('fans.csv', 'follower,followee\nbob,ann\n');
  const status = await upload.check();
  expect(tablesOf(status)).toEqual({ 'log.csv': 'log', 'fans.csv': 'follows', 'users.csv': null });
  expect(status.findings.totals.followupCount).toBe(1);
});

test('a zip of a folder is read as that folder, with its settings and its parts', async () => {
  const status = await checked({
    'Archive.zip': zipOf({
      'Büro/DataSet.JSON': { name: 'Office', undirected: true },
      'Büro/log/year=2024/part-0.csv': LOG,
      'Büro/log/year=2025/part-0.csv': 'user,action,time\ncem,up,2025-01-01\nbob,up,2025-01-02\n',
      'Büro/more/friends.csv': 'source,target\nann,bob\nbob,cem\n',
      'Büro/more/people.csv.zip': zipOf({ 'p.csv': 'user_id\nzoe\n' }),
      'Büro/.DS_Store': 'x',
      '__MACOSX/Büro/._log': 'x',
    }),
  });
  expect(tablesOf(status)).toEqual({
    log: 'log',
    'more/friends.csv': 'follows',
    'more/people.csv.zip': 'users',
  });
  expect(status.preview.settings.name).toBe('Office');
  expect(status.findings.totals).toMatchObject({ userCount: 4, followCount: 4, followupCount: 4 });
});

test("one zip's parts do not take the place of another's", async () => {
  const status = await checked({
    'sales.zip': zipOf({ 'sales/part-0.csv': LOG, 'sales/_SUCCESS': '' }),
    'fans.zip': zipOf({ 'fans/part-0.csv': FOLLOWS, 'fans/_SUCCESS': '' }),
  });
  expect(tablesOf(status)).toEqual({ sales: 'log', fans: 'follows' });
  expect(status.findings.totals).toMatchObject(CHAIN);
});

test('files that are called alike are parts only if their columns are mostly alike', async () => {
  const status = await checked({
    'downloads/export.csv': LOG,
    'downloads/export (1).csv': FOLLOWS,
    'people/1.csv': 'user_id,city\nann,Bonn\n',
    'people/2.csv': 'user_id,city,age\nbob,Ulm,30\n',
  });
  expect(tablesOf(status)).toMatchObject({
    'downloads/export.csv': 'log',
    'downloads/export (1).csv': 'follows',
    people: 'users',
  });
  expect(status.preview.files).toHaveLength(3);
});

test.each([
  ['Delta', { 'events/part-0.csv': LOG, 'events/_delta_log/1.json': '{}' }],
  ['Iceberg', { 'events/data/part-0.csv': LOG, 'events/metadata/v1.metadata.json': '{}' }],
])('the parts of a %s table, which hold deleted rows, are not offered', async (_, table) => {
  const { preview, findings } = await checked({ 'events.zip': zipOf(table), 'follows.csv': FOLLOWS });
  expect(tablesOf({ preview })).toEqual({ events: null, 'follows.csv': 'follows' });
  expect(wordsOf(findings.problems[1])).toMatch(/^events: It belongs to a Delta, Hudi or Iceberg table/);
  const chosen = await upload.check({ settings: { files: { log: 'events', follows: 'follows.csv' } } });
  expect(wordsOf(chosen.findings.problems[0])).toContain('also hold deleted rows');
});

test('while there is no log, the check says which files do not open, and why', async () => {
  const { findings } = await checked({
    'empty.csv': '',
    'sales.parquet': 'PAR1\x15 and no more',
    'sales.pdf': '%PDF-1.4',
    'sales.xls': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    'follows.csv': FOLLOWS,
  });
  expect(findings.problems.map(wordsOf)).toEqual([
    expect.stringContaining('which file is the log'),
    'empty.csv: The file is empty.',
    expect.stringMatching(/^sales.parquet: The Parquet file is damaged/),
    expect.stringMatching(/^sales.pdf: .* not a table/),
    expect.stringMatching(/^sales.xls: This is an old .xls workbook/),
  ]);
});

test('one file may be two tables, as in a folder', async () => {
  const status = await checked({
    'log.csv': LOG,
    'follows.csv': FOLLOWS,
    'dataset.json': { files: { log: { timeZone: 'UTC' }, actions: { file: 'log.csv', ignore: ['time'] } } },
  });
  expect(status.preview.files.map(({ table }) => table)).toEqual(['follows', 'actions', 'log']);
  expect(status.findings.totals).toMatchObject(CHAIN);
});

test("each of a workbook's sheets may be a table", async () => {
  const rows = (text: string) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  const status = await checked({
    'Mappe1.xlsx': workbook({ Notes: [['hello']], Sales: rows(LOG), Network: rows(FOLLOWS) }),
  });
  expect(tablesOf(status)).toEqual({ Notes: null, Sales: 'log', Network: 'follows' });
  expect(status.findings.totals).toMatchObject(CHAIN);
});

test("the reader's advice comes as choices that settle it", async () => {
  const { findings, preview } = await checked({
    'log.csv': 'user,action,time\nann,heat,01/02/2024\nbob,heat,02/01/2024\n,heat,03/01/2024\n',
    'follows.csv': FOLLOWS,
  });
  const [question] = findings.problems;
  expect(wordsOf(question)).toMatch(/For the day first, \[\]\. For the month first, \[\]\.$/);
  const settings = { files: { ...preview.settings.files, ...question[3].settings.files } };
  const second = await upload.check({ settings });
  expect(second.findings.problems.map(wordsOf)).toEqual([
    'log.csv, line 4, column "user": The id is empty.',
    'To go on without the bad rows, [].',
  ]);
  const third = await upload.check(second.findings.problems[1][1]);
  expect(third.findings).toMatchObject({ totals: { followupCount: 1 }, warnings: [['Skipped 1 bad row.']] });
  expect(await (await fetch(upload.addressOf('/bad-rows'))).text()).toContain(
    'log.csv,4,user,The id is empty.',
  );
});

test('advice that needs a query is not offered', async () => {
  const { findings } = await checked({
    'log.csv': LOG,
    'follows.csv': 'truster,trustee,value\nbob,ann,1\ncem,bob,-1\n',
  });
  expect(wordsOf(findings.warnings[0])).toMatch(
    /leave them out, change the file and add it again\. To keep them, \[\]/,
  );
});

test.each<[string, () => UploadFiles, string]>([
  ['no follows', () => ({ 'log.csv': LOG }), 'There is no follows table'],
  ['damaged Parquet', () => ({ 'log.parquet': 'PAR1\x15 and no more', 'follows.csv': FOLLOWS }), 'damaged'],
  [
    'a missing file',
    () => ({ 'dataset.json': { files: { log: 'gone.csv' } } }),
    'gone.csv: It does not exist',
  ],
  ['broken settings', () => ({ 'log.csv': LOG, 'dataset.json': '{"name": ' }), 'not valid JSON'],
])('the problem of %s shows no path of the server', async (_, files, cause) => {
  const status = await checked(files());
  expect(wordsOf(status.findings.problems[0])).toContain(cause);
  expect(JSON.stringify(status)).not.toMatch(new RegExp(`${tmpdir()}|proxi-upload`));
});

test.each([
  [{ file: '/data/log.csv' }, 'is outside the upload'],
  [{ file: 'C:\\data\\log.csv' }, 'is outside the upload'],
  [['log.csv', '../log.csv'], 'is outside the upload'],
  ['**/../../*.csv', 'is outside the upload'],
  [{ query: 'FROM log' }, 'cannot have a "query"'],
  [{ query: 'SELECT 1', from: 'SHOP_URL' }, 'cannot have a "from"'],
])('the log cannot be %j, by a file or by choice', async (log, cause) => {
  const settings = { files: { log } };
  const status = await checked({ 'log.csv': LOG, 'follows.csv': FOLLOWS, 'Dataset.json': settings });
  expect(status.findings.problems.map(wordsOf).join()).toContain(cause);
  expect((await upload.startImport('New', 'Club')).error).toContain('passed a check');
  expect((await upload.check({ settings })).error).toContain(cause);
  await upload.call('DELETE', '/file', { name: 'dataset.json' });
  expect((await upload.check()).findings.totals).toMatchObject(CHAIN);
});
