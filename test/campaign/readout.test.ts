import { MOST_COSTS } from '../../src/analysis/costs';
import { simulateShop } from '../../src/generate/shop/shop';
import { describeEvidence, describeOutcome, describeReturn } from '../../src/model/readout-words';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { startProxi } from '../support/proxi';
import { filesOfShop } from '../support/shop';
import { importInto } from '../support/stores';
import { dateOf, DAY, launchFiles, people, row, sales, usualSales } from './launch';

const RANGE = '{ estimate low high }';
const READOUT = `query ($action: ID! = "new", $seeds: [ID!]! = ["ann"], $like: [ID!], $windowSeconds: Float,
                        $costs: [Cost!], $scope: Scope) {
  readout(action: $action, seeds: $seeds, like: $like, windowSeconds: $windowSeconds, costs: $costs, scope: $scope) {
    outcome obstacle start end windowSeconds followerCount otherCount comparedCount recordedCount cost lateSeedIds
    expectedCount ${RANGE} extraCount ${RANGE} extraValue ${RANGE} returnOnCost ${RANGE}
    baseline { followerShare actionCount featureIds isSameAge isNearInTime }
    timeline { time followerCount otherCount expectedCount }
  }
}`;

let proxi;
beforeAll(async () => (proxi = await startProxi(new MemoryStore())));
afterAll(() => proxi.close());

const load = (files) => importInto(proxi.store, files);
const readOut = async (variables = {}) => (await proxi.ask(READOUT, variables)).readout;
const fee = (cost) => ({ costs: [{ id: 'ann', cost }] });

describe('a launch by two seeds', () => {
  const seeds = ['ann', 'bea'];
  beforeAll(() =>
    load(
      launchFiles(
        [
          ...usualSales(6),
          ...[row('bea', 'p0', 1), row('fan50', 'p0', 1), row('fan51', 'p0', 2)],
          ...[row('ann', 'seeded', 1), row('fan0', 'seeded', 2)],
          ...[row('fan90', 'new', 99), row('fan91', 'new', 100), ...sales('new', 101, 28, 18)],
          ...[row('bea', 'new', 105, 'ann'), row('beas', 'new', 102), row('other50', 'new', 103, 'bea')],
          ...[
            row('newcomer', 'new', 104),
            row('fan92', 'new', 107, 'ann'),
            row('fan93', 'new', 107.001, 'ann'),
          ],
          ...[row('fan0', 'new', 109, '', -10), row('fan1', 'new', 109, '', 40)],
        ],
        {
          follows: [
            ['bea', 'ann', ''],
            ['fan0', 'bea', ''],
            ['beas', 'bea', dateOf(102)],
            ['newcomer', 'ann', dateOf(104.5)],
          ],
          kindOf: (action) => (action === 'p5' ? 'jam' : 'tea'),
        },
      ),
    ),
  );

  test('counts the window and the comparison to the event, with refunds and repeats', async () => {
    const costs = [...seeds, 'fan0'].map((id, at) => ({ id, cost: [50.1, 4.9, 999][at] }));
    const readout = await readOut({ seeds, costs });
    expect(readout).toMatchObject({
      outcome: 'WORKED',
      obstacle: null,
      start: '2024-04-10T00:00:00Z',
      end: '2024-04-17T00:00:00Z',
      followerCount: 30,
      otherCount: 20,
      comparedCount: 6,
      recordedCount: 3,
      baseline: { followerShare: 0.2, actionCount: 6, featureIds: [], isSameAge: false, isNearInTime: false },
      expectedCount: { estimate: 5 },
      extraCount: { estimate: 25 },
      extraValue: { estimate: 275 },
      cost: 55,
      returnOnCost: { estimate: 5 },
      lateSeedIds: ['bea'],
    });
    const { timeline, extraCount, extraValue } = readout;
    expect([timeline[0], timeline[4], timeline[28]]).toEqual([
      { time: readout.start, followerCount: 0, otherCount: 0, expectedCount: 0 },
      { time: '2024-04-11T00:00:00Z', followerCount: 28, otherCount: 18, expectedCount: 4.5 },
      { time: readout.end, followerCount: 30, otherCount: 20, expectedCount: 5 },
    ]);
    expect(extraValue.low).toBeLessThan(11 * extraCount.low);
    expect(extraValue.high).toBeGreaterThan(11 * extraCount.high);
    expect(proxi.tasks).toContain('readOut');
  });

  test('takes likeness, a window and a scope', async () => {
    expect(await readOut({ seeds, like: ['action.kind=tea'], windowSeconds: DAY })).toMatchObject({
      followerCount: 28,
      otherCount: 18,
      comparedCount: 5,
    });
    expect(await readOut({ seeds, scope: { features: ['user.half=even'], from: dateOf(1) } })).toMatchObject({
      followerCount: 15,
      otherCount: 10,
      comparedCount: 5,
      recordedCount: 2,
      extraCount: { estimate: 12.5 },
    });
  });

  test.each([
    [{ action: 'old' }, 'UNKNOWN_ID: There is no action with the id "old".'],
    [{ seeds: ['zoe'] }, 'UNKNOWN_ID: There is no user with the id "zoe".'],
    [{ seeds: [] }, 'at least one seed'],
    [{ seeds: people('u', 1001) }, 'There are 1,001 seeds, and the limit is 1,000.'],
    [{ seeds: ['ann', 'ann'] }, 'The seed "ann" is given more than once.'],
    [{ seeds: ['ann', 'fan199'] }, 'The seed "fan199" never performed "new".'],
    [{ windowSeconds: 10 * DAY + 1 }, /has not closed.*ends at 2024-04-20.*a window of 10 days or less/],
    [{ windowSeconds: 0 }, '"windowSeconds" must be above 0'],
    [{ like: ['user.half=odd'] }, '"user.half=odd" is a feature of users'],
    [{ like: ['action.kind=ink'] }, 'UNKNOWN_FEATURE'],
    [{ scope: { maxHops: 1 } }, 'takes no "maxHops"'],
    [{ costs: [] }, 'The seed "ann" has no cost.'],
    [fee(-1), 'The cost of "ann" must be a finite number of at least 0, not -1.'],
    [{ costs: [{ id: 'zoe', cost: 1 }] }, 'There is no user with the id "zoe".'],
    [{ costs: Array(2).fill({ id: 'ann', cost: 1 }) }, '"ann" has more than one cost.'],
    [{ costs: Array(MOST_COSTS + 1).fill({ id: 'ann', cost: 1 }) }, 'the limit is 100,000.'],
  ])('names the cause of bad input %#', async (variables, cause) => {
    expect((await proxi.errorsOf(READOUT, variables)).join()).toMatch(cause);
  });
});

