import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { packageFile } from '../../src/runtime/package-files';
import { until } from '../support/client';
import { startCommand, startServe } from '../support/command';
import { describeUnlessMissing } from '../support/describe-unless-missing';
import { CLUB, folderOf, scratchFolder } from '../support/folders';

const explain = () => ['explain', folderOf(CLUB), '--store=memory', '--json'];

test('SIGTERM closes idle connections at once, and lets an open request finish', async () => {
  // With this deadline, a server that waits for an idle connection outlasts the test.
  const server = await startServe([folderOf(CLUB), '--store=memory'], { PROXI_DEADLINE_SECONDS: '3600' });
  const idleClosed = ['', 'GET /healthz HT'].map((sent) => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1').resume();
    socket.write(sent);
    return once(socket, 'close');
  });
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const open = request(`${server.url}/graphql`, { method: 'POST', headers });
  await once(open, 'continue');

  const ended = server.stop();
  await until(() => server.output.stderr.includes('stopping'));
  const [response] = await once(open.end('{ "query": "{ dataset { name } }" }'), 'response');
  expect(await json(response)).toEqual({ data: { dataset: { name: 'Club' } } });
  await Promise.all(idleClosed);
  expect((await ended).code).toBe(0);
});

test('a reader that stops early, as head does, is no failure', async () => {
  const { child, ended } = startCommand(explain());
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining('error') });
});

describeUnlessMissing(existsSync('/dev/full') ? null : 'There is no /dev/full.')('lost output', () => {
  test.each([
    ['an answer on a full disk', 'exec "$@" > /dev/full', explain, 'ENOSPC'],
    ['help on a full disk', 'exec "$@" > /dev/full', () => ['--help'], 'ENOSPC'],
    ['an answer that fits only in part', 'ulimit -f 1; exec "$@" > answer.json', explain, 'EFBIG'],
  ])('%s exits with 1', (_, script, args, cause) => {
    const command = [process.execPath, packageFile('dist', 'cli', 'main.js'), ...args()];
    const { status, stderr } = spawnSync('sh', ['-c', script, 'sh', ...command], { cwd: scratchFolder() });
    expect([status, String(stderr)]).toEqual([
      1,
      expect.stringContaining(`error: The output could not be written in full: ${cause}`),
    ]);
  });
});
