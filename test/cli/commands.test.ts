import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/runtime/package-files';
import { listen } from '../../src/server/listen';
import { until } from '../support/client';
import { runCommand, startServe } from '../support/command';
import { CLUB, folderOf, hardToMine, scratchFolder } from '../support/folders';

const inMemory = (command, ...args) => runCommand([command, folderOf(CLUB), '--store=memory', ...args]);

test('explain prints the table of the top influencer', async () => {
  expect((await inMemory('explain', '-k', '2', '-l', '2')).stdout).toBe(
    `There is too little data to test the timing of Ann (ann): too few followers and other people did the same things within a week of them.
They are credited with none of their 3 direct followups, though the data cannot rule out 3.
They last acted on 2024-03-01.

Nothing in the attributes sets their followups apart from the whole network's.

Ann (ann), ranked 1 in Club, by GREEDY

                                  Actions  Followers  Followups    Lift
                                      (3)        (3)        (4)
genre: crime ─── genre: thriller        1          3          3   1.05×
genre: comedy ── age: 25-34             1          2          1   1.75×

Total coverage: 100.0% (4 of 4 followups)
The same rows cover 85.7% of the whole network's followups.
`,
  );
});

test('explain --holdout mines before the date, and gives each share before and after it', async () => {
  const args = ['--user=bob', '-k1', '-l1', '--algorithm=most-popular', '--holdout=2024-03-01'];
  expect((await inMemory('explain', ...args)).stdout).toContain(
    `Share of followups  Before  After
action.genre=crime  100.0%   0.0%
Total coverage      100.0%   0.0%
Followups                1      1
`,
  );
  expect(JSON.parse((await inMemory('explain', ...args, '--json')).stdout)).toMatchObject({
    id: 'bob',
    algorithm: 'MOST_POPULAR',
    rows: [{ features: ['action.genre=crime'], share: 1 }],
    holdout: { from: '2024-03-01T00:00:00Z', followupCount: 1, rows: [{ share: 0 }] },
  });
});

test('explain says why a table is empty', async () => {
  expect((await inMemory('explain', '-l', '5')).stdout).toContain(
    '\nToo few features are left for a row of 5. Try a smaller -l, or add attributes to the users and actions.\n',
  );
});

test('seeds prints the picks with what each adds and what losing each costs', async () => {
  expect((await inMemory('seeds', '--feature=action.genre=thriller')).stdout).toBe(
    `#  Id   Name  Followups  Adds  Cost of losing           Timing  Last active
1  ann  Ann           3     3               2  too little data   2024-03-01
2  bob  Bob           2     1               1  too little data   2024-04-01

Together: 4 followups
`,
  );
});

test.each([
  [['explain', '--user=nobody'], 'error: There is no user with the id "nobody".'],
  [
    ['explain', '-k', '51'],
    "error: option '-k <rows>' argument '51' is invalid. It must be a whole number from 1 to 50.",
  ],
  [
    ['explain', '--holdout=2000-01-01'],
    'error: Nobody has a followup before 2000-01-01T00:00:00Z, so there is nothing to explain.',
  ],
  [['import'], 'error: The memory store keeps nothing, so this command needs --store neo4j.'],
  [
    ['serve', '--host=0.0.0.0'],
    'error: Proxi will not listen on 0.0.0.0 without a token. Set PROXI_READ_TOKEN, or leave out --host.',
  ],
])('%j fails in one line', async (args, message) => {
  const { code, stderr } = await inMemory(...args);
  expect([code, stderr.trimEnd().split('\n').at(-1)]).toEqual([1, message]);
});

test('a taken port is reported before anything is imported', async () => {
  const taken = await listen(() => undefined, '127.0.0.1', 0);
  const { port } = new URL(taken.url);
  expect(await inMemory('serve', `--port=${port}`).finally(taken.close)).toEqual({
    code: 1,
    stdout: '',
    stderr: `error: Proxi cannot listen on 127.0.0.1:${port}: the port is taken; stop what uses it, or choose another with --port.\n`,
  });
});

