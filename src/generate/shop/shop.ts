import { type GeneratedNetwork, type GeneratedTable, isoSeconds, lazyRows } from '../network';
import { Random } from '../random';
import { type Category, drawCatalogue, type Product } from './catalogue';
import { drawCustomers } from './customers';
import { type Demand, drawDemand, type Population, purchaseOf } from './demand';
import { drawPromoters, drawRoles, type Promoter, pullOf } from './promoters';
import { type ShopTruth, truthOf } from './truth';

const CUSTOMERS = 6000;
const FEWEST_CUSTOMERS = 200;
const SEEDS_PER_LAUNCH = 3;
/**
 * Every tenth product gets a paid launch campaign. Launches start late enough to have earlier products to compare with,
 * and stop early enough for the log to cover the week after each.
 */
const LAUNCHES = { first: 105, every: 10, count: 24 };

export interface ShopOptions {
  /** If this is false, nobody persuades anybody. The people and their unprompted purchases stay the same. */
  influence?: boolean;
  /** These promoters persuade nobody, and all else stays the same. */
  muted?: readonly string[];
}

export interface Shop {
  users: { id: string; name: string; gender: string; age: number; city: string }[];
  products: { id: string; name: string; category: Category; price: number }[];
  follows: { follower: string; followee: string }[];
  /** The rows stand in order of time, in seconds since 1970. `via` is empty where no referral code was entered. */
  log: { user: string; action: string; time: number; via: string; value: number }[];
  fees: { id: string; cost: number }[];
  truth: ShopTruth;
}

/**
 * Picks the promoters hired for a product's launch, or nobody if it has no launch. Launches alternate between promoters
 * who really persuade in the product's category and promoters who do not.
 */
function drawSeeds({ category, release }: Product, index: number, promoters: Promoter[], random: Random) {
  const launch = (index - LAUNCHES.first) / LAUNCHES.every;
  if (!Number.isInteger(launch) || launch < 0 || launch >= LAUNCHES.count) return [];
  const suits = (promoter: Promoter) =>
    launch % 2 === 0
      ? promoter.role === 'ambassador' && promoter.niche.category === category
      : promoter.role !== 'leaker' && pullOf(promoter, category, release) === 0;
  return random.sample(promoters.filter(suits), SEEDS_PER_LAUNCH);
}

function logOf(demands: Demand[], isMuted: (promoter: Promoter) => boolean): Shop['log'] {
  const log: Shop['log'] = [];
  for (const { product, prospects } of demands) {
    for (const prospect of prospects) {
      const purchase = purchaseOf(prospect, isMuted);
      if (!purchase) continue;
      for (const { delay, cents } of purchase.payments) {
        const time = purchase.reason.time + delay;
        const via = delay === 0 ? (purchase.reason.code?.id ?? '') : '';
        log.push({ user: prospect.person.id, action: product.id, time, via, value: cents / 100 });
      }
    }
  }
  return log.sort((one, other) => one.time - other.time);
}

export function drawPopulation(scale: number, random: Random): Population {
  const roles = drawRoles(scale, random);
  const customerCount = Math.max(Math.round(CUSTOMERS * scale), FEWEST_CUSTOMERS);
  const customers = drawCustomers(roles.length, customerCount, random);
  return { customers, promoters: drawPromoters(roles, customers, random) };
}

/** Simulates a year of a shop's sales, and says exactly what each promoter and each launch caused. */
export function simulateShop(
  seed: number,
  scale = 1,
  { influence = true, muted = [] }: ShopOptions = {},
): Shop {
  const random = new Random(seed);
  const population = drawPopulation(scale, random);
  const { promoters, customers } = population;
  const products = drawCatalogue(random);
  const demands = products.map((product, index) =>
    drawDemand(product, drawSeeds(product, index, promoters, random), population, random),
  );
  const isMuted = ({ id }: Promoter) => !influence || muted.includes(id);
  return {
    users: [...promoters, ...customers].map(({ id, name, gender, age, city }) => ({
      id,
      name,
      gender,
      age,
      city,
    })),
    products: products.map(({ id, name, category, cents }) => ({ id, name, category, price: cents / 100 })),
    follows: [
      ...promoters.flatMap(({ id, followers }) =>
        followers.map((fan) => ({ follower: fan.id, followee: id })),
      ),
      ...customers.flatMap(({ id, friends }) =>
        friends.map((friend) => ({ follower: id, followee: friend.id })),
      ),
    ],
    log: logOf(demands, isMuted),
    fees: promoters.map(({ id, fee }) => ({ id, cost: fee })),
    truth: truthOf(demands, promoters, isMuted),
  };
}

function tableOf(records: Record<string, string | number>[]): GeneratedTable {
  return {
    columns: Object.keys(records[0]),
    rows: lazyRows(records.length, (index) => Object.values(records[index])),
  };
}

export function shopNetwork({ users, products, follows, log, fees, truth }: Shop): GeneratedNetwork {
  return {
    name: 'Juniper Lane',
    currency: 'USD',
    users: tableOf(users),
    actions: tableOf(products),
    follows: tableOf(follows),
    log: {
      columns: ['user', 'action', 'time', 'via', 'value'],
      rows: lazyRows(log.length, (index) => {
        const { user, action, time, via, value } = log[index];
        return [user, action, isoSeconds(time), via, value.toFixed(2)];
      }),
    },
    fees: tableOf(fees),
    truth,
    eventCount: truth.sales.count,
    expectedRows: users.length + products.length + follows.length + log.length,
    niches: Object.entries(truth.promoters)
      .filter(([, { role }]) => role === 'ambassador')
      .map(([influencer, { niche }]) => ({ influencer, features: niche })),
  };
}
