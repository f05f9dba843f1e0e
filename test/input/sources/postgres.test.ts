import { Client } from 'pg';
import { describeReport } from '../../../src/input/report';
import { until } from '../../support/client';
import { runCommand, settingsFor, startServe } from '../../support/command';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { describeWithPostgres, startPostgres, type TestPostgres } from '../../support/postgres';
import { emptyNeo4j, query } from '../../support/stores';
import { folderOf, readPart, readWhole, refusal, SKIP_ADVICE } from '../folders';
import { lineThatDrops, queriesIn } from './databases';
import { cook } from './recipe-page';

const MANY_USERS = 'SELECT n AS id FROM generate_series(1, 200000) AS n';

afterAll(() => delete process.env.SOURCE_URL);

test.each([
  [undefined, 'Set the environment variable SOURCE_URL to the URL of the database.'],
  [
    'mysql://ann:secret@127.0.0.1/shop',
    'SOURCE_URL must hold a URL that starts with postgres://, neo4j:// or bolt://.',
  ],
  [
    'postgres://127.0.0.1:12/secret@127.0.0.1/shop',
    'The URL in SOURCE_URL has "/", "?" or "#" before an "@". In a name or password, write these four as %2F, %3F, %23 and %40.',
  ],
])('the URL %s is refused without being shown', async (url, cause) => {
  process.env.SOURCE_URL = url ?? '';
  expect(await refusal(readPart(queriesIn({ users: 'SELECT 1' })))).toBe(`the users query: ${cause}`);
});

test('so is a URL in dataset.json', async () => {
  const settings = { files: { log: { from: 'postgres://ann:secret@127.0.0.1/shop', query: 'SELECT 1' } } };
  expect(await refusal(readPart({ 'dataset.json': settings }))).toBe(
    'dataset.json, "files.log.from": Give the name of an environment variable that holds the URL, not the URL.',
  );
});

