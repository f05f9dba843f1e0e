import { CLUB } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { leadAndBird } from '../support/timing';

let proxi;
beforeAll(async () => (proxi = await serveFromMemory(leadAndBird())));
afterAll(() => proxi.close());

const lead = async (fields, args = '') =>
  (await proxi.ask(`{ influencer(id: "lead" ${args}) { ${fields} } }`)).influencer;
const ranked = async (args) =>
  (await proxi.ask(`{ influencers(${args}) { nodes { id rank } } }`)).influencers.nodes.map(
    ({ id, rank }) => `${id} ${rank}`,
  );

test('the early bird leads the ranking, and only the other is beyond chance', async () => {
  const { influencers } = await proxi.ask(
    '{ influencers(first: 2) { nodes { id chanceTest { afterCount beforeCount expectedCount surplus pValue qValue verdict } } } }',
  );
  // Twenty tables have a variance of 1/4 each, and each of four followers is in five, so z = 9.5 / √(5 × 5).
  const pValue = expect.closeTo(0.028716559816, 12);
  expect(influencers.nodes).toEqual([
    {
      id: 'bird',
      chanceTest: {
        afterCount: 40,
        beforeCount: 0,
        expectedCount: 40,
        surplus: 0,
        pValue: null,
        qValue: null,
        verdict: 'TOO_LITTLE_DATA',
      },
    },
    {
      id: 'lead',
      chanceTest: {
        afterCount: 20,
        beforeCount: 0,
        expectedCount: 10,
        surplus: 10,
        pValue,
        qValue: pValue,
        verdict: 'BEYOND_CHANCE',
      },
    },
  ]);
});

test('a row has a test but no verdict, and a group has no test', async () => {
  expect(
    await lead('having(features: ["action.kind=film"]) { chanceTest { surplus qValue verdict } }'),
  ).toEqual({
    having: { chanceTest: { surplus: 10, qValue: null, verdict: null } },
  });
  expect(await proxi.ask('{ group(ids: ["lead"]) { chanceTest { surplus } } }')).toEqual({
    group: { chanceTest: null },
  });
});

test.each([
  ['orderBy: SURPLUS', ['lead 2', 'bird 1', 'gone 3']],
  ['orderBy: LAST_ACTIVE', ['lead 2', 'bird 1', 'gone 3']],
  ['where: { activeSince: "2024-01-01" }', ['bird 1', 'lead 2']],
  ['where: { activeBefore: "2024-01-01" }', ['gone 3']],
  ['where: { activeSince: "2023-12-31", activeBefore: "2024-01-01" }', []],
  ['where: { minDirectCount: 21 }', ['bird 1']],
  ['where: { features: ["user.city=lima"] }', ['lead 2']],
  ['where: { verdicts: [BEYOND_CHANCE] }', ['lead 2']],
  ['where: { verdicts: [BEYOND_CHANCE] }, windowSeconds: 60', []],
  ['where: { verdicts: [] }', []],
])('influencers(%s)', async (args, expected) => {
  expect(await ranked(args)).toEqual(expected);
});

test("a list's window holds for its influencers' tests, unless they name another", async () => {
  const tests = 'chanceTest { windowSeconds } own: chanceTest(windowSeconds: 9) { windowSeconds }';
  const answer = await proxi.ask(`{
    dataset { windowSeconds }
    influencers(first: 1, windowSeconds: 60) { nodes { ${tests} } }
    seeds(count: 1, windowSeconds: 60) { members { nodes { influencer { ${tests} } } } }
  }`);
  const expected = { chanceTest: { windowSeconds: 60 }, own: { windowSeconds: 9 } };
  expect(answer).toEqual({
    dataset: { windowSeconds: 604_800 },
    influencers: { nodes: [expected] },
    seeds: { members: { nodes: [{ influencer: expected }] } },
  });
});

test('an audience takes either of some features, and leaves others out', async () => {
  const count = async (scope) => (await lead('followupCount', `scope: { ${scope} }`)).followupCount;
  expect(await count('anyOf: [["user.city=Lima", "user.city=Pune"]]')).toBe(10);
  expect(await count('noneOf: ["user.city=Lima"]')).toBe(15);
  expect(await count('anyOf: [["user.city=Lima", "user.city=Pune"], ["action.kind=song"]]')).toBe(0);
});

test("the dataset's totals and distribution follow a scope", async () => {
  const scope = '(scope: { features: ["user.city=Lima"] })';
  const { dataset, influencers } = await proxi.ask(`{
    dataset { all: followupCount followupCount${scope} influencerCount${scope} distribution${scope} { points { followupCount } } }
    influencers${scope} { totalCount nodes { followupCount } }
  }`);
  const counts = influencers.nodes.map(({ followupCount }) => followupCount);
  expect(dataset.followupCount).toBe(counts.reduce((sum, count) => sum + count));
  expect(dataset.followupCount).toBeLessThan(dataset.all);
  expect(dataset.influencerCount).toBe(influencers.totalCount);
  expect(dataset.distribution.points.map(({ followupCount }) => followupCount)).toEqual(
    [...new Set(counts)].reverse(),
  );
});

