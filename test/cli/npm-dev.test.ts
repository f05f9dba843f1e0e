import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, existsSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';
import { until } from '../support/client';
import { CLUB, folderOf, scratchFolder } from '../support/folders';

const clone = scratchFolder();
let dev, ended;
let output = '';

const urls = () => Array.from(output.matchAll(/(http:\S+)\/graphql/g), ([, url]) => url);
const answers = (url) =>
  fetch(`${url}/healthz`).then(
    ({ ok }) => ok,
    () => false,
  );

/** Makes an edit, and returns the address of the server that starts after it. */
function urlAfter(edit) {
  const count = urls().length;
  edit();
  return until(() => urls()[count]);
}

beforeAll(async () => {
  for (const name of ['.ci', 'cypher', 'dist', 'schema', 'src', 'package.json', 'tsconfig.json'])
    cpSync(packageFile(name), join(clone, name), { recursive: true });
  symlinkSync(packageFile('node_modules'), join(clone, 'node_modules'));
  const flags = [folderOf(CLUB), '--store=memory', '--port=0'];
  dev = spawn('npm', ['run', 'dev', '--ignore-scripts', '--', ...flags], { cwd: clone });
  ended = once(dev, 'close');
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (text) => (output += text));
  await until(() => urls()[0]);
});
afterAll(() => (dev.kill(), ended));

test('an edit of the page is served by a new server, and the old server ends', async () => {
  const url = await urlAfter(() =>
    appendFileSync(join(clone, 'src/web/styles/base.css'), '.edited { color: red }'),
  );
  expect(await (await fetch(`${url}/assets/page.css`)).text()).toContain('.edited');
  expect(await answers(urls()[0])).toBe(false);
});

test('a syntax error is shown while the last server keeps running, and the mended code runs', async () => {
  const added = join(clone, 'src/cli/added.ts');
  writeFileSync(added, 'const (');
  await until(() => output.includes('Waiting for the next change.'));
  expect(output).toContain('src/cli/added.ts(1,7): error');
  expect(await answers(urls().at(-1))).toBe(true);

  await urlAfter(() => {
    writeFileSync(added, "console.log('the added code ran' as string);");
    appendFileSync(join(clone, 'src/cli/main.ts'), "import './added';");
  });
  expect(output).toContain('the added code ran');
});

test('the output of a deleted source is deleted too', async () => {
  expect(existsSync(join(clone, 'dist/cli/added.js'))).toBe(true);
  await urlAfter(() => {
    cpSync(packageFile('src/cli/main.ts'), join(clone, 'src/cli/main.ts'));
    rmSync(join(clone, 'src/cli/added.ts'));
  });
  expect(existsSync(join(clone, 'dist/cli/added.js'))).toBe(false);
});

test('stopping npm stops the server', async () => {
  dev.kill();
  await ended;
  expect(await answers(urls().at(-1))).toBe(false);
});
