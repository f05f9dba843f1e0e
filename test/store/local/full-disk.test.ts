import { spawnSync } from 'node:child_process';
import {
  closeSync,
  cpSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statfsSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { LocalNeo4j } from '../../../src/store/local/local-neo4j';
import { missingPrerequisite } from '../../../src/store/local/prerequisites';
import { startOf } from '../../../src/store/local/processes';
import { until } from '../../support/client';
import { runCommand, startServe } from '../../support/command';
import { CLUB, folderOf, scratchFolder } from '../../support/folders';
import { describeUnlessMissing } from '../../support/describe-unless-missing';
import { query } from '../../support/stores';

const disk = scratchFolder();
const mount = () => spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=300m', 'tmpfs', disk]).status === 0;
const isMounted = () => statSync(disk).dev !== statSync(join(disk, '..')).dev;
const unmount = () => spawnSync('umount', ['--lazy', disk]);

// Most CI machines allow no mount, so these tests are skipped there too.
const canMount = mount() && unmount().status === 0;
if (!canMount)
  process.stderr.write('Skipped "a full disk". These tests mount a tmpfs, which takes root on Linux.\n');

(canMount ? describeUnlessMissing(missingPrerequisite()) : describe.skip)('a full disk', () => {
  const [home, filler] = [join(disk, 'home'), join(disk, 'filler')];
  const logs = join(home, 'neo4j', 'data', 'transactions', 'neo4j');
  const DISK_IS_FULL = /^STORE_REFUSED: The disk that holds Proxi's home is too full: it has \d+ MB free/;
  const ADD = 'mutation($id: ID!) { addData(input: {users: [{id: $id}]}) { dataset { version } } }';
  const READ = '{ dataset { userCount } influencer(id: "ann") { followupCount } }';
  let users = 5;
  let proxi;
  let local;

  function fill() {
    if (!isMounted()) throw new Error('Only the tmpfs of this test may be filled.');
    const file = openSync(filler, 'a');
    const chunk = Buffer.alloc(1 << 20);
    expect(() => {
      for (;;) writeSync(file, chunk);
    }).toThrow('ENOSPC');
    closeSync(file);
    expect(statfsSync(disk).bavail).toBe(0);
  }
  const free = () => rmSync(filler, { force: true });
  const expectReads = async () =>
    expect(await proxi.ask(READ)).toEqual({
      dataset: { userCount: users },
      influencer: { followupCount: 4 },
    });
  const add = () => proxi.ask(ADD, { id: `user ${++users}` });
  /** A second client takes the place of a write that passed Proxi's check just before the disk filled. */
  const failInMidWrite = (login) =>
    expect(query(login, 'UNWIND range(1, 2000) AS n CREATE (:Unacknowledged {n: n})')).rejects.toMatchObject({
      code: 'Neo.DatabaseError.Transaction.TransactionLogError',
    });

  beforeAll(async () => {
    mount();
    proxi = await startServe([folderOf(CLUB), `--home=${home}`]);
    local = await LocalNeo4j.join(home);
    await add();
  });
  afterEach(free);
  afterAll(async () => {
    await Promise.all([proxi?.stop(), local?.leave()]);
    unmount();
  });

  test('changes are refused before Neo4j meets it, reads go on, and changes work once there is room', async () => {
    const pid = local.pid();
    fill();
    expect(await proxi.errorsOf(ADD, { id: 'refused' })).toEqual([expect.stringMatching(DISK_IS_FULL)]);
    await expectReads();
    fill();
    expect(await runCommand(['import', folderOf(CLUB), '--replace', `--home=${home}`])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("The disk that holds Proxi's home is too full"),
    });
    expect(await runCommand(['export', scratchFolder(), `--home=${home}`])).toMatchObject({ code: 0 });
    free();
    await add();
    await expectReads();
    expect(local.pid()).toBe(pid);
  });

  test('after it fills in mid-write, the server restarts Neo4j and reads while the disk is still full', async () => {
    const login = await local.start();
    fill();
    await failInMidWrite(login);
    await until(async () => (await proxi.errorsOf(READ)).length === 0, 500);
    await expectReads();
    expect(await proxi.errorsOf(ADD, { id: 'refused' })).toEqual([expect.stringMatching(DISK_IS_FULL)]);
    expect(
      await runCommand(['export', scratchFolder(), `--home=${home}`], { PROXI_SNAPSHOT: 'off' }),
    ).toMatchObject({ code: 0 });
    // Neo4j's recovery rebuilds the indexes, which fails on the full disk.
    const indexStates = async () =>
      (await query(login, 'SHOW INDEXES YIELD state RETURN DISTINCT state')).rows;
    expect(await indexStates()).toContainEqual({ state: 'FAILED' });
    free();
    await add();
    await expectReads();
    expect(await indexStates()).toEqual([{ state: 'ONLINE' }]);
  });

  test('a log that an orderly stop has ruined is copied and repaired, unless acknowledged changes would be lost', async () => {
    await proxi.stop();
    const [login, pid] = [await local.start(), local.pid()];
    await query(login, 'MATCH (dataset:Dataset) SET dataset.note = "last acknowledged"');
    const log = join(logs, 'neostore.transaction.db.0');
    const middle = statSync(log).size;
    await query(login, 'MATCH (dataset:Dataset) SET dataset.padding = -1');
    // The damage is certain only if the failed write has room to get well into the log.
    for (let note = 0; statSync(log).size % 4096 > 2000; note++)
      await query(login, 'MATCH (dataset:Dataset) SET dataset.padding = $note', { note });
    const whole = readFileSync(log);
    fill();
    await failInMidWrite(login);
    free();
    // Release 0.1.0 stopped Neo4j this way.
    process.kill(pid, 'SIGTERM');
    await until(() => startOf(pid) === null);
    await local.leave();
    const ruined = readFileSync(log);

    const rotten = scratchFolder();
    cpSync(home, rotten, { recursive: true });
    const rottenLog = Buffer.from(whole);
    // This byte belongs to an acknowledged commit that others follow.
    rottenLog[middle - 12] ^= 1;
    writeFileSync(log.replace(home, rotten), rottenLog);
    expect(await runCommand(['export', scratchFolder(), `--home=${rotten}`])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Neo4j could not open its database'),
    });
    expect(readFileSync(log.replace(home, rotten)).equals(rottenLog)).toBe(true);

    const warnings = [];
    local = await LocalNeo4j.join(home, { warn: (message) => warnings.push(message) });
    const stored =
      'MATCH (d:Dataset) RETURN d.note AS note, COUNT { (:User) } AS users, COUNT { (:Unacknowledged) } AS lost';
    expect((await query(await local.start(), stored)).rows).toEqual([
      { note: 'last acknowledged', users, lost: 0 },
    ]);
    const copy = readdirSync(join(home, 'neo4j')).find((name) => name.startsWith('logs-before-repair-'));
    expect(warnings).toEqual([expect.stringContaining(copy)]);
    expect(readFileSync(join(home, 'neo4j', copy, 'neo4j', 'neostore.transaction.db.0')).equals(ruined)).toBe(
      true,
    );
  }, 400_000);
});