test('a relative lift leaves out the lift of the row above', async () => {
  const { having } = await lead(
    'having(features: ["action.kind=film"]) { lift relativeLift having(features: ["user.city=Lima"]) { lift relativeLift } }',
  );
  expect(having).toEqual({
    lift: expect.closeTo(71 / 20),
    relativeLift: expect.closeTo(71 / 20),
    having: { lift: expect.closeTo(71 / 20), relativeLift: 1 },
  });
});

test.each([
  ['influencers(scope: { anyOf: [[]] })', 'BAD_USER_INPUT: A list in "anyOf" must not be empty.'],
  [
    'influencers(scope: { anyOf: [["user.city=Lima", "action.kind=film"]] })',
    'BAD_USER_INPUT: A list in "anyOf" must hold features of users or of actions, not both, as with "action.kind=film" and "user.city=Lima".',
  ],
  [
    'influencers(where: { features: ["action.kind=film"] })',
    'BAD_USER_INPUT: "action.kind=film" is a feature of actions, so it cannot pick candidates. Put it in the scope.',
  ],
  [
    'influencers(where: { activeSince: "2024-01-02", activeBefore: "2024-01-01" })',
    'BAD_USER_INPUT: "activeSince" must not be later than "activeBefore".',
  ],
  ['influencers(windowSeconds: 0)', 'BAD_USER_INPUT: "windowSeconds" must be above 0, not 0.'],
  [
    'influencers(scope: { noneOf: ["LIMA"] })',
    'UNKNOWN_FEATURE: There is no feature "LIMA". Did you mean "user.city=Lima"?',
  ],
])('%s is refused', async (field, error) => {
  expect(await proxi.errorsOf(`{ ${field} { totalCount } }`)).toEqual([error]);
});

test('a timeline with too many periods names an interval that fits', async () => {
  expect(await proxi.errorsOf('{ influencer(id: "lead") { timeline(interval: HOUR) { start } } }')).toEqual([
    'BAD_USER_INPUT: By HOUR this timeline has 4,561 periods, and the most is 2,000. Use DAY, or a shorter period.',
  ]);
});

test('times that are too coarse are named, with a window that gives a test', async () => {
  const step = 30 * 86_400;
  const files = leadAndBird({ step });
  files['log.csv'] = files['log.csv'].map(([user, action, time], at) => [
    user,
    action,
    at ? time - (time % step) : time,
  ]);
  const monthly = await serveFromMemory(files);
  const ask = async (args) =>
    (await monthly.ask(`{ influencer(id: "lead") { chanceTest${args} { verdict suggestedWindowSeconds } } }`))
      .influencer.chanceTest;
  try {
    const { verdict, suggestedWindowSeconds } = await ask('');
    expect([verdict, suggestedWindowSeconds]).toEqual(['TOO_LITTLE_DATA', 35 * 86_400]);
    expect(await monthly.ask('{ dataset { suggestedWindowSeconds } }')).toEqual({
      dataset: { suggestedWindowSeconds },
    });
    expect(await ask(`(windowSeconds: ${suggestedWindowSeconds})`)).toEqual({
      verdict: 'BEYOND_CHANCE',
      suggestedWindowSeconds: null,
    });
  } finally {
    await monthly.close();
  }
});

test("dataset.json's window is the default, and a few far-apart times are not taken for coarse ones", async () => {
  const club = await serveFromMemory({ ...CLUB, 'dataset.json': { windowSeconds: 60 } });
  expect(
    await club
      .ask(
        '{ dataset { windowSeconds timeStepSeconds } influencer(id: "ann") { chanceTest { windowSeconds } } }',
      )
      .finally(club.close),
  ).toEqual({
    dataset: { windowSeconds: 60, timeStepSeconds: null },
    influencer: { chanceTest: { windowSeconds: 60 } },
  });
});

test('testing everyone is priced once for each window', async () => {
  const verdicts = (window) =>
    `{ influencer(id: "lead") { ${Array.from({ length: 200 }, (_, at) => `a${at}: chanceTest(windowSeconds: ${window(at)}) { verdict }`).join(' ')} } }`;
  expect(await proxi.errorsOf(verdicts((at) => at + 1))).toEqual([expect.stringMatching(/^LIMIT_EXCEEDED/)]);
  expect(await proxi.errorsOf(verdicts(() => 1))).toEqual([]);
  expect(
    await proxi.errorsOf(
      '{ influencers(first: 1000) { nodes { directCount user { lastActive } chanceTest { surplus verdict } } } }',
    ),
  ).toEqual([]);
});
