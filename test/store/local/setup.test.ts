import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathsIn } from '../../../src/store/local/home';
import { fetchJars } from '../../../src/store/local/jars';
import { findJava, jarFolder, missingPrerequisite } from '../../../src/store/local/prerequisites';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { isRunning, joinFromChild, joinHome, newFolder, takePort, until, writeFile } from './fixtures';

const JAR = 'neo4j-5.26.30.jar';
const DOWNLOAD = `mkdir -p target/dependency; : > target/dependency/${JAR}`;

function install(folder: string, name: string, script: string) {
  writeFile(join(folder, name), `#!/bin/sh\nPATH=/usr/bin:/bin\n${script}\n`, 0o755);
}

const javaOf = (version: string) => `echo 'openjdk version "${version}" 2025-04-15' >&2`;

/** A machine with an empty cache and only these programs. */
function machineWith(programs: Record<string, string>) {
  const bin = newFolder();
  for (const [name, script] of Object.entries(programs)) install(bin, name, script);
  Object.assign(process.env, { PATH: bin, JAVA_HOME: '', PROXI_CACHE: newFolder() });
  return bin;
}

async function expectStartToFail(message: unknown, home = newFolder()) {
  const neo4j = await joinHome(home);
  await expect(neo4j.start()).rejects.toMatchObject({ name: 'ProxiError', code: 'SETUP', message });
  expect(neo4j.pid()).toBeNull();
}

describe('prerequisites', () => {
  const needsJava = (cause: string) =>
    `The local Neo4j needs Java 17 or 21, but ${cause}: install Java 21, or point JAVA_HOME at it.`;

  test.each([{}, { java: 'echo Unable to locate a Java Runtime >&2; exit 1' }])(
    'no Java',
    async (programs) => {
      machineWith(programs as Record<string, string>);
      expect(missingPrerequisite()).toBe(needsJava('none was found'));
      await expectStartToFail(needsJava('none was found'));
    },
  );

  test.each([
    ['1.8.0_402', 8],
    ['16.0.2', 16],
  ])('Java %s is too old', async (version, major) => {
    const bin = machineWith({ java: javaOf(version) });
    await expectStartToFail(needsJava(`${join(bin, 'java')} is Java ${major}`));
  });

  test.each([
    ['21', '11.0.2'],
    ['11.0.2', '17.0.15'],
  ])('Java %s in JAVA_HOME and %s on the PATH will do', async (inHome, onPath) => {
    machineWith({ java: javaOf(onPath), mvn: '' });
    process.env.JAVA_HOME = newFolder();
    install(join(process.env.JAVA_HOME, 'bin'), 'java', javaOf(inHome));
    expect(missingPrerequisite()).toBeNull();
  });

  test.each([
    ['25.0.1', '21.0.4', 'PATH'],
    ['17.0.15', '21.0.4', 'JAVA_HOME'],
    ['25.0.1', '11.0.2', 'JAVA_HOME'],
  ])('of Java %s in JAVA_HOME and %s on the PATH, that of %s is used', (inHome, onPath, used) => {
    const bins = { PATH: machineWith({ java: javaOf(onPath) }), JAVA_HOME: join(newFolder(), 'bin') };
    process.env.JAVA_HOME = join(bins.JAVA_HOME, '..');
    install(bins.JAVA_HOME, 'java', javaOf(inHome));
    expect(findJava()).toBe(join(bins[used], 'java'));
  });

  test('Maven is needed only until the jars are cached', async () => {
    machineWith({ java: javaOf('17') });
    const message =
      'Proxi downloads Neo4j with Maven, but mvn is not on the PATH: install Maven, or set NEO4J_URI to use your own Neo4j.';
    expect(missingPrerequisite()).toBe(message);
    await expectStartToFail(message);
    writeFile(join(jarFolder(), JAR), '');
    expect(missingPrerequisite()).toBeNull();
  });

  test('PROXI_CACHE comes before XDG_CACHE_HOME', () => {
    Object.assign(process.env, { XDG_CACHE_HOME: '/xdg', PROXI_CACHE: '' });
    expect(jarFolder()).toBe('/xdg/proxi/neo4j-5.26.30');
    process.env.PROXI_CACHE = '/own';
    expect(jarFolder()).toBe('/own/neo4j-5.26.30');
  });

  test('a home or cache that cannot be written', async () => {
    const file = join(newFolder(), 'file');
    writeFile(file, '');
    await expect(joinHome(file)).rejects.toMatchObject({
      code: 'SETUP',
      message: `Proxi cannot write to ${file} (EEXIST): check its permissions and free space, or choose another --home.`,
    });
    machineWith({ java: javaOf('17'), mvn: DOWNLOAD });
    process.env.PROXI_CACHE = file;
    await expectStartToFail(`Proxi cannot write to ${file} (ENOTDIR): set PROXI_CACHE to another folder.`);
  });
});

