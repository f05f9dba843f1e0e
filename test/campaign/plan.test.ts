import { parse } from 'csv-parse/sync';
import { scorePlan } from '../../bench/accuracy/plan';
import { Coverage } from '../../src/campaign/audiences';
import { choosePicks } from '../../src/campaign/choose-picks';
import { simulateShop } from '../../src/generate/shop/shop';
import { runCommand } from '../support/command';
import { diceFrom } from '../support/dice';
import { folderOf } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { filesOfShop, serveShop } from '../support/shop';
import { leadAndBird } from '../support/timing';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const subsetsOf = (items) =>
  items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);

test('on small cases the picks are the best of all subsets', () => {
  let greedyLost = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const { below, chance, fraction } = diceFrom(seed);
    const offers = Array.from({ length: 9 }, (_, user) => ({ user, cost: below(60) / 10 }));
    const chances = offers.map(() => Array.from({ length: 12 }, () => (chance(0.5) ? fraction() : 0)));
    const limits = {
      budget: chance(0.1) ? Infinity : below(150) / 10,
      count: 1 + below(9),
      mustPay: chance(0.5),
    };
    const worth = (picks) =>
      sum(
        chances[0].map(
          (_, follower) => 1 - picks.reduce((missed, { user }) => missed * (1 - chances[user][follower]), 1),
        ),
      );
    const isAllowed = (picks) =>
      picks.length <= limits.count &&
      sum(picks.map(({ cost }) => Math.round(10 * cost))) <= Math.round(10 * limits.budget) &&
      picks.every(
        (pick) =>
          !limits.mustPay || worth(picks) - worth(picks.filter((other) => other !== pick)) >= pick.cost,
      );
    const audienceOf = (user) => ({
      followers: Uint32Array.from(chances[user].keys()),
      shares: Float64Array.from(chances[user], (own: number) => own / (sum(chances[user]) || 1)),
    });

    const picks = choosePicks(new Coverage(12, audienceOf, (user) => sum(chances[user])), offers, limits);
    const best = Math.max(...subsetsOf(offers).filter(isAllowed).map(worth));
    expect([seed, isAllowed(picks), worth(picks)]).toEqual([seed, true, expect.closeTo(best, 6)]);

    const byYield = offers.toSorted((a, b) => worth([b]) * a.cost - worth([a]) * b.cost);
    const greedy = byYield.reduce(
      (taken, offer) => (isAllowed([...taken, offer]) ? [...taken, offer] : taken),
      [],
    );
    if (worth(greedy) < best - 1e-6) greedyLost++;
  }
  // The cases would be too easy if taking the best bargains in turn solved them.
  expect(greedyLost).toBeGreaterThan(30);
});

const PLAN = `{
  basis cost unspent limitedBy
  forecast { directCount { estimate } credit { value { estimate low high } } }
  picks { influencer { id forecast { credit { value { estimate } } } } cost adds onlyAdds overlap highestFee }
}`;
const idsOf = ({ picks }) => picks.map(({ influencer }) => influencer.id);

async function planOn(proxi, args, costs = undefined) {
  return (await proxi.ask(`query ($costs: [Cost!]) { plan(costs: $costs, ${args}) ${PLAN} }`, { costs }))
    .plan;
}

