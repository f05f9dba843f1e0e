import { indexableId } from '../../src/publish/ids';
import { openTarget } from '../../src/publish/open-target';
import { PUBLISHED_NAMES, publishedColumns } from '../../src/publish/tables';
import { until } from '../support/client';
import { CLUB } from '../support/folders';
import { describeWithPostgres, startPostgres } from '../support/postgres';
import { serveFromMemory } from '../support/proxi';
import { expectApiNumbers } from './api-tables';
import { connect, LATER_CLUB, oddTexts, pausing, publish, readPostgres, readWith } from './support';

describeWithPostgres('publishing to PostgreSQL', () => {
  let postgres, club, later, url, reader;
  const valuesOf = async (sql) => (await postgres.query(sql)).map((row) => Object.values(row).join(' '));
  const layout = () =>
    valuesOf(`
      SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'proxi'::regnamespace
      UNION ALL SELECT tablename, substring(indexdef FROM 'btree.*') FROM pg_indexes WHERE schemaname = 'proxi' ORDER BY 1, 2`);

  beforeAll(async () => {
    [postgres, club, later] = await Promise.all([
      startPostgres(),
      serveFromMemory(CLUB),
      serveFromMemory(LATER_CLUB),
    ]);
    ({ url } = postgres);
  });
  beforeEach(async () => {
    await postgres.query('DROP SCHEMA IF EXISTS proxi CASCADE');
    await publish(club, url);
    reader = await connect(url);
  });
  afterEach(() => reader.end());
  afterAll(() => Promise.all([postgres.stop(), club.close(), later.close()]));

  test('a tool finds keys, an index for each join, types and comments', async () => {
    const found = await layout();
    expect(found.filter((line) => line.includes('PRIMARY KEY'))).toHaveLength(12);
    expect(
      found.filter((line) => /^(proxi\.)?(explanations|explanation_followers) /.test(line)).sort(),
    ).toEqual([
      'explanation_followers btree (explanation_id, follower_id)',
      'explanation_followers btree (follower_id)',
      'explanations btree (explanation_id)',
      'explanations btree (influencer_id)',
      'proxi.explanation_followers FOREIGN KEY (explanation_id) REFERENCES proxi.explanations(explanation_id)',
      'proxi.explanation_followers FOREIGN KEY (follower_id) REFERENCES proxi.users(user_id)',
      'proxi.explanation_followers PRIMARY KEY (explanation_id, follower_id)',
      'proxi.explanations FOREIGN KEY (influencer_id) REFERENCES proxi.influencers(influencer_id)',
      'proxi.explanations PRIMARY KEY (explanation_id)',
    ]);
    const described = (table, what) =>
      valuesOf(
        `SELECT ${what} FROM pg_attribute WHERE attrelid = 'proxi.${table}'::regclass AND attnum > 0 ORDER BY attnum`,
      );
    expect(await described('followups', 'atttypid::regtype')).toEqual([
      'text',
      'text',
      'text',
      'timestamp with time zone',
      'double precision',
      'integer',
      ...Array(4).fill('double precision'),
    ]);
    for (const table of PUBLISHED_NAMES)
      expect(await described(table, 'col_description(attrelid, attnum)')).toEqual(
        publishedColumns(table).map(([, { comment }]) => comment),
      );
    await publish(later, url);
    expect(await layout()).toEqual(found);
  });

  test('a transaction keeps its version, also in tables that it has not read yet, and holds nothing up', async () => {
    const before = await readPostgres(url);
    await reader.query('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM proxi.users, proxi.followups');
    await publish(later, url);
    expect(await readWith(reader)).toEqual(before);
    await reader.query('COMMIT');
    await expectApiNumbers(await readWith(reader), later);
  });

  test('up to its commit, a publication holds no lock that a reader would wait for', async () => {
    // The publication mends this row in its last table, and has to wait there for the row's lock.
    await postgres.query("UPDATE proxi.followups SET hops = 9 WHERE action_id = 'up'");
    await reader.query("BEGIN; SELECT FROM proxi.followups WHERE action_id = 'up' FOR SHARE");
    const before = await readPostgres(url);
    const publication = publish(later, url);
    await until(async () => (await valuesOf('SELECT 1 FROM pg_locks WHERE NOT granted')).length > 0);
    expect(await readPostgres(`${url}?lock_timeout=1`)).toEqual(before);
    await reader.query('COMMIT');
    await publication;
    await expectApiNumbers(await readPostgres(url), later);
  });

  test("users' views, grants, indexes, columns and tables survive, and the publisher need not be a superuser", async () => {
    await postgres.query(`
      CREATE ROLE publisher LOGIN PASSWORD 'secret'; CREATE ROLE analyst; CREATE SCHEMA shared;
      GRANT ALL ON SCHEMA shared TO publisher, analyst`);
    const asPublisher = `postgres://publisher:secret@127.0.0.1:${postgres.port}/postgres`;
    await publish(club, asPublisher, { schema: 'shared' });
    await postgres.query(`
      CREATE VIEW shared.names AS SELECT name FROM shared.influencers ORDER BY rank;
      GRANT SELECT ON shared.users TO analyst;
      CREATE INDEX by_name ON shared.users (name);
      ALTER TABLE shared.users ADD owner text; UPDATE shared.users SET owner = 'sales';
      CREATE TABLE shared.notes (user_id text REFERENCES shared.users ON DELETE CASCADE); INSERT INTO shared.notes VALUES ('bob')`);
    await publish(later, asPublisher, { schema: 'shared' });
    expect(await valuesOf('TABLE shared.names')).toEqual(['Ann', 'Robert']);
    expect(
      await valuesOf("SET ROLE analyst; SELECT name, owner FROM shared.users WHERE user_id = 'bob'"),
    ).toEqual(['Robert sales']);
    expect(await valuesOf("SELECT *, to_regclass('shared.by_name') FROM shared.notes")).toEqual([
      'bob shared.by_name',
    ]);
  });

  test("a user's table that inherits from one of Proxi's is left alone", async () => {
    await postgres.query(`
      CREATE TABLE proxi.mine () INHERITS (proxi.users);
      INSERT INTO proxi.mine (user_id, name) VALUES ('zed', 'mine'), ('bob', 'mine'), ('fay', 'mine')`);
    await publish(later, url);
    expect(await valuesOf('SELECT user_id, name FROM proxi.mine')).toEqual([
      'zed mine',
      'bob mine',
      'fay mine',
    ]);
    await postgres.query('DROP TABLE proxi.mine');
    await expectApiNumbers(await readPostgres(url), later);
  });

  test('a role that lacks privileges is told at once which statements give them', async () => {
    await postgres.query(`
      CREATE ROLE "Low" LOGIN PASSWORD 'secret'; CREATE SCHEMA closed;
      REVOKE TEMPORARY ON DATABASE postgres FROM PUBLIC`);
    const asLow = `postgres://Low:secret@127.0.0.1:${postgres.port}/postgres`;
    for (const [schema, lack] of [
      ['a "new" one', 'CREATE SCHEMA'],
      ['a "new" one', 'GRANT TEMPORARY'],
      ['closed', 'GRANT CREATE'],
      ['proxi', 'GRANT SELECT, INSERT'],
    ]) {
      const check = () => openTarget(asLow, schema).check(new AbortController().signal);
      const message = await check().catch((error) => error.message);
      expect(message).toContain(lack);
      await postgres.query(message.split(' to run: ')[1]);
      await check();
      await publish(later, asLow, { schema });
      await expectApiNumbers(await readPostgres(url, schema), later);
    }
    await postgres.query('GRANT TEMPORARY ON DATABASE postgres TO PUBLIC');
  });

  test('a server without SSL is met with advice that works', async () => {
    await expect(publish(later, `${url}?sslmode=verify-full`)).rejects.toThrow('add sslmode=disable');
    await publish(later, `${url}?sslmode=disable`);
  });

  test('only rows that differ are written, ids stay, and dead rows are freed', async () => {
    const written = (table) => valuesOf(`SELECT xmin, ctid, * FROM proxi.${table} ORDER BY ctid`);
    const before = await Promise.all(PUBLISHED_NAMES.slice(1).map(written));
    await publish(club, url);
    expect(await Promise.all(PUBLISHED_NAMES.slice(1).map(written))).toEqual(before);

    const idsOf = () => valuesOf('SELECT influencer_id, label, explanation_id FROM proxi.explanations');
    const earlier = await idsOf();
    await publish(later, url);
    const kept = (await idsOf()).filter((line) =>
      earlier.some((other) => other.slice(0, -20) === line.slice(0, -20)),
    );
    expect(kept.length).toBeGreaterThan(0);
    expect(earlier).toEqual(expect.arrayContaining(kept));

    await postgres.query('CREATE EXTENSION IF NOT EXISTS pgstattuple');
    expect(await valuesOf("SELECT dead_tuple_count FROM pgstattuple('proxi.followups')")).toEqual(['0']);
  });

  test('a second publisher waits for the first', async () => {
    const [first, notices] = [pausing(url, 'twice'), []];
    const publications = [publish(club, first)];
    await first.paused;
    publications.push(publish(later, url, { schema: 'twice', notify: (line) => notices.push(line) }));
    await until(() => notices.length > 0);
    first.resume();
    await Promise.all(publications);
    expect(notices).toEqual([expect.stringContaining('waits')]);
    await expectApiNumbers(await readPostgres(url, 'twice'), later);
  });

  test.each([
    ['a table', 'CREATE TABLE proxi.followups (LIKE proxi.kept INCLUDING ALL)'],
    ['a view', 'CREATE VIEW proxi.followups AS TABLE proxi.kept'],
  ])('%s that Proxi did not make is refused by name', async (_, create) => {
    await postgres.query(`ALTER TABLE proxi.followups RENAME TO kept; ${create}`);
    const before = await readPostgres(url);
    await expect(publish(later, url)).rejects.toThrow(
      'The schema "proxi" holds "followups", which Proxi did not make',
    );
    expect(await readPostgres(url)).toEqual(before);
  });

  test("an earlier release's tables gain columns and tables, at a moment when nobody reads them", async () => {
    const whole = await layout();
    await postgres.query('ALTER TABLE proxi.followups DROP hops; DROP TABLE proxi.features CASCADE');
    await reader.query('BEGIN; SELECT FROM proxi.followups');
    const notices = [];
    const publication = publish(later, url, { notify: (line) => notices.push(line) });
    await until(() => notices.length > 0);
    expect(notices[0]).toContain('adds columns to "followups"');
    expect(await valuesOf('SELECT count(*) FROM proxi.followups')).toEqual(['7']);
    await reader.query('COMMIT');
    await publication;
    await expectApiNumbers(await readPostgres(url), later);
    expect(await layout()).toEqual(whole);
  });

  test('tables from before credit gain its columns, also in rows that are otherwise the same', async () => {
    const { dataset, ...whole } = await readPostgres(url);
    const oldWidths = { dataset: 21, influencers: 21, explanations: 14, breakdowns: 9, followups: 6 };
    for (const table of PUBLISHED_NAMES.filter((name) => name in oldWidths)) {
      const newer = publishedColumns(table).slice(oldWidths[table]);
      await postgres.query(`ALTER TABLE proxi.${table} ${newer.map(([name]) => `DROP ${name}`)}`);
    }
    await publish(club, url);
    expect(await readPostgres(url)).toEqual({
      ...whole,
      dataset: [{ ...dataset[0], published_at: expect.any(String) }],
    });
  });

  test('a lost connection, a refusal and an abort each leave the last publication', async () => {
    const before = await readPostgres(url);
    const cut = pausing(url);
    const lost = publish(later, cut);
    await cut.paused;
    await postgres.query(
      "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE application_name = 'proxi'",
    );
    cut.resume();
    await expect(lost).rejects.toThrow('PostgreSQL failed: terminating connection');

    const stop = new AbortController();
    const progress = (stage, done) => stage === 'Storing' && done > 30 && stop.abort(new Error('stopped'));
    await expect(publish(later, url, { signal: stop.signal, progress })).rejects.toThrow('stopped');

    await postgres.query("ALTER TABLE proxi.followups ADD CHECK (follower_id <> 'fay')");
    await expect(publish(later, url)).rejects.toThrow(/violates check constraint.*fay/);
    expect(await readPostgres(url)).toEqual(before);
  });

  test('text stays text, and ids that PostgreSQL cannot hold stay apart and can be read back', async () => {
    const { texts, files } = oddTexts();
    const odd = await serveFromMemory(files);
    const schema = `a"b'; DROP SCHEMA proxi; --\\\n$1 é`;
    for (let round = 0; round < 2; round++) await publish(odd, url, { schema, l: 1 });
    await odd.close();
    const { users, actions, features, followups, dataset } = await readPostgres(url, schema);
    const expected = texts.map((text) => [text, text.replaceAll('\0', '\uFFFD')]).sort();
    for (const [rows, id] of [
      [users, 'user_id'],
      [actions, 'action_id'],
    ])
      expect(rows.map((row) => [row.exact_id ? JSON.parse(row.exact_id) : row[id], row.name]).sort()).toEqual(
        expected,
      );
    expect(users.filter((user) => user.exact_id)).toHaveLength(4);
    expect(features).toHaveLength(texts.length);
    expect(followups).toHaveLength(2 * (texts.length - 1));
    expect(followups.map(({ time }) => time)).toContain('2200-01-01T00:00:00.000001Z');
    expect(dataset[0]).toMatchObject({ name: 'a"\n\uFFFD', first_time: '1969-12-31T23:59:59.999999Z' });
  });
});

test("an id that equals another's stand-in gets one of its own", () => {
  const standIn = indexableId('a\0');
  expect(indexableId(standIn)).not.toBe(standIn);
});
