import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openHome, pathsIn } from '../../../src/store/local/home';
import { homeHasDatabase } from '../../../src/store/local/local-neo4j';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { isRunning, joinFromChild, joinHome, namesIn, newFolder, until, writeFile } from './fixtures';

type Child = Awaited<ReturnType<typeof joinFromChild>>;

const CANCELLED = { code: 'CANCELLED', message: 'Proxi is stopping.' };

async function pidOf(role: 'server' | 'importer', home: string) {
  const { claims } = openHome(home);
  return (await until(() => claims.live(role).at(0))).pid;
}

describeWithNeo4j('nothing outlives its last user', () => {
  const endings: [string, (child: Child) => unknown, number | string][] = [
    ['process.exit()', (child) => child.tell('exit'), 3],
    ['an uncaught error', (child) => child.tell('throw'), 1],
    ['Ctrl-C', (child) => child.signalGroup('SIGINT'), 'SIGINT'],
    ['SIGTERM', (child) => child.signalGroup('SIGTERM'), 'SIGTERM'],
    ['SIGHUP', (child) => child.signalGroup('SIGHUP'), 'SIGHUP'],
    ['a handled Ctrl-C', (child) => child.ask('leaveOnCtrlC').then(() => child.signalGroup('SIGINT')), 130],
  ];

  describe.each([
    ['start', 'server'],
    ['bulkLoad', 'importer'],
  ] as const)('during %s', (order, role) => {
    test.each(endings)('%s', async (_, end, status) => {
      const home = newFolder();
      const child = await joinFromChild(home);
      child.tell(order);
      const pid = await pidOf(role, home);
      await end(child);
      expect(await child.ended).toBe(status);
      expect([isRunning(pid), existsSync(pathsIn(home).scratch)]).toEqual([false, false]);
      expect(homeHasDatabase(home)).toBe(false);
    });
  });

  test('leaving cancels a start, even if the home was deleted', async () => {
    const home = newFolder();
    const neo4j = await joinHome(home);
    const starting = neo4j.start().catch((error) => error);
    const pid = await pidOf('server', home);
    rmSync(home, { recursive: true, maxRetries: 5 });
    await neo4j.leave();
    expect(isRunning(pid)).toBe(false);
    expect(await starting).toMatchObject(CANCELLED);
  });

  test.each(['leaves', 'starts again'])(
    'the server of a replaced home ends when its user %s',
    async (step) => {
      const [home, other] = [newFolder(), newFolder()];
      await (await joinHome(other)).leave();
      const neo4j = await joinHome(home);
      await neo4j.start();
      const pid = neo4j.pid();
      rmSync(home, { recursive: true, maxRetries: 5 });
      renameSync(other, home);
      await (step === 'leaves' ? neo4j.leave() : neo4j.start());
      expect(isRunning(pid)).toBe(false);
    },
  );

  test('the user of a replaced home leaves the server of the new one to its users', async () => {
    const [home, other] = [newFolder(), newFolder()];
    await (await joinHome(other)).leave();
    const stale = await joinHome(home);
    rmSync(home, { recursive: true });
    renameSync(other, home);
    const [staying, passing] = [await joinHome(home), await joinHome(home)];
    await staying.start();
    await passing.start();
    const pid = staying.pid();
    await stale.leave();
    await passing.leave();
    expect([staying.pid(), isRunning(pid)]).toEqual([pid, true]);
  });

  test('leaving cancels a bulk load, without waiting for its files', async () => {
    const home = newFolder();
    const neo4j = await joinHome(home);
    const loading = neo4j.bulkLoad(async (folder) => {
      await neo4j.leave();
      writeFile(join(folder, 'users.csv'), 'name:ID\nAna\n');
      return { args: ['--nodes=users.csv'] };
    });
    await expect(loading).rejects.toMatchObject(CANCELLED);
    expect(homeHasDatabase(home)).toBe(false);
  });

  test('after kill -9 during a start, the next user stops the orphan without ever starting', async () => {
    const home = newFolder();
    const child = await joinFromChild(home);
    child.tell('start');
    const pid = await pidOf('server', home);
    await child.kill();
    await (await joinHome(home)).leave();
    expect(isRunning(pid)).toBe(false);
  });

  test('a home whose creation was cut short starts, and a normal exit stops it cleanly', async () => {
    const home = newFolder();
    const paths = pathsIn(home);
    const first = await joinFromChild(home);
    first.tell('start');
    const firstPid = await pidOf('server', home);
    await until(() => existsSync(join(paths.data, 'databases', 'system', 'neostore')));
    await first.kill();
    process.kill(firstPid, 'SIGKILL');

    const second = await joinFromChild(home);
    expect(await namesIn(await second.ask('start'))).toEqual([]);
    const pid = await pidOf('server', home);
    second.runOutOfWork();
    expect(await second.ended).toBe(0);
    expect(isRunning(pid)).toBe(false);
    expect(readFileSync(paths.log, 'utf8')).toMatch(/Stopped\.\s*$/);
  });
});
