import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  appendFileSync,
} from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { packageFile } from '../../../src/runtime/package-files';
import { LocalNeo4j } from '../../../src/store/local/local-neo4j';
import { Neo4jStore } from '../../../src/store/neo4j/neo4j-store';
import { until } from '../../support/client';
import { runCommand, startCommand, startServe } from '../../support/command';
import { CLUB, folderOf, scratchFolder } from '../../support/folders';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { importInto, storeAt } from '../../support/stores';

describeWithNeo4j('a command on a stored dataset', () => {
  const home = scratchFolder();
  const copyFolder = join(home, 'snapshot');
  const data = join(home, 'neo4j', 'data');
  const EXPLAIN = ['explain', '--user=ann', '--json', `--home=${home}`];
  let followups = 4;
  let newcomers = 0;

  /** Checks the answer, and tells whether Neo4j was started for it. */
  async function startsNeo4j(environment = {}) {
    const { code, stdout, stderr } = await runCommand(EXPLAIN, environment);
    const { followupCount, directCount } = JSON.parse(stdout);
    // The second comes from a pass over everyone. All but one of Ann's followups are direct.
    expect([code, followupCount, directCount]).toEqual([0, followups, followups - 1]);
    return stderr.includes('Starting Neo4j');
  }

  /** A client that knows of no disk copy, as the first release or a server with NEO4J_URI. */
  async function addBehindItsBack(local) {
    const store = storeAt(await local.start());
    await store.change({
      add: { events: [{ user: `newcomer ${++newcomers}.`, action: 'solo', time: 2e15, via: 'ann' }] },
    });
    await store.close();
    followups++;
  }

  test('the first answers before it stores, and the next starts no Neo4j', async () => {
    const first = startCommand([...EXPLAIN, folderOf(CLUB)]);
    await until(() => first.output.stdout.endsWith('}\n'), 0);
    expect(existsSync(join(copyFolder, 'dataset'))).toBe(false);
    expect(await first.ended).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Storing[^]*Starting Neo4j/),
    });
    expect(await startsNeo4j()).toBe(false);
    expect((await runCommand(['seeds', folderOf(CLUB), `--home=${home}`])).stderr).toBe(
      'This folder is stored already.\n',
    );
  });

  test('explain and seeds give the answers that the files give', async () => {
    const answers = (...args) =>
      Promise.all(
        [['explain', '--user=bob'], ['seeds']].map(async (command) =>
          JSON.parse((await runCommand([...command, '--json', ...args])).stdout),
        ),
      );
    expect(await answers(`--home=${home}`)).toEqual(await answers(folderOf(CLUB), '--store=memory'));
  });

  test('a restored database is noticed', async () => {
    const backup = join(scratchFolder(), 'data');
    cpSync(data, backup, { recursive: true });
    const local = await LocalNeo4j.join(home);
    await addBehindItsBack(local);
    await startsNeo4j();
    await local.leave();
    expect(await startsNeo4j()).toBe(false);
    // Over the same files, so that only their content tells.
    cpSync(backup, data, { recursive: true });
    followups--;
    expect(await startsNeo4j()).toBe(true);
  });

  test("a change is noticed in the importer's log, which never grows, even if Neo4j is killed after it", async () => {
    const local = await LocalNeo4j.join(home);
    const host = { start: () => local.start(), bulkLoad: (write) => local.bulkLoad(write) };
    const store = new Neo4jStore(host, { bulkRows: 1 });
    await importInto(store, CLUB);
    await store.close();
    followups = 4;
    await startsNeo4j();
    await addBehindItsBack(local);
    process.kill(local.pid(), 'SIGKILL');
    await local.leave();
    expect([await startsNeo4j(), await startsNeo4j()]).toEqual([true, false]);
  });

  test('a server whose data is replaced under it vouches for nothing as it stops', async () => {
    const backup = join(scratchFolder(), 'data');
    cpSync(data, backup, { recursive: true });
    const proxi = await startServe([`--home=${home}`]);
    await proxi.ask('mutation { removeData(input: {users: ["dee"]}) { dataset { version } } }');
    rmSync(data, { recursive: true });
    cpSync(backup, data, { recursive: true });
    // Held up, since a Neo4j that stops writes to whatever lies at its path.
    const company = await LocalNeo4j.join(home);
    await proxi.stop();
    process.kill(company.pid(), 'SIGKILL');
    await company.leave();
    expect(await startsNeo4j()).toBe(true);
  });

  describe('while Neo4j runs', () => {
    let local;
    beforeAll(async () => (local = await LocalNeo4j.join(home)));
    afterAll(() => local.leave());
    const drafts = () => readdirSync(copyFolder).filter((name) => /^(dataset|passes).*draft$/.test(name));
    const preloading = (script) => ({
      NODE_OPTIONS: `--require=${join(folderOf({ 'preload.cjs': script }), 'preload.cjs')}`,
    });

    test('kill -9 before each step of saving leaves no stale answer', async () => {
      const killedBefore = (step) =>
        preloading(`const fs = require('node:fs'); let steps = 0;
        for (const [owner, name] of [[fs, 'mkdirSync'], [fs, 'renameSync'], [fs, 'writeFileSync'], [fs.promises, 'open']]) {
          const real = owner[name];
          owner[name] = (...args) => {
            if (String(args[0]).includes('snapshot') && ++steps === ${step}) process.kill(process.pid, 'SIGKILL');
            return real(...args);
          };
        }`);
      let step = 1;
      for (; ; step++) {
        await addBehindItsBack(local);
        const { code } = await runCommand(EXPLAIN, killedBefore(step));
        await startsNeo4j();
        expect(drafts()).toEqual([]);
        if (code === 0) break;
      }
      expect(step).toBeGreaterThan(5);
    });

    test('kill -9 just after a removal leaves no trace of the user', async () => {
      const proxi = await startServe([`--home=${home}`]);
      const last = `newcomer ${newcomers}.`;
      const traces = () =>
        readdirSync(copyFolder).filter((name) =>
          readFileSync(join(copyFolder, name), 'latin1').includes(last),
        );
      expect(traces()).toEqual(['dataset']);
      await proxi.ask(`mutation { removeData(input: {users: ["${last}"]}) { dataset { version } } }`);
      await proxi.stop('SIGKILL');
      expect(traces()).toEqual([]);
      followups--;
      await startsNeo4j();
    });

    test('a disk that fills up costs a warning, and leaves no draft', async () => {
      await addBehindItsBack(local);
      // Writes beyond one block fail, as on a full disk, and need no privilege to set up.
      const limited = ['-c', 'trap "" XFSZ; ulimit -f 1; exec "$@"', 'sh', process.execPath];
      const { status, stdout, stderr } = spawnSync(
        'sh',
        [...limited, packageFile('dist/cli/main.js'), ...EXPLAIN],
        { encoding: 'utf8' },
      );
      expect([status, JSON.parse(stdout).followupCount, drafts()]).toEqual([0, followups, []]);
      expect(stderr).toMatch(/Warning: No disk copy could be saved in .* EFBIG/);
      await startsNeo4j();
    });

    test("another release's disk copy is written anew, with no warning", async () => {
      const other = scratchFolder();
      for (const name of ['dist', 'cypher', 'package.json'])
        cpSync(packageFile(name), join(other, name), { recursive: true });
      symlinkSync(packageFile('node_modules'), join(other, 'node_modules'));
      appendFileSync(
        join(other, 'dist/cascades/blocks.js'),
        '// Another layout, for all that anyone knows.\n',
      );
      const ours = readFileSync(join(copyFolder, 'dataset'));
      const { stdout, stderr } = spawnSync(process.execPath, [join(other, 'dist/cli/main.js'), ...EXPLAIN], {
        encoding: 'utf8',
      });
      expect([JSON.parse(stdout).followupCount, stderr.includes('Warning')]).toEqual([followups, false]);
      expect(readFileSync(join(copyFolder, 'dataset')).equals(ours)).toBe(false);
    });

    test('PROXI_SNAPSHOT=off deletes it, and writes none', async () => {
      await startsNeo4j({ PROXI_SNAPSHOT: 'off' });
      expect(existsSync(join(copyFolder, 'dataset'))).toBe(false);
      await startsNeo4j();
      expect(statSync(join(copyFolder, 'dataset')).size).toBeGreaterThan(0);
    });
  });

  test('deleting the database takes the disk copy with it', async () => {
    rmSync(data, { recursive: true });
    expect((await runCommand(['export', scratchFolder(), `--home=${home}`])).stderr).toContain(
      'No dataset is stored',
    );
    expect(readdirSync(copyFolder).filter((name) => !name.startsWith('log-position'))).toEqual([]);
  });
});
