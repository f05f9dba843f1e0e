import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import type { BoltLogin } from '../../../src/store/local/bolt-probe';
import { openHome, pathsIn } from '../../../src/store/local/home';
import { homeHasDatabase, type LocalNeo4j } from '../../../src/store/local/local-neo4j';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import {
  isRunning,
  joinFromChild,
  joinHome,
  namesIn,
  newFolder,
  query,
  takePort,
  until,
  writeFile,
} from './fixtures';

const testOnLinux = process.platform === 'linux' ? test : test.skip;
const portOf = ({ uri }: BoltLogin) => Number(new URL(uri).port);

const writeUsers = (rows: string) => async (folder: string) => {
  writeFile(join(folder, 'users.csv'), `name:ID\n${rows}\n`);
  return { args: [`--nodes=User=${join(folder, 'users.csv')}`] };
};

function listeningAddresses(pid: number) {
  const sockets = readdirSync(`/proc/${pid}/fd`).flatMap((fd) =>
    existsSync(`/proc/${pid}/fd/${fd}`) ? readlinkSync(`/proc/${pid}/fd/${fd}`) : [],
  );
  return ['tcp', 'tcp6']
    .filter((table) => existsSync(`/proc/net/${table}`))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, 'utf8').split('\n'))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === '0A' && sockets.includes(`socket:[${fields[9]}]`))
    .map((fields) => fields[1].replace('0000000000000000FFFF0000', ''));
}