test.each([
  [60, 40, fee(100), 'WORKED', 'The campaign worked: it brought about 50 extra buyers ('],
  [60, 40, fee(9000), 'WORKED', 'The campaign worked, but did not earn back its fees'],
  [50, 200, {}, 'FAILED', 'even the top of the range would be a small effect'],
  [50, 200, fee(20), 'UNCLEAR', 'the range holds both no effect and one worth having'],
  [3, 4, {}, 'UNCLEAR', 'cannot be told'],
  [3, 4, fee(100), 'FAILED', 'even the top of the range would not earn back its fees'],
  [1, 0, fee(0), 'UNCLEAR', 'about 1 extra buyer ('],
  [0, 0, {}, 'FAILED', 'about 0 extra buyers (-1 to 0)'],
])('%i fans and %i others, with %j, is %s', async (fans, others, costs, outcome, words) => {
  await load(launchFiles([...usualSales(8), ...sales('new', 101, fans, others)]));
  const readout = await readOut(costs);
  expect(readout.outcome).toBe(outcome);
  expect(describeOutcome(readout, 'EUR')).toContain(words);
});

test('without values, the fees are given for each extra person', async () => {
  const files = launchFiles([...usualSales(8), ...sales('new', 101, 60, 40)]);
  await load({ ...files, 'log.csv': files['log.csv'].map((cells) => cells.slice(0, 4)) });
  const readout = await readOut(fee(100));
  expect(readout).toMatchObject({ extraValue: null, returnOnCost: null });
  expect(describeReturn(readout)).toMatch(
    /^The fees came to 100, which is about 2 \(.*\) for each extra person\.$/,
  );
});

const launch = sales('new', 101, 30, 10);
const NO_FOLLOWS = { 'follows.csv': 'follower,followee\n' };

