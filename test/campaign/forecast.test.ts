import { backtestForecast } from '../../src/evaluate/backtest';
import { simulateShop } from '../../src/generate/shop/shop';
import { centralRange, logProbability } from '../../src/statistics/negative-binomial';
import { CLUB } from '../support/folders';
import { serveFromMemory } from '../support/proxi';
import { serveShop } from '../support/shop';

const DAY = 86_400;
const FIGURES = '{ estimate low high }';
const FORECAST = `{ pastActionCount directCount ${FIGURES} credit { count ${FIGURES} value ${FIGURES} } }`;

const shop = simulateShop(4, 0.25);
const { promoters } = shop.truth;
let proxi;
beforeAll(async () => (proxi = await serveShop(shop)));
afterAll(() => proxi.close());

async function forecastsOn(server, scope = '{}', actionCount = 1) {
  const { group } = await server.ask(
    `query ($ids: [ID!]) { group(ids: $ids, scope: ${scope}) {
      members { nodes { influencer { id forecast(actionCount: ${actionCount}) ${FORECAST} } } }
    } }`,
    { ids: Object.keys(promoters) },
  );
  return Object.fromEntries(
    group.members.nodes.map(({ influencer }) => [influencer.id, influencer.forecast]),
  );
}

test('a forecast uses nothing from after its date', async () => {
  const until = Date.parse('2024-09-01') / 1000;
  const scope = '{ until: "2024-09-01" }';
  const earlier = shop.log.filter(({ time }) => time < until);
  const [someone] = Object.keys(promoters);
  // The other future has later refunds of earlier sales, and a crowd of strangers who all name one promoter.
  const otherFuture = earlier.flatMap((row, at) =>
    at % 3 > 0
      ? []
      : [
          { ...row, time: until + at, value: -5 },
          { ...row, user: `new${at}`, time: until + at, via: someone },
        ],
  );
  const expected = await forecastsOn(proxi, scope);
  for (const later of [[], otherFuture]) {
    const other = await serveShop({ ...shop, log: [...earlier, ...later] });
    expect(await forecastsOn(other, scope).finally(other.close)).toEqual(expected);
  }
  expect(await forecastsOn(proxi)).not.toEqual(expected);
  expect(Object.values(expected).filter(({ credit }) => credit.value.estimate > 0).length).toBeGreaterThan(3);
});

test('the forecast credit goes to the ambassadors, and is about what they would really bring', async () => {
  const forecasts = await forecastsOn(proxi);
  const ids = Object.keys(promoters);
  const promisedBy = (some) => some.reduce((sum, id) => sum + forecasts[id].credit.value.estimate, 0);
  const promised = promisedBy(ids);
  expect(promisedBy(ids.filter((id) => promoters[id].role === 'ambassador')) / promised).toBeGreaterThan(0.9);
  const truth = ids.reduce((sum, id) => sum + promoters[id].nextPost.usual.value, 0);
  expect(Math.abs(promised / truth - 1)).toBeLessThan(0.25);
});

test('more actions bring that many times as much, with a range that is narrower in proportion', async () => {
  const [one, ten] = await Promise.all([1, 10].map((count) => forecastsOn(proxi, '{}', count)));
  const width = ({ estimate, low, high }) => (high - low) / estimate;
  for (const id of Object.keys(promoters)) {
    expect(ten[id].directCount.estimate).toBeCloseTo(10 * one[id].directCount.estimate);
    expect(width(ten[id].directCount)).toBeLessThan(width(one[id].directCount));
    for (const { low, estimate, high } of [one[id].directCount, one[id].credit.count, one[id].credit.value])
      expect([0, low, estimate, high]).toEqual([0, low, estimate, high].toSorted((a, b) => a - b));
  }
});

test('the order FORECAST goes by credited value, and then by followups', async () => {
  const { influencers } = await proxi.ask(
    `{ influencers(orderBy: FORECAST, first: 30) { nodes { forecast ${FORECAST} } } }`,
  );
  const keys = influencers.nodes.map(({ forecast }) => [
    forecast.credit.value.estimate,
    forecast.directCount.estimate,
  ]);
  expect(keys).toEqual(keys.toSorted((a, b) => b[0] - a[0] || b[1] - a[1]));
  expect([keys[0][0] > 0, keys[29][0]]).toEqual([true, 0]);
});

test('the back-test finds the forecast no worse than the past average, and its ranges honest', async () => {
  const { scores, personCount } = (await backtestForecast(await proxi.analyst.read(), 7 * DAY * 1e6))!;
  const [forecast, average] = scores;
  expect(personCount).toBeGreaterThan(50);
  expect(forecast.deviance).toBeLessThan(average.deviance);
  expect(forecast.insideShare).toBeGreaterThan(0.85);
});

/** Each of 60 days has a post by "ann", which as many of her followers as given follow up within the hour. */
function steadyLog(followupsOn, extra = []) {
  const days = Array.from({ length: 60 }, (_, day) => day);
  const rows = days.flatMap((day) => [
    ['ann', `post${day}`, 1.7e9 + day * DAY, ''],
    ...Array.from({ length: followupsOn(day) }, (_, at) => [
      `fan${at}`,
      `post${day}`,
      1.7e9 + day * DAY + 60,
      'ann',
    ]),
  ]);
  return {
    'dataset.json': { windowSeconds: 3600 },
    'log.csv': [['user', 'action', 'time', 'via'], ...rows, ...extra],
  };
}

test.each([
  ['a steady record', steadyLog(() => 20), 18, 22],
  ['a record that has fallen from 40 to 10', steadyLog((day) => (day < 30 ? 40 : 10)), 7, 13],
  ['a steady record and one stray time', steadyLog(() => 20, [['bob', 'post0', 2.1e9, '']]), 18, 22],
])('%s is forecast to go on as it is now', async (_, files, least, most) => {
  const server = await serveFromMemory(files);
  const { influencer } = await server
    .ask(`{ influencer(id: "ann") { forecast ${FORECAST} } }`)
    .finally(server.close);
  const { directCount, credit } = influencer.forecast;
  expect(directCount.estimate).toBeGreaterThan(least);
  expect(directCount.estimate).toBeLessThan(most);
  expect(credit).toEqual({ count: directCount, value: null });
});

test('with no closed window there is no history, and nothing is promised', async () => {
  const server = await serveFromMemory(CLUB);
  const query = (args) =>
    `{ influencer(id: "ann") { forecast(${args}) { pastActionCount directCount { estimate } } } }`;
  try {
    expect((await server.ask(query('windowSeconds: 1e9'))).influencer.forecast).toEqual({
      pastActionCount: 0,
      directCount: { estimate: 0 },
    });
    expect(await server.errorsOf(query('actionCount: 0'))).toEqual([
      expect.stringMatching(/^BAD_USER_INPUT: .*actionCount/),
    ]);
  } finally {
    await server.close();
  }
});

test('the negative binomial has the probabilities and percentiles of its definition', () => {
  // A dispersion of 1 is the geometric distribution, and a mean of 4 gives it a chance of 1/5 to stop.
  expect(Math.exp(logProbability(3, 4, 1))).toBeCloseTo(0.2 * 0.8 ** 3, 8);
  expect(centralRange(4, 1)).toEqual({ low: 0, high: 13 });
  expect(centralRange(10, 1e-9)).toEqual({ low: 5, high: 15 });
  const [exact, approximate] = [500, 500.001].map((mean) => centralRange(mean, 0.1));
  expect(Math.abs(exact.low - approximate.low) + Math.abs(exact.high - approximate.high)).toBeLessThan(5);
});