// A start takes seconds, so these tests run in order on one home.
describeWithNeo4j('the life of a home', () => {
  const home = newFolder();
  const paths = pathsIn(home);
  let neo4j: LocalNeo4j;
  let connection: BoltLogin;

  test('joining starts nothing, and joins from one process count separately', async () => {
    neo4j = await joinHome(home);
    expect([neo4j.pid(), await neo4j.isShared(), homeHasDatabase(home)]).toEqual([null, false, false]);
    const second = await joinHome(home);
    expect(await neo4j.isShared()).toBe(true);
    await second.leave();
    expect(await neo4j.isShared()).toBe(false);
  });

  test('starts at once share one server, which survives Ctrl-C on the command that launched it', async () => {
    const { port, free } = await takePort();
    await free();
    process.env.PROXI_NEO4J_PORT = `${port}`;
    const launcher = await joinFromChild(home);
    await launcher.ask('leaveOnCtrlC');
    const launched = launcher.ask('start');
    const pid = await until(() => neo4j.pid());
    const connections = await Promise.all([neo4j.start(), neo4j.start(), launched]);
    connection = connections[0];
    expect(connection).toEqual({
      uri: `bolt://127.0.0.1:${port}`,
      username: 'neo4j',
      password: expect.any(String),
    });
    expect(connections).toEqual([connection, connection, connection]);

    launcher.signalGroup('SIGINT');
    expect(await launcher.ended).toBe(130);
    await query(connection, "CREATE (:User {name: 'Ana'})");
    expect([neo4j.pid(), await neo4j.isShared(), homeHasDatabase(home)]).toEqual([pid, false, true]);
  });

  testOnLinux('it opens one loopback port, behind a password that only the user can read', async () => {
    const hexPort = portOf(connection).toString(16).toUpperCase().padStart(4, '0');
    expect(listeningAddresses(neo4j.pid()!)).toEqual([`0100007F:${hexPort}`]);
    expect(statSync(paths.password).mode & 0o777).toBe(0o600);
    expect(readFileSync(`/proc/${neo4j.pid()}/cmdline`, 'utf8')).not.toContain(connection.password);
    await expect(namesIn({ ...connection, password: 'neo4j' })).rejects.toMatchObject({
      code: 'Neo.ClientError.Security.Unauthorized',
    });
  });

  test('a copy of the home has nothing to do with the running server', async () => {
    const copy = newFolder();
    cpSync(home, copy, { recursive: true });
    const copied = await joinHome(copy);
    expect([copied.pid(), await copied.isShared()]).toEqual([null, false]);
    await copied.leave();
    expect(await namesIn(connection)).toEqual(['Ana']);
  });

  test('a killed server comes back with the same port, password and data', async () => {
    const pid = neo4j.pid()!;
    process.kill(pid, 'SIGKILL');
    expect(await neo4j.start()).toEqual(connection);
    expect(neo4j.pid()).not.toBe(pid);
    expect(await namesIn(connection)).toEqual(['Ana']);
  });

  test('after kill -9 in a bulk load, the next start takes the server over and clears the rest', async () => {
    const pid = neo4j.pid();
    const loader = await joinFromChild(home);
    await neo4j.leave();
    loader.tell('bulkLoad');
    const { claims } = openHome(home);
    const importer = await until(() => claims.live('importer').at(0));
    await loader.kill();

    neo4j = await joinHome(home);
    expect(await neo4j.start()).toEqual(connection);
    expect([neo4j.pid(), isRunning(importer.pid), existsSync(paths.scratch)]).toEqual([pid, false, false]);
    expect(await namesIn(connection)).toEqual(['Ana']);
  });

  test('a bulk load gives way to anyone who is there, or comes by during the import', async () => {
    const other = await joinHome(home);
    const write = jest.fn(writeUsers('Bo'));
    expect(await neo4j.bulkLoad(write)).toBe(false);
    expect(write).not.toHaveBeenCalled();
    await other.leave();

    const loading = neo4j.bulkLoad(write);
    const { claims } = openHome(home);
    const importer = await until(() => claims.live('importer').at(0));
    const visitor = await joinHome(home);
    await visitor.start();
    await visitor.leave();
    expect(isRunning(importer.pid)).toBe(true);
    expect(await loading).toBe(false);
    expect(readdirSync(paths.scratch)).toEqual([]);
    expect(await namesIn(connection)).toEqual(['Ana']);
  });

  test('a failed bulk load names the cause and changes nothing', async () => {
    await expect(neo4j.bulkLoad(() => Promise.reject(new Error('a bad row')))).rejects.toThrow('a bad row');
    await expect(neo4j.bulkLoad(writeUsers('Bo\nBo'))).rejects.toMatchObject({
      code: 'STORE_REFUSED',
      message:
        "Neo4j's importer failed, and the stored data is as it was: Id 'Bo' is defined more than once in group 'global id space'.",
    });
    expect(readdirSync(paths.scratch)).toEqual([]);
    expect(await namesIn(connection)).toEqual(['Ana']);
  });

  test('a bulk load replaces the data behind the same port and password', async () => {
    expect(await neo4j.bulkLoad(writeUsers('Bo\nJoão'))).toBe(true);
    expect(await neo4j.start()).toEqual(connection);
    expect(await namesIn(connection)).toEqual(['Bo', 'João']);
  });

  test('a home that is moved, with its orphan and without its password, starts afresh on its data', async () => {
    const orphan = neo4j.pid()!;
    const lastUser = await joinFromChild(home);
    await neo4j.leave();
    await lastUser.kill();
    const moved = join(newFolder(), 'moved');
    renameSync(home, moved);
    rmSync(pathsIn(moved).password);

    neo4j = await joinHome(moved);
    const starting = neo4j.start();
    // The old port is taken just after it was found free.
    await until(() => !isRunning(orphan) && neo4j.pid());
    await takePort(portOf(connection));
    const restarted = await starting;
    expect(restarted.uri).not.toBe(connection.uri);
    expect(restarted.password).not.toBe(connection.password);
    expect(await namesIn(restarted)).toEqual(['Bo', 'João']);
  });

  test('the last one out stops the server and waits for it', async () => {
    const pid = neo4j.pid()!;
    await neo4j.leave();
    expect(isRunning(pid)).toBe(false);
    await expect(neo4j.start()).rejects.toMatchObject({ code: 'CANCELLED', message: 'Proxi is stopping.' });
  });
});
