import { join } from 'node:path';
import { readFolder } from '../../../src/input/read-folder';
import { type Files, folderOf, plain, readPart, refusal } from '../folders';
import { zipped } from '../workbooks';
import { fixture, parquetOf } from './parquet-files';

describe.each([
  ['as a file', { file: 'in/a.parquet' }],
  ['in parts', { file: 'in' }],
  ['by a query', { query: `FROM 'in'` }],
  ['by a reader with options', { query: `FROM read_parquet('in/*.parquet', union_by_name = true)` }],
])('Parquet that is read %s', (_, origin) => {
  const read = (table: string, bytes: Buffer, settings = {}, columns?: object) =>
    readPart({
      'in/a.parquet': bytes,
      'dataset.json': { ...settings, files: { [table]: { ...origin, columns } } },
    });
  const inNewYork = async (name: string, columns?: object) =>
    (await read('log', fixture(name), { timeZone: 'America/New_York' }, columns)).log[0][2];

  test('has its INT96 times in UTC, unless pandas says that they have no zone', async () => {
    expect(await inNewYork('int96.parquet')).toBe('2024-01-15T12:00:00Z');
    expect(await inNewYork('int96-nested.parquet', { time: 'meta.at' })).toBe('2024-01-15T12:00:00Z');
    expect(await inNewYork('int96-no-zone.parquet')).toBe('2024-01-15T17:00:00Z');
  });

  test('has periods as pandas prints them, and no row numbers', async () => {
    const { users, warnings } = await read('users', fixture('periods.parquet'));
    expect(users.ann).toEqual({
      name: null,
      year: ['2024'],
      quarter: ['2024Q1'],
      fiscal: ['2024Q4'],
      month: ['2024-02'],
      week: ['2024-02-12/2024-02-18'],
      midweek: ['2024-02-09/2024-02-15'],
      day: ['2024-02-15'],
      hour: [expect.stringMatching(/^2024-02-15.10:00/)],
      minute: [expect.stringMatching(/^2024-02-15.10:11/)],
      second: [expect.stringMatching(/^2024-02-15.10:11:12/)],
      milli: ['1707991872000'],
    });
    expect(users.bob).toMatchObject({ year: ['1969'], quarter: ['1969Q2'], month: ['1969-05'] });
    expect(users.cem).toMatchObject({ quarter: [], month: [], week: [] });
    expect(warnings).toEqual([expect.stringContaining('"milli" holds pandas periods')]);
  });

  test('has durations in seconds', async () => {
    expect((await read('users', fixture('durations-pandas.parquet'))).users).toEqual({
      ann: { name: null, wait: ['172800'] },
      bob: { name: null, wait: ['1.5'] },
    });
    expect((await read('users', fixture('durations-arrow.parquet'))).users).toEqual({
      cem: { name: null, wait: ['3600'], s: ['3600'], us: ['3600'] },
    });
  });

  test('has decimals of over 38 digits at their scale', async () => {
    const { users, warnings } = await read('users', fixture('wide-decimals.parquet'));
    for (const column of ['p39', 'p50', 'p65', 'p76', 'inner.price']) {
      const values = Object.values(users).map((user) => user[column]);
      expect([column, values]).toEqual([column, [['30'], ['-0.1'], ['999999999999999'], []]]);
    }
    expect(warnings).toEqual([]);
  });

  test('names a wide decimal whose values lose digits', async () => {
    const { warnings } = await read('log', fixture('wide-ids.parquet'));
    expect(warnings.join()).toContain('The column "user" is DECIMAL(76, 38), and keeps only 15 digits');
  });

  test.each(['VARCHAR', 'DECIMAL(38, 0)'])('keeps long ids apart as %s, which is advised', async (type) => {
    const rows = `SELECT (1050118621198921728 + range)::${type} AS user, 'x' AS action, 1 AS time FROM range(2)`;
    const { log } = await read('log', await parquetOf(rows));
    expect(log.map(([user]) => user)).toEqual(['1050118621198921728', '1050118621198921729']);
  });

  test('names a codec that cannot be read, and those that it advises can', async () => {
    expect(await refusal(read('log', fixture('old-lz4.parquet')))).toMatch(
      /: The Parquet codec LZ4 cannot be read. Write the file with snappy or zstd.$/,
    );
    for (const codec of ['snappy', 'zstd']) {
      const log = await parquetOf(`SELECT 'ann' AS user, 'x' AS action, 1 AS time`, `, COMPRESSION ${codec}`);
      expect((await read('log', log)).log).toHaveLength(1);
    }
  });
});

