import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathsIn } from '../../../src/store/local/home';
import { hasMixedLogs, hasTornLog } from '../../../src/store/local/transaction-logs';
import { runCommand } from '../../support/command';
import { scratchFolder } from '../../support/folders';
import { describeWithNeo4j } from '../../support/needs-neo4j';
import { ownNeo4j } from '../../support/own-neo4j';
import { query } from '../../support/stores';

describeWithNeo4j('a backup that is unpacked over a newer home', () => {
  const [backup, newer] = [scratchFolder(), scratchFolder()];
  const logsOf = (home, database = 'neo4j') => join(pathsIn(home).transactions, database);

  beforeAll(async () => {
    const neo4j = await ownNeo4j();
    const copyHomeTo = (folder) => cpSync(join(neo4j.data, '..', '..'), folder, { recursive: true });
    const write = (count) =>
      query(neo4j.address, 'UNWIND range(1, $count) AS n CREATE (:User {n: n})', { count });
    try {
      await neo4j.start({ 'db.tx_log.rotation.size': '128k' });
      for (const count of [3000, 1]) await write(count);
      copyHomeTo(backup);
      for (const count of [3000, 3000, 1]) await write(count);
    } finally {
      await neo4j.kill();
    }
    copyHomeTo(newer);
  });

  async function expectRefusal(home) {
    const contents = () =>
      [logsOf(home), join(pathsIn(home).data, 'databases', 'neo4j')].flatMap((folder) =>
        readdirSync(folder, { withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ name }) => [name, readFileSync(join(folder, name), 'latin1')]),
      );
    const before = contents();
    expect(await runCommand(['export', scratchFolder(), `--home=${home}`])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/mixes the files of two homes.*unpack the backup again where no home is/),
    });
    expect(contents()).toEqual(before);
  }

  test('each home alone has several logs, which are whole and follow one another', () => {
    for (const home of [backup, newer]) {
      expect(readdirSync(logsOf(home))).toContain('neostore.transaction.db.1');
      expect([hasMixedLogs(pathsIn(home)), hasTornLog(pathsIn(home))]).toEqual([false, false]);
    }
  });

  test('is refused untouched if a later log of the same database survives', async () => {
    const home = scratchFolder();
    for (const source of [newer, backup]) cpSync(source, home, { recursive: true });
    await expectRefusal(home);
  });

  test('is refused untouched if a log of another database survives, as after an offline import', async () => {
    const home = scratchFolder();
    cpSync(backup, home, { recursive: true });
    cpSync(join(logsOf(newer, 'system'), 'checkpoint.0'), join(logsOf(home), 'checkpoint.1'));
    await expectRefusal(home);
  });
});