describe('with twins who share all their followers', () => {
  let proxi;
  beforeAll(async () => {
    const fans = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
    const audiences = { ann: fans('a', 10), twin: fans('a', 10), bob: fans('b', 6) };
    const posts = Object.entries(audiences).flatMap(([id, followers]) =>
      Array.from({ length: 30 }, (_, week) => [
        [id, id + week, 1.7e9 + week * 604_800, '', 10],
        ...followers.map((follower) => [follower, id + week, 1.7e9 + week * 604_800 + 60, id, 10]),
      ]).flat(),
    );
    proxi = await serveFromMemory({ 'log.csv': [['user', 'action', 'time', 'via', 'value'], ...posts] });
  });
  afterAll(() => proxi.close());
  const fees = (ann, twin, bob) => Object.entries({ ann, twin, bob }).map(([id, cost]) => ({ id, cost }));

  test('a follower whom two picks reach buys once', async () => {
    expect(idsOf(await planOn(proxi, 'count: 2'))).toEqual(['ann', 'bob']);
    const both = await planOn(proxi, 'count: 2, keep: ["ann", "twin"]');
    expect(both.forecast.directCount.estimate).toBeCloseTo(10, 0);
    expect(both.picks.map(({ overlap }) => overlap > 0.9)).toEqual([true, true]);
  });

  test('money stays unspent where a pick would cost more than it adds, unless all is to be spent', async () => {
    const thrifty = await planOn(proxi, 'budget: 200', fees(30, 25, 90));
    expect([idsOf(thrifty), thrifty]).toMatchObject([
      ['twin'],
      { basis: 'VALUE', cost: 25, unspent: 175, limitedBy: 'FEES' },
    ]);
    expect(idsOf(await planOn(proxi, 'budget: 120, spendAll: true', fees(30, 25, 90)))).toEqual([
      'twin',
      'bob',
    ]);
    expect(
      idsOf(await planOn(proxi, 'budget: 200, keep: ["bob"], exclude: ["twin"]', fees(30, 25, 90))),
    ).toEqual(['bob', 'ann']);
  });

  test('fees fit a budget to the cent, and only those with a fee are picked', async () => {
    expect(await planOn(proxi, 'budget: 0.3', fees(0.1, 5, 0.2))).toMatchObject({ cost: 0.3, unspent: 0 });
    expect(await planOn(proxi, 'budget: 0.29', fees(0.1, 5, 0.2))).toMatchObject({
      cost: 0.1,
      limitedBy: 'BUDGET',
    });
    expect(idsOf(await planOn(proxi, 'budget: 100', [{ id: 'bob', cost: 0 }]))).toEqual(['bob']);
    expect(await planOn(proxi, 'budget: 100', [])).toMatchObject({ picks: [], limitedBy: 'CANDIDATES' });
  });

  test('a list is weighed against the plan for the same money', async () => {
    const { checkList } = await proxi.ask(
      `query ($costs: [Cost!]) { checkList(ids: ["ann", "twin"], costs: $costs) { listed ${PLAN} planned ${PLAN} } }`,
      { costs: fees(30, 25, 20) },
    );
    expect([checkList.listed.cost, idsOf(checkList.listed), idsOf(checkList.planned)]).toEqual([
      55,
      ['ann', 'twin'],
      ['twin', 'bob'],
    ]);
    expect(Math.max(...checkList.listed.picks.map(({ highestFee }) => highestFee))).toBeLessThan(10);
  });

  test.each([
    ['plan(budget: -1)', '"budget" must be at least 0, not -1.'],
    ['plan(count: 0)', '"count" must be'],
    ['plan(costs: [{ id: "eve", cost: 1 }])', 'There is no user with the id "eve".'],
    ['plan(costs: [{ id: "ann", cost: 1 }, { id: "ann", cost: 2 }])', '"ann" has more than one cost.'],
    [
      'plan(costs: [{ id: "ann", cost: -1 }])',
      'The cost of "ann" must be a finite number of at least 0, not -1.',
    ],
    ['plan(costs: [{ id: "ann", cost: 1e308 }])', 'The cost of "ann" is over 10 trillion'],
    ['plan(keep: ["ann", "ann"])', '"ann" is in "keep" more than once.'],
    ['plan(keep: ["ann"], exclude: ["ann"])', '"ann" is in both "keep" and "exclude".'],
    ['plan(keep: ["ann"], costs: [])', '"ann" is in "keep", but has no cost.'],
    [
      'plan(budget: 5, keep: ["ann"], costs: [{ id: "ann", cost: 5.01 }])',
      'cost 5.01, which is over the budget of 5.',
    ],
    ['checkList(ids: [])', 'The list must name from 1 to 1000 users, not 0.'],
    ['checkList(ids: ["bob", "bob"])', '"bob" is in "ids" more than once.'],
    ['checkList(ids: ["ann", "bob"], costs: [{ id: "ann", cost: 1 }])', '"bob" has no cost.'],
  ])('%s is refused', async (field, message) => {
    expect(await proxi.errorsOf(`{ ${field} { __typename } }`)).toEqual([expect.stringContaining(message)]);
  });
});

