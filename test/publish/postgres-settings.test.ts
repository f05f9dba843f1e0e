import { readPart, refusal } from '../input/folders';
import { queriesIn } from '../input/sources/databases';
import { until } from '../support/client';
import { CLUB } from '../support/folders';
import { describeWithPostgres, startPostgres } from '../support/postgres';
import { describeWithPgBouncer, startPgBouncer } from '../support/postgres-bouncer';
import { serveFromMemory } from '../support/proxi';
import { expectApiNumbers } from './api-tables';
import { connect, LATER_CLUB, pausing, publish, readPostgres } from './support';

describeWithPostgres('a PostgreSQL that its administrator has set up', () => {
  let postgres, club, later, url;
  let roleCount = 0;
  let role;
  const idsOf = async (files) => (await readPart(files)).tables.users.ids;

  /** Resolves once the role's connection has been in this state for longer than any of its limits. */
  const outlasts = (state) =>
    until(async () => {
      const sql = `SELECT FROM pg_stat_activity WHERE usename = $1 AND ${state} AND state_change < now() - interval '1s'`;
      return (await postgres.query(sql, [role])).length > 0;
    });
  const limitTime = () =>
    postgres.query(`
      DO $$ DECLARE setting text; BEGIN
        FOR setting IN SELECT name FROM pg_settings WHERE name ~ '^(statement|lock|transaction|idle_in_transaction_session)_timeout$'
        LOOP EXECUTE format('ALTER ROLE ${role} SET %s = 500', setting); END LOOP;
      END $$`);

  beforeAll(async () => {
    [postgres, club, later] = await Promise.all([
      startPostgres(),
      serveFromMemory(CLUB),
      serveFromMemory(LATER_CLUB),
    ]);
    await postgres.query(`
      CREATE TABLE people AS SELECT n AS id FROM generate_series(1, 10) AS n;
      CREATE TABLE guarded AS TABLE people;
      ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
      CREATE POLICY few ON guarded USING (id <= 3);
      CREATE VIEW through AS TABLE guarded;
      CREATE VIEW chosen AS SELECT * FROM guarded WHERE id > 8;
      CREATE ROLE viewer; ALTER VIEW through OWNER TO viewer;
      GRANT SELECT ON people, guarded, through, chosen TO PUBLIC;
      GRANT CREATE ON DATABASE postgres TO PUBLIC`);
  });
  beforeEach(async () => {
    role = `role${++roleCount}`;
    await postgres.query(`DROP SCHEMA IF EXISTS proxi CASCADE; CREATE ROLE ${role} LOGIN PASSWORD 'secret'`);
    process.env.SOURCE_URL = url = `postgres://${role}:secret@127.0.0.1:${postgres.port}/postgres`;
  });
  afterAll(async () => {
    delete process.env.SOURCE_URL;
    await Promise.all([postgres.stop(), club.close(), later.close()]);
  });

  describe('row-level security', () => {
    const onPurpose = (query) => ({ from: 'SOURCE_URL', query, rowSecurity: true });

    test.each(['guarded', 'through'])(
      'an import of %s says so, and its advice gives the visible rows',
      async (table) => {
        expect(await refusal(readPart(queriesIn({ users: `TABLE ${table}` })))).toMatch(
          /row-level security policy for table "guarded"\..* add "rowSecurity": true beside "from"/,
        );
        const files = { users: onPurpose(`TABLE ${table}`) };
        expect(await idsOf({ 'dataset.json': { files } })).toEqual(['1', '2', '3']);
      },
    );

    test('the other advice gives all rows', async () => {
      const files = queriesIn({ users: 'TABLE guarded' });
      expect(await refusal(readPart(files))).toContain('a role with BYPASSRLS');
      await postgres.query(`ALTER ROLE ${role} BYPASSRLS`);
      expect(await idsOf(files)).toHaveLength(10);
    });

    test('consent for one table is none for the next', async () => {
      const actions = { from: 'SOURCE_URL', query: 'TABLE guarded' };
      const files = { users: onPurpose('TABLE guarded'), actions };
      expect(await refusal(readPart({ 'dataset.json': { files } }))).toMatch(
        /^the actions query: .*row-level/,
      );
    });

    test('a view that filters by its own condition needs no setting', async () => {
      expect(await idsOf(queriesIn({ users: 'TABLE chosen' }))).toEqual(['9', '10']);
    });

    test('a publisher who cannot see all rows is refused, and the advice works', async () => {
      await publish(club, postgres.url);
      await postgres.query(`
        GRANT ALL ON SCHEMA proxi TO ${role}; GRANT ALL ON ALL TABLES IN SCHEMA proxi TO ${role};
        ALTER TABLE proxi.followups ENABLE ROW LEVEL SECURITY;
        CREATE POLICY some_rows ON proxi.followups USING (follower_id <> 'cem');
        CREATE POLICY others ON proxi.followups TO viewer USING (true)`);
      const message = await publish(later, url).catch((error) => error.message);
      expect(message).toContain('Row-level security hides rows');
      await expectApiNumbers(await readPostgres(postgres.url), club);
      await postgres.query(message.split(' to run: ')[1]);
      await publish(later, url);
      await expectApiNumbers(await readPostgres(postgres.url), later);
      await postgres.query('CREATE POLICY narrow ON proxi.followups AS RESTRICTIVE USING (hops = 1)');
      await expect(publish(club, url)).rejects.toThrow('no restrictive policy');
    });
  });

  describe("a role's time limits", () => {
    beforeEach(limitTime);

    test('an import outlasts them, running or waiting for a lock', async () => {
      const writer = await connect(postgres.url);
      await writer.query('BEGIN; LOCK people');
      const reading = idsOf(queriesIn({ users: 'SELECT id FROM people, pg_sleep(1)' }));
      await Promise.race([reading, outlasts("wait_event_type = 'Lock'")]).finally(() => writer.end());
      expect(await reading).toHaveLength(10);
    });

    test('a limit in the URL still ends an import', async () => {
      process.env.SOURCE_URL = `${url}?statement_timeout=500`;
      const slow = queriesIn({ users: 'SELECT id FROM people, pg_sleep(60)' });
      expect(await refusal(readPart(slow))).toContain('statement timeout');
    });

    test('a publisher outlasts them, idle or waiting for its turn', async () => {
      const [first, notices] = [pausing(url), []];
      const publications = [publish(club, first)];
      await first.paused;
      publications.push(publish(later, url, { notify: (line) => notices.push(line) }));
      await Promise.race([...publications, outlasts("wait_event = 'advisory'")]).finally(first.resume);
      await Promise.all(publications);
      expect(notices).toEqual([expect.stringContaining('waits')]);
      await expectApiNumbers(await readPostgres(postgres.url), later);
    });

    test('so does its vacuum', async () => {
      await publish(club, url);
      // ANALYZE evaluates an index's expression for every row.
      await postgres.query(`
        CREATE FUNCTION proxi.slowly(text) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT $1 FROM pg_sleep(0.2)';
        CREATE INDEX ON proxi.users (proxi.slowly(name))`);
      const notices = [];
      await publish(later, url, { notify: (line) => notices.push(line) });
      expect(notices).toEqual([]);
    });
  });

  test.each(['', 'SET search_path = public'])(
    'triggers find tables without their schema, also one named like a published table (%s)',
    async (setting) => {
      const body = `LANGUAGE plpgsql ${setting} AS $$ BEGIN INSERT INTO users VALUES (TG_WHEN); RETURN NULL; END $$`;
      await postgres.query(`
        CREATE TABLE users (cause text); GRANT INSERT ON users TO PUBLIC;
        CREATE FUNCTION on_row() RETURNS trigger ${body};
        CREATE FUNCTION on_ddl() RETURNS event_trigger ${body.replace('TG_WHEN', 'TG_TAG').replace(' NULL', '')};
        CREATE EVENT TRIGGER audit ON ddl_command_end EXECUTE FUNCTION on_ddl()`);
      const causes = async () => (await postgres.query('SELECT cause FROM users')).map(({ cause }) => cause);
      try {
        await publish(club, url);
        expect(await causes()).toContain('CREATE SCHEMA');
        await postgres.query(`
          CREATE TRIGGER audit AFTER DELETE ON proxi.users FOR EACH ROW EXECUTE FUNCTION on_row();
          DELETE FROM users`);
        await publish(later, url);
        expect(await causes()).toEqual([...Array(12).fill('CREATE TABLE'), 'AFTER']);
        await expectApiNumbers(await readPostgres(url), later);
      } finally {
        await postgres.query('DROP FUNCTION on_ddl, on_row CASCADE; DROP TABLE users');
      }
    },
  );

  describeWithPgBouncer('behind PgBouncer in transaction mode', () => {
    test('the next client gets the connection as it was', async () => {
      const bouncer = await startPgBouncer(postgres);
      const other = await connect(bouncer.url);
      const state = async () =>
        (
          await other.query(`
            SELECT name, setting FROM pg_settings WHERE source = 'session'
            UNION ALL SELECT relname, 'temporary' FROM pg_class WHERE relpersistence = 't'
            UNION ALL SELECT locktype, 'held' FROM pg_locks WHERE locktype = 'advisory'`)
        ).rows.filter(({ name }) => name !== 'application_name');
      const processId = async () => (await other.query('SELECT pg_backend_pid()')).rows;
      try {
        const [before, shared] = [await state(), await processId()];
        for (const proxi of [club, later]) await publish(proxi, bouncer.url);
        expect(await processId()).toEqual(shared);
        expect(await state()).toEqual(before);
        await expectApiNumbers(await readPostgres(bouncer.url), later);

        process.env.SOURCE_URL = bouncer.url;
        expect(await idsOf(queriesIn({ users: 'TABLE people' }))).toHaveLength(10);
        expect(await state()).toEqual(before);
      } finally {
        await other.end();
        await bouncer.stop();
      }
    });
  });
});
