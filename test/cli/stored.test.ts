import { join } from 'node:path';
import { listen } from '../../src/server/listen';
import { runCommand, settingsFor } from '../support/command';
import { CLUB, folderOf, scratchFolder } from '../support/folders';
import { describeWithNeo4j } from '../support/needs-neo4j';
import { emptyNeo4j } from '../support/stores';

describeWithNeo4j('commands on a stored dataset', () => {
  let settings;
  const proxi = (...args) => runCommand(args, settings);
  const explained = async (...args) => JSON.parse((await proxi('explain', '--json', '-l1', ...args)).stdout);
  const refusal = (reason) => ({
    code: 1,
    stderr: `error: "Club" is stored here, ${reason}. Add --replace to replace it, or use another --home.\n`,
  });
  const MORE = { 'log.csv': 'user,action,time\nbob,solo,2024-03-02\n', 'users.csv': 'id,name\nann,Anna\n' };
  beforeEach(async () => (settings = settingsFor(await emptyNeo4j())));

  test('two commands that find nothing stored make one demo, which a folder replaces unasked', async () => {
    const [first, second] = await Promise.all([explained(), explained()]);
    expect([first.rank, second]).toEqual([1, first]);
    expect((await explained(folderOf(CLUB))).id).toBe('ann');
  });

  test('only an edited copy of the same, unchanged folder replaces unasked', async () => {
    const folder = folderOf(CLUB);
    await proxi('import', folder);
    expect((await proxi('import', folderOf(CLUB))).stdout).toBe('This folder is stored already.\n');
    expect(await proxi('import', folderOf({ ...CLUB, 'users.csv': 'id\nann\n' }))).toMatchObject(
      refusal('from another folder'),
    );
    expect((await explained(folderOf({ 'users.csv': 'id,name\nann,Edited\n' }, folder))).name).toBe('Edited');

    await proxi('import', '--append', folderOf(MORE));
    expect((await explained(folder)).name).toBe('Anna');
    expect(await proxi('import', folderOf(CLUB, folder))).toMatchObject(
      refusal('with changes made since its import'),
    );
    expect((await explained(folder, '--replace')).name).toBe('Ann');
  });

  test('a bad row, or a dry run, leaves the stored dataset as it was', async () => {
    const before = await explained(folderOf(CLUB));
    expect(
      (
        await proxi(
          'import',
          '--replace',
          folderOf({ ...CLUB, 'log.csv': 'user,action,time\nann,up,never\n' }),
        )
      ).code,
    ).toBe(1);
    expect(
      await proxi('import', '--append', folderOf({ ...MORE, 'users.csv': 'id,age\nann,old\n' })),
    ).toMatchObject({ code: 1, stderr: expect.stringMatching(/users\.csv.*line 2.*"old"/s) });
    expect((await proxi('import', '--append', '--dry-run', folderOf(MORE))).stdout).toContain('11 events');
    expect(await explained()).toEqual(before);
  });

  test('an append adds rows once, and an export of the outcome answers the same', async () => {
    await proxi('import', folderOf(CLUB));
    expect((await proxi('import', '--append', folderOf(MORE))).stdout).toContain(
      '7 propagations, 8 followups',
    );
    expect((await proxi('import', '--append', folderOf(MORE))).stdout).toContain(
      'All of these rows were stored already.',
    );
    const out = join(scratchFolder(), 'out');
    await proxi('export', out);
    expect(await explained(out, '--store=memory')).toEqual({
      ...(await explained()),
      name: 'Anna',
      followupCount: 5,
    });
  });

  test('a Neo4j that does not answer is named', async () => {
    const closed = await listen(() => undefined, '127.0.0.1', 0);
    await closed.close();
    const uri = closed.url.replace('http', 'neo4j');
    expect(await runCommand(['explain'], { NEO4J_URI: uri })).toMatchObject({
      code: 1,
      stderr: `error: Neo4j does not answer at ${uri}. Start it, or check NEO4J_URI.\n`,
    });
  });
});