test('a plan says what it goes by where there are no values, or no credit', async () => {
  const proxi = await serveFromMemory(leadAndBird());
  const [credited, uncredited] = await Promise.all([
    planOn(proxi, 'count: 2'),
    planOn(proxi, 'count: 1, exclude: ["lead"]'),
  ]).finally(proxi.close);
  expect([credited.basis, idsOf(credited), credited.picks[0].highestFee]).toEqual(['CREDIT', ['lead'], null]);
  expect([uncredited.basis, idsOf(uncredited)]).toEqual(['FOLLOWUPS', ['bird']]);
});

test.each([
  [['--check=lead', '--window=999w'], /^Nothing can be forecast, because no event .* 999 weeks after it\./],
  [['--budget=3000'], /^Pick 1 person\..*\nNo fees were given, so everyone costs 1/],
])('proxi plan %j says what its answer lacks', async (flags, text) => {
  const { stdout } = await runCommand(['plan', folderOf(leadAndBird()), '--store=memory', ...flags]);
  expect(stdout).toMatch(text);
});

describe('on a generated shop', () => {
  const shop = simulateShop(5, 0.5);
  const budget = Math.round(sum(shop.fees.map(({ cost }) => cost)) / 6);
  let proxi;
  beforeAll(async () => (proxi = await serveShop(shop)));
  afterAll(() => proxi.close());

  test('plans get most of the best true value, and promise about what they get', async () => {
    const scores = await Promise.all(
      ['beauty', 'fashion', 'home'].map((category) => scorePlan(proxi, shop, category, budget)),
    );
    const [value, best, promised] = [
      ({ value }) => value,
      ({ best }) => best,
      ({ promised }) => promised.estimate,
    ].map((figure) => sum(scores.map(figure)));
    expect(Math.max(...scores.map(({ cost }) => cost))).toBeLessThanOrEqual(budget);
    expect(value / best).toBeGreaterThan(0.9);
    expect(Math.abs(promised / value - 1)).toBeLessThan(0.25);
  });

  test("the picks' additions make up the total, and the first adds its own forecast", async () => {
    const { picks, forecast } = await planOn(proxi, `budget: ${budget}, spendAll: true`, shop.fees);
    expect(picks.length).toBeGreaterThan(1);
    expect(sum(picks.map(({ adds }) => adds))).toBeCloseTo(forecast.credit.value.estimate);
    expect(picks[0].adds).toBeCloseTo(picks[0].influencer.forecast.credit.value.estimate);
  });

  test('the command, its JSON, its CSV and the feed all give the same plan', async () => {
    const plan = await planOn(proxi, `budget: ${budget}`, shop.fees);
    const fees = folderOf({
      'fees.csv': ['Id;Fee', ...shop.fees.map(({ id, cost }) => `${id};$${cost}`)].join('\n'),
    });
    const args = ['plan', folderOf(filesOfShop(shop)), '--store=memory', `--costs=${fees}/fees.csv`];
    const run = async (...more) => (await runCommand([...args, ...more])).stdout;
    const costs = shop.fees.map(({ id, cost }) => `cost=${id}:${cost}`).join('&');
    const feed = await (await fetch(`${proxi.url}/csv/plan.csv?budget=${budget}&${costs}`)).text();

    expect(plan.picks.length).toBeGreaterThan(0);
    expect(parse(feed, { columns: true }).map((row) => row.influencerId)).toEqual(idsOf(plan));
    expect(parse(await run(`--budget=${budget}`, '--csv'), { record_delimiter: ['\r\n', '\n'] })).toEqual(
      parse(feed),
    );
    expect(JSON.parse(await run(`--budget=${budget}`, '--json'))).toMatchObject({
      cost: plan.cost,
      picks: plan.picks.map(({ influencer, adds }) => ({ id: influencer.id, adds, cautions: [] })),
    });
    expect(await run(`--budget=${budget}`)).toMatch(
      /^Pick \d+ (person|people) for [\d,]+ USD\. One action each should bring about .* USD/,
    );
    const leaker = Object.keys(shop.truth.promoters).find((id) => shop.truth.promoters[id].role === 'leaker');
    expect(await run(`--check=${leaker}`)).toMatch(
      /should bring nothing that the data can credit to them\.[^]*but named by strangers/,
    );
  });
});
