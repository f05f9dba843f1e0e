import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { generate } from '../../src/generate/generate';
import { DAY, PERIOD_END } from '../../src/generate/network';
import { Random } from '../../src/generate/random';
import { CATEGORIES } from '../../src/generate/shop/catalogue';
import { drawDemand } from '../../src/generate/shop/demand';
import { drawPopulation, simulateShop } from '../../src/generate/shop/shop';
import { trueEffectOfPicks } from '../../src/generate/shop/truth';
import { scratchFolder } from '../support/folders';
import { serveShop } from '../support/shop';

const [SEED, SCALE] = [1, 0.25];
const shop = simulateShop(SEED, SCALE);
const calm = simulateShop(SEED, SCALE, { influence: false });
const { truth } = shop;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const keyOf = ({ user, action }) => `${user} ${action}`;
const idsOf = (role, { promoters } = truth) =>
  Object.keys(promoters).filter((id) => promoters[id].role === role);
const centsOf = (log) => sum(log.map(({ value }) => Math.round(value * 100)));
const lossBetween = (log, smaller) => ({
  count: new Set(log.map(keyOf)).size - new Set(smaller.map(keyOf)).size,
  value: (centsOf(log) - centsOf(smaller)) / 100,
});
const firstRows = new Map(shop.log.toReversed().map((row) => [keyOf(row), row]));

describe('the truth is what the log loses in a world without the cause', () => {
  test.each(Object.keys(truth.promoters))('promoter %s', (id) => {
    const { role, caused } = truth.promoters[id];
    expect(caused).toEqual(lossBetween(shop.log, simulateShop(SEED, SCALE, { muted: [id] }).log));
    expect(caused.count > 0).toBe(role === 'ambassador');
  });

  test('all influence, without which the people and their unprompted purchases are the same', () => {
    expect(truth.sales).toEqual(lossBetween(shop.log, []));
    expect(truth.caused).toEqual(lossBetween(shop.log, calm.log));
    const unprompted = new Set(calm.log.map(keyOf));
    expect(calm).toEqual({
      ...shop,
      log: shop.log.filter((row) => unprompted.has(keyOf(row))),
      truth: calm.truth,
    });

    const effects = [
      calm.truth.caused,
      ...calm.truth.launches.map(({ extra }) => extra),
      ...Object.values(calm.truth.promoters).flatMap(({ caused, nextPost }) => [caused, nextPost.usual]),
    ];
    for (const effect of effects) expect(effect).toEqual({ count: 0, value: 0 });
  });

  test('launches, whose seeds act first and have all their effect within a week', () => {
    for (const { action, seeds, extra } of truth.launches) {
      const [rows, calmRows] = [shop, calm].map(({ log }) => log.filter((row) => row.action === action));
      expect(extra).toEqual(lossBetween(rows, calmRows));
      expect(new Set(rows.slice(0, seeds.length).map(({ user }) => user))).toEqual(new Set(seeds));
      const firstWeek = (log) => log.filter(({ time }) => time <= rows[0].time + 7 * DAY);
      expect(lossBetween(firstWeek(rows), firstWeek(calmRows)).count).toBe(extra.count);
    }
    expect(truth.launches).toHaveLength(24);
    expect(truth.launches.filter(({ extra }) => extra.count === 0).length).toBeGreaterThanOrEqual(12);
    expect(truth.launches.filter(({ extra }) => extra.count > 0).length).toBeGreaterThanOrEqual(10);
  });
});

