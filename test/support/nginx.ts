import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { clientOf, until } from './client';
import { describeUnlessMissing } from './describe-unless-missing';
import { scratchFolder } from './folders';
import { codeInManual } from './manual';
import { freePort } from './postgres-cluster';

const program = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'nginx'))
  .find(existsSync);

export const describeWithNginx = describeUnlessMissing(program ? null : 'nginx is not installed.');

/** Returns the manual's `location` block, with `target` in place of the usual address. */
export const manualLocation = (target: string): string =>
  codeInManual('proxy.md', 'nginx').replace('http://127.0.0.1:4000', target);

/** Returns a bare `proxy_pass` with the HTTP version that nginx chooses before version 1.29.7. */
export const bareLocation = (target: string): string =>
  `location / { proxy_pass ${target}; proxy_http_version 1.0; }`;

/** Starts nginx on a free port, with `server` as its server block's content and `upstream` beside that block. */
export async function startNginx(server: string, upstream = '') {
  const folder = scratchFolder();
  const port = await freePort();
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off; ${temporaryPaths.join(' ')}
      ${upstream}
      server { listen 127.0.0.1:${port}; ${server} }
    }`,
  );
  const child = spawn(program!, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
  const ended = once(child, 'close');
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await until(() => {
    if (child.exitCode !== null) throw new Error(`nginx did not start: ${log}`);
    // nginx writes this file once it listens.
    return existsSync(join(folder, 'nginx.pid'));
  });
  async function close() {
    child.kill('SIGKILL');
    await ended;
  }
  return { ...clientOf(`http://127.0.0.1:${port}`), close };
}