test.each([
  ['NO_FOLLOWS', { ...launchFiles([...usualSales(8), ...launch]), ...NO_FOLLOWS }, 'ann'],
  ['NO_FOLLOWERS', launchFiles([...usualSales(8), ...launch]), 'other0'],
  ['FEW_ACTIONS', launchFiles([...usualSales(4), ...launch]), 'ann'],
  ['NO_OTHERS', launchFiles([...people('p', 8).flatMap((id) => sales(id, 1, 5, 0)), ...launch]), 'ann'],
])('gives no estimate under %s', async (obstacle, files, seed) => {
  await load(files);
  const readout = await readOut({ seeds: [seed], costs: [{ id: seed, cost: 5 }] });
  const none = {
    baseline: null,
    expectedCount: null,
    extraCount: null,
    extraValue: null,
    returnOnCost: null,
  };
  expect(readout).toMatchObject({ outcome: 'UNCLEAR', obstacle, cost: 5, ...none });
  expect(readout.timeline[28].expectedCount).toBeNull();
  expect(describeEvidence(readout)).toHaveLength(1);
});

describe('followers who make up half of a launch for reasons of their own are no success', () => {
  const products = people('p', 40);
  const isJam = (action) => /[13579]$/.test(action);
  test.each([
    [{ featureIds: ['action.kind=tea'] }, (id) => sales(id, 1, isJam(id) ? 5 : 40, 40)],
    [
      { isSameAge: true },
      (id) => [...sales(id, 1, 20, 20), ...people('slow', 80).map((user) => row(user, id, 20))],
    ],
    [{ isNearInTime: true }, (id, at) => sales(id, 2.5 * at, at < 20 ? 5 : 40, 40)],
  ])('%j', async (narrowing, salesOf) => {
    const kindOf = (action) => (isJam(action) ? 'jam' : 'tea');
    await load(launchFiles([...products.flatMap(salesOf), ...sales('new', 101, 60, 60)], { kindOf }));
    expect(await readOut()).toMatchObject({
      outcome: 'FAILED',
      comparedCount: 40,
      baseline: { followerShare: 0.5, featureIds: [], isSameAge: false, isNearInTime: false, ...narrowing },
      extraCount: { estimate: 0 },
    });
  });

  test('people who followed only lately count as followers in the comparison', async () => {
    const follows = people('other', 15).map((user) => [user, 'ann', dateOf(90)]);
    await load(launchFiles([...usualSales(8), ...sales('new', 101, 45, 75)], { follows }));
    expect(await readOut()).toMatchObject({ followerCount: 60, extraCount: { estimate: 0 } });
  });
});

test('the range widens where the share varies between actions', async () => {
  const widthWith = async (swing) => {
    const splits = people('p', 8).map((id, at) => [id, at % 2 ? 30 + swing : 30 - swing]);
    const others = splits.flatMap(([id, fans]) => sales(id, 1, fans, 100 - fans));
    await load(launchFiles([...others, ...sales('new', 101, 60, 140)]));
    const { extraCount } = await readOut();
    expect(extraCount.estimate).toBe(0);
    return extraCount.high - extraCount.low;
  };
  expect(await widthWith(20)).toBeGreaterThan(3 * (await widthWith(0)));
});

test('on generated shops the ranges hold, successes are found and flops are not passed', async () => {
  const trials = [];
  for (const seed of [1, 2, 3]) {
    const shop = simulateShop(seed, 0.25);
    await load(filesOfShop(shop));
    for (const { action, seeds, extra } of shop.truth.launches)
      trials.push({ truth: extra, ...(await readOut({ action, seeds })) });
  }
  const rate = (among, test) => among.filter(test).length / among.length;
  const holds = ({ low, high }, truth) => low <= truth && truth <= high;
  const worked = ({ outcome }) => outcome === 'WORKED';
  const successes = trials.filter(({ truth }) => truth.count >= 20);
  const flops = trials.filter(({ truth }) => truth.count === 0);
  expect(rate(trials, ({ extraCount, truth }) => holds(extraCount, truth.count))).toBeGreaterThanOrEqual(
    0.85,
  );
  expect(rate(trials, ({ extraValue, truth }) => holds(extraValue, truth.value))).toBeGreaterThanOrEqual(
    0.85,
  );
  expect(rate(successes, worked)).toBeGreaterThanOrEqual(0.9);
  expect(rate(flops, worked)).toBeLessThanOrEqual(0.1);
});