test('a dry run says what was read, merged and ignored, and stores nothing', async () => {
  const home = join(scratchFolder(), 'home');
  const folder = folderOf({
    ...CLUB,
    'follows.csv': `${CLUB['follows.csv']}bob,ann\nann,ann\nzed,ann\n`,
    'log.csv': `${CLUB['log.csv']}ann,up,2025-01-01\n`,
  });
  const { stdout } = await runCommand(['import', folder, '--dry-run', `--home=${home}`]);
  expect(stdout).toContain(`Merged 1 repeated event and 1 repeated follow; ignored 1 self-follow.
Club: 6 users, 4 actions, 6 follows, 10 events
  6 propagations, 7 followups, 3 influencers
  1 user and 0 actions appear only in the log or the follows
  action.genre: 3 values
  user.age: 25-34, 35-44
  user.gender: 2 values
This was a dry run: nothing was stored.`);
  expect(existsSync(home)).toBe(false);
});

test('an import warns of data that is probably not what was meant', async () => {
  const log = 'user,action,time,via\na,x,2024-01-01,\nb,x,2024-01-01,\nc,x,2024-01-02,zoe\n';
  const { stdout } = await runCommand([
    'import',
    folderOf({ 'log.csv': log, 'follows.csv': 'follower,followee\nb,a\n' }),
    '--dry-run',
  ]);
  expect(stdout.match(/(?<=^Warning: ).*?(?=[,(])/gm)).toEqual([
    'Nothing propagated',
    '1 of 1 events name a "via" user who has no earlier event of that action',
    'In 1 of 1 cases a follower acted at the very same time as their followee',
  ]);
});

test('--skip-bad-rows goes on, and writes them to the home', async () => {
  const [home, folder] = [
    scratchFolder(),
    folderOf({ ...CLUB, 'log.csv': `${CLUB['log.csv']}eve,up,soon\n` }),
  ];
  const args = ['import', folder, '--dry-run', `--home=${home}`];
  expect(await runCommand(args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/log\.csv.*line 12.*"time".*"soon"/s),
  });
  expect(await runCommand([...args, '--skip-bad-rows'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 bad row skipped'),
  });
  expect(readFileSync(join(home, 'bad-rows.csv'), 'utf8')).toContain('soon');
});

test('generate writes a folder that says it is generated', async () => {
  const out = join(scratchFolder(), 'out');
  expect((await runCommand(['generate', out, '--shape=tweets', '--scale=0.001'])).code).toBe(0);
  expect((await runCommand(['explain', out, '--store=memory'])).stdout).toMatch(
    /ranked 1 in .*\(generated\)/,
  );
});

test('without Java, readers fall back to memory and say so, and nothing pretends to save', async () => {
  const bare = { PATH: scratchFolder(), JAVA_HOME: '' };
  const proxi = await startServe([], bare);
  expect(proxi.output.stderr).toMatch(
    /Java.*\nUntil then Proxi runs from memory: nothing is saved, and changes are refused\./,
  );
  expect(await proxi.ask('{ dataset { store generated } }')).toEqual({
    dataset: { store: 'MEMORY', generated: true },
  });
  expect(await proxi.errorsOf('mutation { removeData(input: {}) { userErrors { message } } }')).toEqual([
    expect.stringMatching(/^FORBIDDEN: This server runs from memory/),
  ]);
  for (const args of [
    ['explain', '--store=neo4j'],
    ['import', folderOf(CLUB)],
  ]) {
    expect(await runCommand(args, bare)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^error: .*Java.*\n$/),
    });
  }
});

test('SIGTERM to `npm start` reaches Proxi', async () => {
  const npm = spawn('npm', ['start', '--ignore-scripts', '--', '--store=memory', '--port=0'], {
    cwd: packageFile(),
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let output = '';
  npm.stdout.on('data', (text) => (output += text));
  const url = await until(() => /http:\S+graphql/.exec(output)?.[0]);
  npm.kill();
  await once(npm, 'exit');
  await expect(fetch(url)).rejects.toThrow('fetch failed');
});

test('SIGTERM lets an open request finish', async () => {
  const proxi = await startServe([folderOf(hardToMine()), '--store=memory'], { PROXI_SEARCH_BUDGET: '3e8' });
  const open = proxi.post(
    '{ influencer(id: "star") { explanations(l: 10, algorithm: BEST) { rows { share } } } }',
  );
  await until(async () =>
    /^proxi_worker_tasks_open 1$/m.test(await (await fetch(`${proxi.url}/metrics`)).text()),
  );
  const ended = proxi.stop();
  expect((await open).data.influencer.explanations.rows).toHaveLength(6);
  expect((await ended).code).toBe(0);
});
