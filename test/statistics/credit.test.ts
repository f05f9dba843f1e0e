import { scoreCredit } from '../../bench/accuracy/credit';
import { simulateShop } from '../../src/generate/shop/shop';
import { formatEstimate } from '../../src/model/estimates';
import { serveFromMemory } from '../support/proxi';
import { serveShop } from '../support/shop';
import { leadAndBird } from '../support/timing';

const FIGURES = '{ estimate low high }';
const CREDIT = `credit { count ${FIGURES} value ${FIGURES} }`;
const exactly = (figure) => ({ estimate: figure, low: figure, high: figure });

async function onShop(shop, work) {
  const proxi = await serveShop(shop);
  return work(proxi).finally(proxi.close);
}

test('a sale that two people are credited with counts once for both together', async () => {
  const files = leadAndBird();
  const [header, ...rows] = files['log.csv'];
  // The twin does all that "lead" does, at the same moments, and has the same followers.
  const twin = rows.filter(([user]) => user === 'lead').map(([, ...rest]) => ['twin', ...rest]);
  files['log.csv'] = [[...header, 'value'], ...[...rows, ...twin].map((row) => [...row, 10.1])];
  files['follows.csv'].push(...[0, 1, 2, 3].map((at) => [`f${at}`, 'twin']));
  const proxi = await serveFromMemory(files);
  const sum = 'value credit { count { estimate } value { estimate } }';
  const answer = await proxi
    .ask(
      `{
      lead: influencer(id: "lead") { ${sum} }
      twin: influencer(id: "twin") { ${sum} }
      both: group(ids: ["lead", "twin"]) { ${sum} }
      bird: influencer(id: "bird") { ${sum} }
      dataset { credit { value { estimate } } }
    }`,
    )
    .finally(proxi.close);
  const all = { value: 202, credit: { count: { estimate: 20 }, value: { estimate: 202 } } };
  expect(answer).toEqual({
    lead: all,
    twin: all,
    both: all,
    bird: { value: 404, credit: { count: { estimate: 0 }, value: { estimate: 0 } } },
    dataset: { credit: { value: { estimate: 202 } } },
  });
});

test('a named followup is credited in full at any delay, and a refund counts against it', async () => {
  const proxi = await serveFromMemory({
    'log.csv': `user,action,time,via,value
ann,lamp,2024-01-01,,30
bob,lamp,2024-06-01,ann,30
cy,lamp,2024-01-02,ann,30
cy,lamp,2024-01-09,,-12.5
dee,lamp,2024-01-03,cy,30
`,
  });
  const { influencer } = await proxi
    .ask(`{ influencer(id: "ann") { value ${CREDIT} } }`)
    .finally(proxi.close);
  expect(influencer).toEqual({ value: 77.5, credit: { count: exactly(2), value: exactly(47.5) } });
});

describe('on a generated shop', () => {
  const shop = simulateShop(1, 0.25);
  let proxi;
  beforeAll(async () => (proxi = await serveShop(shop)));
  afterAll(() => proxi.close());
  const withRole = (wanted) =>
    Object.keys(shop.truth.promoters).filter((id) => shop.truth.promoters[id].role === wanted);

  test("the shop's credit is near what its ambassadors caused, and far under its sales", async () => {
    const { credited, caused, sales } = await scoreCredit(proxi, shop);
    expect(credited / caused).toBeGreaterThan(0.8);
    expect(credited / caused).toBeLessThan(1.1);
    expect(credited).toBeLessThan(sales / 2);
  });

  test('the leaked code is cautioned, and earns nothing though it is often named', async () => {
    const { influencer } = await proxi.ask(
      `{ influencer(id: "${withRole('leaker')[0]}") { cautions recordedCount ${CREDIT} } }`,
    );
    expect(influencer.cautions).toEqual(['STRANGERS']);
    expect(influencer.credit.count.estimate).toBe(0);
    expect(influencer.credit.count.high).toBeGreaterThanOrEqual(influencer.recordedCount);
    expect(influencer.recordedCount).toBeGreaterThan(10);
  });

  test("the weights in the feed of followups add up to the credit in the influencers' feed", async () => {
    const rowsOf = async (feed) => {
      const text = await (await fetch(`${proxi.url}/csv/${feed}.csv?orderBy=credited_value&top=1`)).text();
      const [header, ...rows] = text
        .trim()
        .split('\r\n')
        .map((line) => line.split(','));
      return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, Number(row[at])])));
    };
    const [[influencer], followups] = await Promise.all([rowsOf('influencers'), rowsOf('followups')]);
    const total = (term) => followups.reduce((sum, row) => sum + term(row), 0);
    expect(influencer.creditValue).toBeGreaterThan(1000);
    expect(total((row) => row.value)).toBeCloseTo(influencer.followupValue, 5);
    expect(total((row) => row.weight)).toBeCloseTo(influencer.creditCount, 5);
    expect(total((row) => row.weightLow * row.value)).toBeCloseTo(influencer.creditValueLow, 5);
  });

  test('the digits do not depend on the order of the rows or the number of workers', async () => {
    const query = `{ dataset { ${CREDIT} } influencers(orderBy: CREDITED_VALUE) { nodes { id value ${CREDIT} forecast { ${CREDIT} } } } }`;
    const other = await serveShop(
      { ...shop, log: shop.log.toReversed(), follows: shop.follows.toReversed() },
      { PROXI_WORKERS: '2' },
    );
    expect(await other.ask(query).finally(other.close)).toEqual(await proxi.ask(query));
  });
});

test('credit never exceeds sales where nothing is refunded, even at the top of its range', async () => {
  const shop = simulateShop(2, 0.25);
  const { dataset } = await onShop(
    { ...shop, log: shop.log.filter(({ value }) => Number(value) > 0) },
    (proxi) => proxi.ask(`{ dataset { value eventCount ${CREDIT} } }`),
  );
  for (const [unit, sales] of [
    ['count', dataset.eventCount],
    ['value', dataset.value],
  ]) {
    const { low, estimate, high } = dataset.credit[unit];
    const rising = [0, low, estimate, high, sales];
    expect(new Set(rising).size).toBe(5);
    expect(rising).toEqual(rising.toSorted((a, b) => a - b));
  }
});

test('a world with no influence earns next to no credit', async () => {
  const shop = simulateShop(3, 0.25, { influence: false });
  const { credited, sales } = await onShop(shop, (proxi) => scoreCredit(proxi, shop));
  expect(credited).toBeLessThan(sales / 200);
});

test.each([
  [[1234, 912, 1518], undefined, 'about 1,200 (910 to 1,500)'],
  [[1479, 1462, 1521], 'EUR', 'about 1,480 EUR (1,460 to 1,520)'],
  [[0.342, 0, 2], undefined, 'about 0.34 (0 to 2)'],
  [[0, 0, 431], 'USD', 'none (at most 430 USD)'],
  [[-60, -19, -210], undefined, 'about -60 (-210 to -19)'],
  [[146.5, 146.5, 146.5], 'USD', '146.50 USD'],
])('the estimate %j is written without invented precision', ([estimate, low, high], currency, text) => {
  expect(formatEstimate({ estimate, low, high }, currency)).toBe(text);
});
