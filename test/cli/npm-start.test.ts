import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';
import { folderOf, scratchFolder } from '../support/folders';

/** A clone whose build is a script of the test's, on a machine whose Maven and Java are scripts too. */
function cloneThatBuildsBy(buildScript) {
  const clone = folderOf({
    'package.json': { scripts: { compile: 'sh build.sh' } },
    'build.sh': `${buildScript}\nmkdir -p dist/cli; echo 'console.log(process.argv.slice(2).join())' > dist/cli/main.js`,
  });
  for (const name of ['src', '.ci']) cpSync(packageFile(name), join(clone, name), { recursive: true });
  mkdirSync(join(clone, 'node_modules'));
  for (const name of ['esbuild', 'cli-progress'])
    symlinkSync(packageFile('node_modules', name), join(clone, 'node_modules', name));
  const bin = folderOf({
    java: `#!/bin/sh\necho 'openjdk version "17"' >&2`,
    mvn: `#!/bin/sh\n: > ${clone}/fetching; mkdir -p target/dependency; : > target/dependency/neo4j-5.26.30.jar`,
  });
  for (const name of ['java', 'mvn']) chmodSync(join(bin, name), 0o755);
  const env = {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
    JAVA_HOME: '',
    PROXI_CACHE: scratchFolder(),
  };
  const start = (...args) =>
    spawnSync(process.execPath, ['.ci/start.cjs', ...args], {
      cwd: clone,
      env,
      encoding: 'utf8',
      timeout: 150_000,
    });
  return { clone, start, hasJars: () => existsSync(join(env.PROXI_CACHE, 'neo4j-5.26.30')) };
}

test('the first start fetches Neo4j while it builds, and later ones build only after an edit', () => {
  const { clone, start, hasJars } = cloneThatBuildsBy(
    'until [ -e fetching ]; do sleep 0.1; done; echo built',
  );
  expect([start('data', '--port=1').stdout, hasJars()]).toEqual(['built\nserve,data,--port=1\n', true]);
  expect(start().stdout).toBe('serve\n');
  appendFileSync(join(clone, 'src', 'index.ts'), '\n');
  expect(start().stdout).toBe('built\nserve\n');
});

test('a start from memory fetches nothing', () => {
  const { start, hasJars } = cloneThatBuildsBy('');
  expect([start('--store', 'memory').stdout, hasJars()]).toEqual(['serve,--store,memory\n', false]);
});

test('a build that fails serves nothing, and is tried again', () => {
  const { start } = cloneThatBuildsBy('exit 2');
  const failed = {
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('error: Proxi could not be built.'),
  };
  expect([start(), start()]).toMatchObject([failed, failed]);
});