test.each([{}, { query: `SELECT id, wait FROM 'users' WHERE wait < 200000` }])(
  'parts may count a duration in different units (%j)',
  async (settings) => {
    const { users } = await readPart({
      'users/1.parquet': fixture('durations-pandas.parquet'),
      'users/2.parquet': fixture('durations-arrow.parquet'),
      'dataset.json': { files: { users: settings } },
    });
    expect(users).toMatchObject({ ann: { wait: ['172800'] }, cem: { wait: ['3600'] } });
  },
);

test.each([`seen[1]`, `"by"['k']`])('a query finds the INT96 time %s in UTC', async (time) => {
  const query = `SELECT "user", action, ${time} AS time FROM 'a.parquet'`;
  const { log } = await readPart({
    'a.parquet': fixture('int96-nested.parquet'),
    'dataset.json': { timeZone: 'Asia/Tokyo', files: { log: { query } } },
  });
  expect(log[0][2]).toBe('2024-01-15T12:00:00Z');
});

describe('only the folders inside the dataset are Hive partitions', () => {
  const parquet = () => parquetOf(`SELECT 'ann' AS user, 'x' AS action, 1 AS time`);
  const json = async () => '{"user":"ann","action":"x","time":1}';

  test.each<[string, string, () => Promise<Files[string]>]>([
    [`'log'`, 'a.parquet', parquet],
    [`read_parquet('log', hive_partitioning = true, filename = true)`, 'a.parquet', parquet],
    [`'log'`, 'a.zip', async () => zipped({ 'a.parquet': await parquet() })],
    [`'log'`, 'a.jsonl', json],
    [`read_json('log', format = 'newline_delimited')`, 'a.jsonl', json],
    [`read_csv('log', header = true)`, 'a.csv', async () => 'user,action,time\nann,x,1'],
  ])('FROM %s with %s', async (from, name, content) => {
    const query = `SELECT "user", action || day AS action, time FROM ${from}`;
    const root = folderOf({
      [`action=repost/data/log/day=07/${name}`]: await content(),
      'action=repost/data/dataset.json': { files: { log: { query } } },
    });
    const { tables } = await readFolder(join(root, 'action=repost/data'), { append: { attributes: {} } });
    expect(plain(tables).log.map((row) => row.slice(0, 2))).toEqual([['ann', 'x07']]);
  });
});

describe.each([
  ['Delta', 't/_delta_log/0.json'],
  ['Hudi', 't/.hoodie/hoodie.properties'],
  ['Iceberg', 't/metadata/v1.metadata.json'],
])('below the root of a %s table', (_, marker) => {
  const LAKE = 'It belongs to a Delta, Hudi or Iceberg table';
  const filesWith = async (log: unknown, folder = '.') => ({
    [marker]: '{}',
    't/data/day=1/a.parquet': await parquetOf(`SELECT 'ann' AS user, 'x' AS action, 1 AS time`),
    [`${folder}/dataset.json`]: { files: { log } },
  });

  test.each(['t/data', 't/data/*/*.parquet', { query: `FROM 't/data/day=1/*.parquet'` }])(
    '%j is refused',
    async (log) => expect(await refusal(readPart(await filesWith(log)))).toContain(LAKE),
  );

  test('parts with no extension are refused', async () => {
    const files = await filesWith('t/data/day=2');
    const part = files['t/data/day=1/a.parquet'];
    expect(await refusal(readPart({ ...files, 't/data/day=2/20240115_0': part }))).toContain(LAKE);
  });

  test('a dataset that lies there is refused', async () => {
    const root = folderOf(await filesWith('*/*.parquet', 't/data'));
    expect(await refusal(readFolder(join(root, 't/data')))).toContain(LAKE);
  });

  test('a file that is named by itself is read with a warning', async () => {
    const { log, warnings } = await readPart(await filesWith('t/data/day=1/a.parquet'));
    expect([log.length, warnings]).toEqual([1, [expect.stringContaining(LAKE)]]);
  });

  test('but an export beside the table is read', async () => {
    const files = await filesWith('out/*.parquet');
    const { log, warnings } = await readPart({ ...files, 'out/a.parquet': files['t/data/day=1/a.parquet'] });
    expect([log.length, warnings]).toEqual([1, []]);
  });
});
