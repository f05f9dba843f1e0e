import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { refuseInQuickRun } from './quick';

const DEBIAN = '/usr/lib/postgresql';
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];

/** The folder of PostgreSQL's programs, such as `psql`. */
export const postgresPrograms = [
  ...versions.map((version) => join(DEBIAN, version, 'bin')),
  ...(process.env.PATH ?? '').split(delimiter),
].find((folder) => ['initdb', 'postgres'].every((name) => existsSync(join(folder, name))));

export const NOT_INSTALLED =
  'PostgreSQL is not installed. Install it, or put its initdb and postgres on PATH.';

export interface TestPostgres {
  /** The URL logs the superuser in to the database `postgres`, and holds the password. */
  url: string;
  port: number;
  password: string;
  /** Runs SQL on a connection of its own, and gives the rows of the last statement. */
  query(text: string, values?: unknown[]): Promise<Record<string, unknown>[]>;
  /** Cuts every connection and deletes the cluster. It may be called again. */
  stop(): Promise<void>;
}

/** PostgreSQL refuses to run as root. */
export function unprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

export async function freePort(): Promise<number> {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), 'close');
  return port;
}

async function queryAt(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return [await client.query<Record<string, unknown>>(text, values)].flat().at(-1)?.rows ?? [];
  } finally {
    await client.end();
  }
}

/**
 * Starts a new, empty cluster on a free loopback port. The caller stops it.
 * `files` go into its data folder, where they replace such files as pg_hba.conf and postgresql.auto.conf.
 */
export async function startPostgres(files: Record<string, string> = {}): Promise<TestPostgres> {
  refuseInQuickRun('PostgreSQL', 'describeWithPostgres');
  if (!postgresPrograms) throw new Error(NOT_INSTALLED);
  // Not in the run's scratch folder, which only its owner may enter.
  const cwd = mkdtempSync(join(tmpdir(), 'proxi-postgres-'));
  const remove = () => rmSync(cwd, { recursive: true, force: true });
  const user = unprivilegedUser();
  const password = randomBytes(12).toString('hex');
  writeFileSync(join(cwd, 'password'), password);
  if (user) for (const path of [cwd, join(cwd, 'password')]) chownSync(path, user.uid, user.gid);
  const options = { cwd, ...user, env: { ...process.env, LC_ALL: 'C' } };
  const login = ['--username=postgres', '--pwfile=password', '--auth=scram-sha-256'];
  await promisify(execFile)(
    join(postgresPrograms, 'initdb'),
    ['--pgdata=data', '--encoding=UTF8', '--no-sync', ...login],
    options,
  ).catch((error: unknown) => {
    remove();
    throw error;
  });

  for (const [name, text] of Object.entries(files)) {
    const path = join(cwd, 'data', name);
    writeFileSync(path, text, { mode: 0o600 });
    if (user) chownSync(path, user.uid, user.gid);
  }

  const port = await freePort();
  const settings = [`port=${port}`, 'listen_addresses=127.0.0.1', 'unix_socket_directories=', 'fsync=off'];
  const server = spawn(
    join(postgresPrograms, 'postgres'),
    ['-D', 'data', ...settings.flatMap((setting) => ['-c', setting])],
    { ...options, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const ended = once(server, 'close').then(remove);
  await new Promise<void>((resolve, reject) => {
    let log = '';
    server.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = log.slice(-4096) + text;
      if (log.includes('ready to accept connections')) resolve();
    });
    ended.then(() => reject(new Error(`PostgreSQL did not start: ${log}`)), reject);
  });

  const url = `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
  const stop = () => {
    server.kill('SIGQUIT');
    return ended;
  };
  return { url, port, password, query: (text, values) => queryAt(url, text, values), stop };
}
