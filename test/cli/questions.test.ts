import { runCommand } from '../support/command';
import { folderOf } from '../support/folders';
import { leadAndBird } from '../support/timing';

const on = (files, command, ...args) => runCommand([command, folderOf(files), '--store=memory', ...args]);
const run = (...args) => on(leadAndBird(), ...args);

test('explain gives the verdict, what sets the influencer apart, and the longest rows there are', async () => {
  expect((await run('explain', '--order-by=surplus', '-k1')).stdout).toBe(
    `The followers of user lead come after them more often than chance explains: 20 times within a week, where chance gives 10.
They are credited with about 20 (6.5 to 20) of their 20 direct followups.
They last acted on 2024-07-09.

What sets their followups apart  Followups   Share  Network's   Lift
kind: film                              20  100.0%      28.2%  3.55×

lead, ranked 2 in Timing, by GREEDY

                          Actions  Followers  Followups    Lift
                             (20)        (4)       (20)
kind: film ── city: Lima       20          1          5   3.55×

Total coverage: 25.0% (5 of 20 followups)
The same rows cover 7.0% of the whole network's followups.
Too few features are left for a row of 3, so these rows have 2 features.
`,
  );
});

test('the JSON keeps the default length, and takes the whole scope', async () => {
  const scope = [
    '--any-of=user.city=Oslo\\, Norway,user.city=Lima',
    '--none-of=user.city=Lima',
    '--from=2024-02-01',
    '--until=2024-07-01',
    '--max-hops=1',
    '--within=1h',
  ];
  expect(
    JSON.parse((await run('explain', '--user=lead', '--json', '--window=2d', ...scope)).stdout),
  ).toMatchObject({
    followupCount: 4,
    rows: [],
    directCount: 4,
    lastActive: '2024-07-09T01:00:00Z',
    chanceTest: { windowSeconds: 172_800, afterCount: 4, verdict: 'TOO_LITTLE_DATA' },
    distinctive: { rows: [] },
  });
});

test('seeds are picked among the candidates, and --keep overrules them', async () => {
  const args = [
    '--verdict=beyond-chance',
    '--active-since=2024-01-01',
    '--candidate-feature=user.city=Lima',
    '--keep=gone',
    '--json',
  ];
  expect(JSON.parse((await run('seeds', ...args)).stdout)).toMatchObject([
    { id: 'gone', lastActive: '2022-11-27T00:00:00Z' },
    { id: 'lead', chanceTest: { verdict: 'BEYOND_CHANCE' } },
  ]);
});

test('the advice on coarse times works when it is followed', async () => {
  const daily = leadAndBird({ step: 86_400 });
  daily['log.csv'].push(
    ...daily['log.csv'].slice(1).map(([, action, time], at) => [`x${at}`, `other-${action}`, time]),
  );
  const { stdout } = await on(daily, 'explain', '--user=lead', '--window=1h');
  expect(stdout).toContain(
    'Times here are recorded in steps of about a day, too coarse for a window of an hour.',
  );
  const advice = /Try (--window \S+),/.exec(stdout)[1].split(' ');
  expect((await on(daily, 'explain', '--user=lead', ...advice)).stdout).toMatch(
    /^The followers of user lead come after/,
  );
});

test('reposts need no test', async () => {
  const reposts = { 'log.csv': 'user,action,time,via\nann,a,2024-01-01,\nbob,a,2024-01-02,ann\n' };
  expect((await on(reposts, 'explain')).stdout).toMatch(
    /^User ann is on record as the source: 1 of their 1 direct followup names them\.\n/,
  );
});

test.each([
  [['explain', '--feature=Film'], 'There is no feature "Film". Did you mean "action.kind=film"?'],
  [
    ['explain', '--verdict=recorded'],
    'No influencer meets these conditions, so there is nothing to explain.',
  ],
  [
    ['explain', '--holdout=2024-01-01', '--until=2023-01-01'],
    '--holdout must lie after --from and before --until.',
  ],
  [
    ['seeds', '--window=1 month'],
    'It must be a length of time, such as 36h, 7d or 5w, or a number of seconds, above 0.',
  ],
])('%j says what is wrong', async (args, message) => {
  const { code, stderr } = await run(...args);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});