describe('the true effect of picks', () => {
  const ambassadors = idsOf('ambassador');

  test.each(CATEGORIES)('is the mean of many simulated posts on %s', (category) => {
    const TRIALS = 1500;
    const random = new Random(SEED);
    const population = drawPopulation(SCALE, random);
    const prices = shop.products.filter((product) => product.category === category).map(({ price }) => price);
    const cents = (100 * sum(prices)) / prices.length;
    const product = {
      id: 'new',
      name: 'New',
      category,
      cents,
      release: PERIOD_END,
      appeal: 1,
      meanWait: DAY,
    };
    const mean = { count: 0, value: 0 };
    for (let trial = 0; trial < TRIALS; trial++) {
      const { prospects } = drawDemand(product, population.promoters, population, random);
      for (const { payments } of prospects.filter(({ reasons }) => reasons[0].persuader)) {
        mean.count += 1 / TRIALS;
        mean.value += sum(payments.map((payment) => payment.cents)) / 100 / TRIALS;
      }
    }
    const expected = trueEffectOfPicks(truth, ambassadors, category);
    expect(Math.abs(mean.count / expected.count - 1)).toBeLessThan(0.04);
    expect(Math.abs(mean.value / expected.value - 1)).toBeLessThan(0.04);
  });

  test('counts a shared follower once, and nothing for a repeated pick or for people with no pull', () => {
    const together = trueEffectOfPicks(truth, ambassadors, 'beauty');
    const apart = ambassadors.map((id) => truth.promoters[id].nextPost.beauty.count);
    expect(together.count).toBeLessThan(sum(apart) - 0.01);
    expect(together.count).toBeGreaterThan(Math.max(...apart));
    const padded = [...ambassadors, ...ambassadors, ...idsOf('celebrity'), shop.users.at(-1).id];
    expect(trueEffectOfPicks(truth, padded, 'beauty')).toEqual(together);
  });

  test('refuses an unknown category', () => {
    expect(() => trueEffectOfPicks(truth, ambassadors, 'Beauty' as never)).toThrow('It has beauty, fashion');
  });
});

test('the log has repeats and refunds, and only the leaked code is used by strangers', () => {
  const later = shop.log.filter((row) => firstRows.get(keyOf(row)) !== row);
  expect(new Set(later.map(({ value }) => Math.sign(value)))).toEqual(new Set([1, -1]));
  expect(shop.log.at(-1).time).toBeLessThan(PERIOD_END);

  const referrals = shop.log.filter(({ via }) => via);
  const isAfterItsSource = ({ via, action, time }) => firstRows.get(keyOf({ user: via, action })).time < time;
  expect(referrals.filter((row) => !isAfterItsSource(row))).toEqual([]);
  const follows = new Set(shop.follows.map(({ follower, followee }) => `${follower} ${followee}`));
  const byStrangers = referrals.filter(({ user, via }) => !follows.has(`${user} ${via}`));
  expect([...new Set(byStrangers.map(({ via }) => via))]).toEqual(idsOf('leaker'));
  expect(new Set(referrals.map(({ via }) => via)).size).toBeGreaterThan(2);
});

test('the files hold the shop that the same seed gives in memory', async () => {
  const out = join(scratchFolder(), 'shop');
  const counts = await generate(out, { shape: 'shop', scale: SCALE, seed: SEED });
  const text = (file) => readFileSync(join(out, file), 'utf8');
  const table = (name) => parse<Record<string, string>>(text(`${name}.csv`), { columns: true, cast: true });
  expect(readdirSync(out)).toHaveLength(7);
  expect(JSON.parse(text('dataset.json'))).toMatchObject({ generated: true, currency: 'USD' });
  expect({
    users: table('users'),
    products: table('actions'),
    follows: table('follows'),
    log: table('log').map((row) => ({ ...row, time: Date.parse(row.time) / 1000 })),
    fees: table('fees'),
    truth: JSON.parse(text('truth.json')),
  }).toEqual(shop);
  expect(counts).toMatchObject({ users: shop.users.length, actions: 360, events: firstRows.size });
});

test('the chance test finds most ambassadors, while the most followups go to people with no pull', async () => {
  const whole = simulateShop(0);
  const proxi = await serveShop(whole);
  const { influencers } = await proxi
    .ask('{ influencers(first: 100) { nodes { id chanceTest { qValue } } } }')
    .finally(proxi.close);
  const isAmbassador = ({ id }) => idsOf('ambassador', whole.truth).includes(id);
  const passed = influencers.nodes.filter(({ chanceTest }) => (chanceTest.qValue ?? 1) <= 0.05);
  expect(passed.filter(isAmbassador).length).toBeGreaterThanOrEqual(22);
  expect(passed.filter((node) => !isAmbassador(node)).length).toBeLessThanOrEqual(3);
  expect(influencers.nodes.slice(0, 3).filter(isAmbassador)).toEqual([]);
});
