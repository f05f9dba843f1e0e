import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPart } from '../input/folders';
import { queriesIn } from '../input/sources/databases';
import { describeUnlessMissing } from '../support/describe-unless-missing';
import { CLUB, scratchFolder } from '../support/folders';
import { describeWithPostgres, startPostgres } from '../support/postgres';
import { serveFromMemory } from '../support/proxi';
import { publish } from './support';

const describeWithOpenSsl = describeUnlessMissing(
  spawnSync('openssl', ['version']).error ? 'OpenSSL is not installed.' : null,
);

const ACCESS = `
  hostnossl all plain 127.0.0.1/32 scram-sha-256
  hostssl all certified 127.0.0.1/32 cert
  host all postgres 127.0.0.1/32 scram-sha-256`;

const CONNECTION = `SELECT CASE WHEN ssl THEN 'TLS' ELSE 'clear' END AS id FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;

describeWithPostgres('TLS to PostgreSQL', () =>
  describeWithOpenSsl('with certificates', () => {
    let secure, plain, club, folder;
    const environment = { ...process.env };
    const file = (name) => join(folder, name);

    function certify(name, issuer = undefined) {
      const signing = issuer ? ` -CA ${issuer}.crt -CAkey ${issuer}.key` : '';
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout ${name}.key`;
      const command = `req -x509 ${key} -subj /CN=${name} -out ${name}.crt${signing}`;
      execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' });
    }

    beforeAll(async () => {
      folder = scratchFolder();
      for (const issuer of ['ca', 'stranger']) certify(issuer);
      for (const name of ['localhost', 'certified']) certify(name, 'ca');
      const text = (name) => readFileSync(file(name), 'utf8');
      [secure, plain, club] = await Promise.all([
        startPostgres({
          'postgresql.auto.conf': "ssl = on\nssl_ca_file = 'ca.crt'",
          'pg_hba.conf': ACCESS,
          'ca.crt': text('ca.crt'),
          'server.crt': text('localhost.crt'),
          'server.key': text('localhost.key'),
        }),
        startPostgres(),
        serveFromMemory(CLUB),
      ]);
      for (const server of [secure, plain])
        await server.query(`
          CREATE ROLE plain SUPERUSER LOGIN PASSWORD '${server.password}'; CREATE ROLE certified SUPERUSER LOGIN;
          CREATE TABLE seen (id text);
          CREATE FUNCTION note() RETURNS event_trigger LANGUAGE plpgsql AS $$
            BEGIN DELETE FROM public.seen; INSERT INTO public.seen ${CONNECTION}; END $$;
          CREATE EVENT TRIGGER note ON ddl_command_end EXECUTE FUNCTION note()`);
    });
    afterEach(() => {
      process.env = { ...environment };
    });
    afterAll(() => Promise.all([secure.stop(), plain.stop(), club.close()]));

    /** Each of these says how the server saw the connection. */
    const WAYS = {
      async importing(url) {
        process.env.SOURCE_URL = url;
        return (await readPart(queriesIn({ users: CONNECTION }))).tables.users.ids[0];
      },
      async publishing(url, server) {
        await publish(club, url);
        process.env = { ...environment };
        return (await server.query('TABLE seen'))[0].id;
      },
    };

    describe.each(Object.entries(WAYS))('%s', (_, connect) => {
      function outcome(server, address, variables) {
        const withPaths = (text) => text.replace(/\w+\.(crt|key)/, file);
        for (const [name, value] of Object.entries(variables)) process.env[name] = withPaths(value);
        const url = withPaths(address).replace(
          /^(\w+)(:\w+)?@([\w.]+)/,
          (_, user, password = `:${server.password}`, host) =>
            `postgres://${user}${password}@${host}:${server.port}/postgres`,
        );
        return connect(url, server).catch((error) => error.message);
      }
      const [CA, STRANGER] = [{ PGSSLROOTCERT: 'ca.crt' }, { PGSSLROOTCERT: 'stranger.crt' }];
      const UNTRUSTED = /certificate.* in PGSSLROOTCERT, or in the URL as sslrootcert=ca.pem\.$/;

      test.each([
        ['postgres@127.0.0.1', {}, /^TLS$/],
        ['postgres@127.0.0.1', { PGSSLMODE: 'allow' }, /^TLS$/],
        ['postgres@127.0.0.1', CA, /^TLS$/],
        ['postgres@127.0.0.1', STRANGER, UNTRUSTED],
        ['postgres@localhost', { PGSSLROOTCERT: 'system' }, UNTRUSTED],
        [
          'postgres@localhost',
          { PGSSLROOTCERT: 'none.crt' },
          /PGSSLROOTCERT names a file that cannot be read/,
        ],
        [
          'postgres@localhost?sslmode=disable',
          { PGSSLMODE: 'require', PGSSLROOTCERT: 'none.crt' },
          /^clear$/,
        ],
        ['postgres@localhost', { PGSSLMODE: 'disable' }, /^clear$/],
        ['postgres@localhost?sslmode=prefer', {}, UNTRUSTED],
        ['postgres@localhost?sslmode=require', {}, UNTRUSTED],
        ['postgres@localhost?ssl=true', {}, UNTRUSTED],
        ['postgres@localhost', { PGSSLMODE: 'require' }, UNTRUSTED],
        ['postgres@localhost', { PGSSLMODE: 'required' }, UNTRUSTED],
        ['postgres@localhost?sslmode=no-verify', STRANGER, /^TLS$/],
        ['postgres@localhost', { PGSSLMODE: 'no-verify' }, /^TLS$/],
        ['postgres@localhost?sslmode=verify-full', CA, /^TLS$/],
        ['postgres@localhost', { PGSSLMODE: 'verify-full', ...CA }, /^TLS$/],
        ['postgres@localhost?sslmode=require&sslrootcert=ca.crt', STRANGER, /^TLS$/],
        ['postgres@127.0.0.1?sslmode=require', CA, /does not match certificate/],
        ['postgres@127.0.0.1?sslrootcert=ca.crt', {}, /does not match certificate/],
        ['postgres:wrong@localhost', {}, /: password authentication failed for user "postgres"$/],
        ['certified@localhost', { PGSSLCERT: 'certified.crt', PGSSLKEY: 'certified.key' }, /^TLS$/],
        [
          'certified@localhost',
          {},
          /requires a valid client certificate\. Without TLS: no pg_hba.conf entry/,
        ],
        ['plain@localhost', {}, /^clear$/],
        ['plain@localhost?sslmode=require', CA, /no pg_hba.conf entry .* SSL \w+$/],
      ])('a server with TLS, %s and %j', async (address, variables, expected) => {
        expect(await outcome(secure, address, variables)).toMatch(expected);
      });

      test.each([
        ['postgres@localhost', {}, /^clear$/],
        ['postgres@localhost', CA, /^clear$/],
        ['postgres@localhost?sslmode=prefer', {}, /add sslmode=disable to the URL\.$/],
        ['postgres@localhost', { PGSSLMODE: 'require' }, /add sslmode=disable to the URL\.$/],
        ['postgres@localhost?sslmode=disable', { PGSSLMODE: 'require' }, /^clear$/],
      ])('a server without TLS, %s and %j', async (address, variables, expected) => {
        expect(await outcome(plain, address, variables)).toMatch(expected);
      });
    });
  }),
);
