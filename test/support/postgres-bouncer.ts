import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describeUnlessMissing } from './describe-unless-missing';
import { freePort, type TestPostgres, unprivilegedUser } from './postgres-cluster';

const program = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync);

export const describeWithPgBouncer = describeUnlessMissing(program ? null : 'PgBouncer is not installed.');

/** Starts PgBouncer in transaction mode with a pool of one connection, which all its clients therefore share. */
export async function startPgBouncer(postgres: TestPostgres) {
  const cwd = mkdtempSync(join(tmpdir(), 'proxi-pgbouncer-'));
  chmodSync(cwd, 0o755);
  const port = await freePort();
  const lines = [
    '[databases]',
    `postgres = host=127.0.0.1 port=${postgres.port} user=postgres password=${postgres.password}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    'default_pool_size = 1',
  ];
  writeFileSync(join(cwd, 'pgbouncer.ini'), `${lines.join('\n')}\n`);
  chmodSync(join(cwd, 'pgbouncer.ini'), 0o644);
  const server = spawn(program!, ['pgbouncer.ini'], {
    cwd,
    ...unprivilegedUser(),
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(server, 'close').then(() => rmSync(cwd, { recursive: true }));
  await new Promise<void>((resolve, reject) => {
    let log = '';
    server.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = log.slice(-4096) + text;
      if (log.includes('process up')) resolve();
    });
    ended.then(() => reject(new Error(`PgBouncer did not start: ${log}`)), reject);
  });
  const stop = () => {
    server.kill('SIGKILL');
    return ended;
  };
  return { url: `postgres://postgres@127.0.0.1:${port}/postgres`, stop };
}