describeWithPostgres('tables from PostgreSQL', () => {
  let postgres: TestPostgres;
  beforeAll(async () => {
    postgres = await startPostgres();
    await postgres.query(
      `ALTER ROLE postgres SET TimeZone = 'Asia/Tokyo'; ALTER ROLE postgres SET DateStyle = 'German'`,
    );
  });
  afterAll(() => postgres.stop());
  beforeEach(async () => {
    process.env.SOURCE_URL = postgres.url;
    await postgres.query(`
      DROP TABLE IF EXISTS log, follows;
      CREATE TABLE log AS SELECT * FROM (VALUES ('ann', 'x', 1), ('bob', 'x', 2)) AS rows (user_id, action, time);
      CREATE TABLE follows AS SELECT 'bob' AS follower, 'ann' AS followee`);
  });
  const TABLES = queriesIn({ log: 'TABLE log; -- all of it', follows: 'SELECT * FROM follows -- too' });
  const failureOf = (users: string) => refusal(readPart(queriesIn({ users })));

  test('values arrive exact, whatever the server would show', async () => {
    const { log, actions, report } = await readWhole(
      queriesIn({
        log: String.raw`SELECT * FROM (VALUES
          (9223372036854775807, '007'::char(5), timestamptz '2021-03-01 10:00:00.000001+01', NULL),
          (2, E'a\t\\N\n"é\b', timestamptz '2021-03-02 00:00Z', 123456789012345678901234567890)
        ) AS rows ("user", action, time, via)`,
        actions: String.raw`SELECT '007' AS id, ARRAY[['a|b', NULL], [E'c"\\', 'd']] AS tags, true AS free, date '2020-02-01' AS day,
          '[12345678901234567890, "x"]'::jsonb AS list, '"y"'::json AS word, NULL::int[] AS none, 0.1::float8 AS score`,
      }),
    );
    expect(log).toEqual([
      ['9223372036854775807', '007', '2021-03-01T09:00:00.000001Z', null],
      ['2', 'a\t\\N\n"é\b', '2021-03-02T00:00:00Z', '123456789012345678901234567890'],
    ]);
    expect(actions['007']).toEqual({
      name: null,
      tags: ['a|b', 'c"\\', 'd'],
      free: ['true'],
      day: ['2020-02-01'],
      list: ['12345678901234567890', 'x'],
      word: ['y'],
      none: [],
      score: ['0.1'],
    });
    expect(describeReport(report)[0]).toBe('the actions query (PostgreSQL): 1 row read');
  });

  test.each(['numeric', 'money', 'float8'])("the log's value may be of the type %s", async (type) => {
    const log = `SELECT user_id, action, time, (ARRAY[1234.5, -0.07])[time]::${type} AS value FROM log`;
    expect([...(await readPart(queriesIn({ log }))).tables.log.value!]).toEqual([1234.5, -0.07]);
  });

  test('a bare user is refused, since it would be the login name', async () => {
    const rows = `(VALUES ('ann')) AS rows ("user")`;
    const idsOf = async (users: string) => (await readPart(queriesIn({ users }))).tables.users.ids;
    for (const query of [
      `SELECT user FROM ${rows}`,
      `SELECT "user" FROM ${rows} WHERE USER > ''`,
      'SELECT * FROM user',
    ])
      expect(await failureOf(query)).toContain('For a column or a table, write "user"');
    expect(await idsOf(`SELECT "user" FROM ${rows}`)).toEqual(['ann']);
    expect(
      await idsOf(`SELECT rows.user AS user /* user */ FROM ${rows} WHERE 'a user' <> $$ user $$ -- user`),
    ).toEqual(['ann']);
    expect(await idsOf('SELECT current_user AS id')).toEqual(['postgres']);
  });

  test('the recipe in the manual', async () => {
    await postgres.query(`
      DROP TABLE follows;
      CREATE TABLE follows AS SELECT 2 AS follower_id, 1 AS followed_id, date '2024-01-01' AS created_at;
      CREATE TABLE customers (id, name, country) AS VALUES (1, 'Ann', 'FR'), (2, 'Bob', NULL);
      CREATE TABLE products (id, title) AS VALUES (10, 'Mug'), (11, 'Pot');
      CREATE TABLE product_tags (product_id, tag) AS VALUES (10, 'red'), (10, 'gift');
      CREATE TABLE reviews (customer_id, product_id, stars, created_at) AS VALUES
        (1, 10, 5, timestamptz '2024-02-01 10:00Z'), (2, 10, 4, '2024-02-02 10:00Z'), (2, 11, 1, '2024-02-03 10:00Z')`);
    process.env.SHOP_URL = postgres.url;
    expect(await cook('PostgreSQL').finally(() => delete process.env.SHOP_URL)).toEqual({
      log: ['1 10 2024-02-01T10:00:00Z', '2 10 2024-02-02T10:00:00Z'],
      follows: [['2', '1', '2024-01-01T00:00:00Z']],
      users: { 1: { name: 'Ann', country: ['FR'] }, 2: { name: 'Bob', country: [] } },
      actions: { 10: { name: 'Mug', tag: ['gift', 'red'] }, 11: { name: 'Pot', tag: [] } },
      warnings: [],
    });
  });

  test('all tables come from one snapshot', async () => {
    const writer = new Client(postgres.url);
    await writer.connect();
    await writer.query(`BEGIN; LOCK follows; INSERT INTO follows VALUES ('cem', 'ann')`);
    const reading = readWhole(TABLES);
    const isWaiting = async () => (await postgres.query('SELECT FROM pg_locks WHERE NOT granted')).length > 0;
    await Promise.race([reading, until(isWaiting)])
      .then(() => writer.query('COMMIT'))
      .finally(() => writer.end());
    expect((await reading).follows).toEqual([['bob', 'ann', null]]);
    expect((await readWhole(TABLES)).follows).toHaveLength(2);
  });

  test('a query cannot write', async () => {
    await postgres.query(`CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM log RETURNING 1'`);
    expect(await failureOf('SELECT wipe() AS id')).toMatch(/read-only transaction/);
    expect(await failureOf('DELETE FROM log RETURNING user_id')).toMatch(/syntax error/);
    expect(await failureOf('SELECT 1) AS a; COMMIT; DELETE FROM log; SELECT * FROM (SELECT 1')).toMatch(
      /multiple commands/,
    );
    expect(await postgres.query('TABLE log')).toHaveLength(2);
  });

  test('mistakes and bad rows are named', async () => {
    expect(await failureOf('SELECT userid FROM log')).toBe(
      'the users query: It failed in PostgreSQL at SOURCE_URL: column "userid" does not exist. Perhaps you meant to reference the column "log.user_id".',
    );
    expect(await failureOf(`SELECT nullif(user_id, 'bob') AS id, action FROM log`)).toBe(
      `the users query, line 2, column "id": The id is empty.${SKIP_ADVICE}`,
    );
  });

  test('no error shows the password', async () => {
    process.env.SOURCE_URL = postgres.url.replace(postgres.password, 'not%20this');
    expect(await failureOf('SELECT 1')).toBe(
      'the users query: Cannot connect to PostgreSQL at SOURCE_URL: password authentication failed for user "postgres"',
    );
    process.env.SOURCE_URL = `${postgres.url}${postgres.password}`;
    expect(await failureOf('SELECT 1')).toMatch(/database "postgres\*\*\*" does not exist$/);
  });

  test.each([
    ['fails', 'SELECT n / (150000 - n) AS id FROM generate_series(1, 200000) AS n', /division by zero/],
    ['is ended', `${MANY_USERS} WHERE n < 150000 OR pg_terminate_backend(pg_backend_pid())`, /terminat/],
  ])('a query that %s after many rows is an error', async (_, users, cause) => {
    expect(await failureOf(users)).toMatch(cause);
  });

  describeWithNeo4j('and the commands', () => {
    test('import reads afresh, the others use what is stored, and a failed read changes nothing', async () => {
      const store = await emptyNeo4j();
      const folder = folderOf(
        queriesIn({
          log: 'TABLE log',
          follows: 'TABLE follows',
          users: `SELECT user_id, repeat('a', 100000) AS name FROM log`,
        }),
      );
      const withUrl = (SOURCE_URL: string) => ({ ...settingsFor(store), SOURCE_URL });
      const importFrom = (url: string) => runCommand(['import', folder], withUrl(url));
      const stored = async () =>
        JSON.stringify(
          (await query(store, 'MATCH (node) RETURN properties(node) ORDER BY elementId(node)')).rows,
        );

      expect((await importFrom(postgres.url)).stdout).toContain('2 events');
      await postgres.query(`INSERT INTO log VALUES ('cem', 'x', 3)`);
      expect((await importFrom(postgres.url)).stdout).toContain('3 events');
      const before = await stored();
      expect(before).toContain('cem');
      expect(before).not.toContain(postgres.password);

      await postgres.query(`INSERT INTO log VALUES ('dee', 'x', 4)`);
      const line = await lineThatDrops(postgres.url, 200_000);
      const dropped = await importFrom(line.url).finally(line.close);
      expect(dropped).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('It failed in PostgreSQL at SOURCE_URL'),
      });
      await postgres.stop();
      const down = await importFrom(postgres.url);
      expect(down).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/Cannot connect .* ECONNREFUSED/),
      });
      expect(JSON.stringify([dropped, down])).not.toContain(postgres.password);

      expect(
        JSON.parse((await runCommand(['explain', '--json', folder], withUrl(postgres.url))).stdout).id,
      ).toBe('ann');
      const server = await startServe([folder], withUrl(''));
      expect((await server.stop()).stdout).toContain('This folder is stored already.');
      expect(await stored()).toBe(before);
    });
  });
});