describe('the download', () => {
  test('caches nothing when it fails half way', async () => {
    machineWith({ java: javaOf('17'), mvn: `${DOWNLOAD}; echo no route; exit 1` });
    const log = join(`${jarFolder()}.downloads`, 'maven.log');
    await expectStartToFail(
      `Maven could not download Neo4j 5.26.30 (see ${log}): check your connection and Maven's proxy settings and try again, or set NEO4J_URI to use your own Neo4j.`,
    );
    expect([existsSync(jarFolder()), readFileSync(log, 'utf8')]).toEqual([false, 'no route\n']);
  });

  test('happens once for all who ask at once', async () => {
    machineWith({ java: javaOf('17'), mvn: `echo run >> ../../runs; sleep 0.2; ${DOWNLOAD}` });
    const notify = jest.fn();
    await Promise.all([1, 2, 3].map(() => fetchJars(undefined, notify)));
    expect(readFileSync(join(jarFolder(), '../runs'), 'utf8')).toBe('run\n');
    expect(notify.mock.calls).toEqual([
      [`Downloading Neo4j 5.26.30 (about 125 MB, once) into ${jarFolder()}…`],
    ]);
  });

  test.each(['SIGINT', 'SIGKILL'])('starts over after %s', async (signal) => {
    const halfWay = 'mkdir -p target/dependency; : > target/dependency/half.jar; echo $$ > ../../pid';
    const bin = machineWith({ java: javaOf('17'), mvn: `${halfWay}; exec sleep 60` });
    const child = await joinFromChild(newFolder());
    child.tell('start');
    const pidFile = join(jarFolder(), '../pid');
    const maven = await until(() => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')));
    child.signalGroup(signal);
    await child.ended;
    if (signal === 'SIGKILL') process.kill(Number(maven));
    await until(() => !isRunning(Number(maven)));
    expect(existsSync(jarFolder())).toBe(false);

    install(bin, 'mvn', DOWNLOAD);
    await fetchJars();
    expect(readdirSync(jarFolder())).toEqual([JAR]);
    expect(readdirSync(`${jarFolder()}.downloads`)).toEqual(['maven.log']);
  });
});

describeWithNeo4j('a start that fails', () => {
  test('on a taken port', async () => {
    const { port } = await takePort();
    process.env.PROXI_NEO4J_PORT = `${port}`;
    await expectStartToFail(
      `Port ${port} is taken: set PROXI_NEO4J_PORT to another, or unset it to let Proxi pick one.`,
    );
  });

  test.each([
    ['PROXI_NEO4J_PORT', '70000', 'a port from 1 to 65535, or unset it'],
    ['PROXI_NEO4J_HEAP', 'lots', 'a size such as 512m or 4g'],
    ['PROXI_NEO4J_PAGECACHE', '512', 'a size such as 512m or 4g'],
  ])('on %s=%s', async (variable, value, remedy) => {
    process.env[variable] = value;
    await expectStartToFail(`${variable} is "${value}": set it to ${remedy}.`);
  });

  test('on more memory than the machine has', async () => {
    process.env.PROXI_NEO4J_PAGECACHE = '900000g';
    await expectStartToFail(
      'Neo4j could not start within its memory: set PROXI_NEO4J_HEAP (512m or more) and PROXI_NEO4J_PAGECACHE to sizes that together fit this machine.',
    );
  });

  test('on a damaged database, which is kept', async () => {
    const home = newFolder();
    const { root, data } = pathsIn(home);
    const store = join(data, 'databases', 'neo4j', 'neostore');
    writeFile(store, 'not a store');
    await expectStartToFail(
      `Neo4j could not open its database (see ${join(root, 'logs', 'debug.log')}): restore ${data} from a copy, or delete it and import again.`,
      home,
    );
    expect(existsSync(store)).toBe(true);
  });
});
