import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand, settingsFor, startServe } from '../support/command';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { emptyNeo4j } from '../support/stores';

describeWithNeo4j('bad-rows.csv in the home', () => {
  test('only its owner can read it, and it is deleted with a user', async () => {
    const [home, settings] = [scratchFolder(), settingsFor(await emptyNeo4j())];
    const file = join(home, 'bad-rows.csv');
    const mode = () => statSync(file).mode & 0o777;
    const folder = folderOf({ ...CLUB, 'log.csv': `${CLUB['log.csv']}eve,up,soon\n` });
    writeFileSync(file, 'left by an earlier import', { mode: 0o644 });
    await runCommand(['import', folder, '--dry-run', '--skip-bad-rows', `--home=${home}`]);
    expect([mode(), readFileSync(file, 'utf8')]).toEqual([0o600, expect.stringContaining('eve,up,soon')]);

    // Release 0.1.0 left the file with this mode.
    chmodSync(file, 0o644);
    const proxi = await startServe([folderOf(CLUB), `--home=${home}`], settings);
    await proxi.ask('mutation { removeData(input: {actions: ["jaws"]}) { dataset { version } } }');
    expect(mode()).toBe(0o600);
    await proxi.ask('mutation { removeData(input: {users: ["eve"]}) { dataset { version } } }');
    expect(existsSync(file)).toBe(false);
    await proxi.stop();
  });
});
