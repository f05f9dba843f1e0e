import { DAY, HOUR, MINUTE, PERIOD_END } from '../network';
import type { Random } from '../random';
import { OPENING, type Product } from './catalogue';
import type { Customer, Person } from './customers';
import { type Promoter, pullOf, receptiveness } from './promoters';

// The simulation makes all random draws first, and records them as each person's reasons to buy. Sales follow from
// those reasons deterministically. The same year can therefore be replayed with one promoter persuading nobody, and the
// sales that disappear are exactly that promoter's effect.

const REPEAT_CHANCE = 0.15;
const REFUND_CHANCE = 0.05;
const LEAK_TIME = OPENING + 90 * DAY;
const LEAKED_CODE_SHARE = 0.15;
/** The promoters hired for a launch post within this time of the product's release. Others can buy only afterwards. */
const PREVIEW = 2 * HOUR;
/**
 * A persuaded follower buys within about six days of the post, so a week is enough to measure a launch's whole effect.
 */
const LONGEST_RESPONSE = 6 * DAY;

/** A buyer's first order is worth this many times its price in the end, on average, with repeats and refunds. */
export const LIFETIME_FACTOR = 1 / (1 - REPEAT_CHANCE) - REFUND_CHANCE;

/**
 * A reason is one cause that would make a person buy a product at `time`: a post by the `persuader`, or, if there is no
 * persuader, the person's own wish.
 */
export interface Reason {
  time: number;
  persuader?: Promoter;
  code?: Promoter;
}

/** A prospect is a person with at least one reason to buy a product. */
export interface Prospect {
  person: Person;
  /** The reasons stand in order of time. */
  reasons: Reason[];
  /** These are the orders and refunds that follow if the person buys. A delay counts from the first order. */
  payments: { delay: number; cents: number }[];
}

export interface Demand {
  product: Product;
  /** The seeds are the promoters paid to post about the product at its release. Most products have no such campaign. */
  seeds: Promoter[];
  prospects: Prospect[];
}

export interface Population {
  promoters: Promoter[];
  customers: Customer[];
}

function drawPayments(person: Person, product: Product, random: Random): Prospect['payments'] {
  const drawOrder = () => product.cents * (random.chance(person.secondItemChance) ? 2 : 1);
  const payments = [{ delay: 0, cents: drawOrder() }];
  if (random.chance(REFUND_CHANCE))
    payments.push({ delay: Math.round(random.between(3, 14) * DAY), cents: -payments[0].cents });
  for (let delay = 0; random.chance(REPEAT_CHANCE);) {
    delay += Math.round(random.between(15, 60) * DAY);
    payments.push({ delay, cents: drawOrder() });
  }
  return payments;
}

function drawOwnTime({ pace }: Person, { release, meanWait }: Product, random: Random): number {
  return Math.round(release + PREVIEW + random.exponential(meanWait * pace));
}

/**
 * Draws when promoters buy the product and so post about it. If promoters were hired for its launch (`seeds`), only
 * they post, so that no other post blurs the campaign's effect.
 */
function drawPosts(product: Product, seeds: Promoter[], promoters: Promoter[], random: Random) {
  if (seeds.length > 0) return new Map(seeds.map((seed) => [seed, product.release + random.below(PREVIEW)]));
  const buyers = promoters.filter(({ taste }) => random.chance(taste[product.category]));
  return new Map(buyers.map((buyer) => [buyer, drawOwnTime(buyer, product, random)]));
}

export function drawDemand(
  product: Product,
  seeds: Promoter[],
  { promoters, customers }: Population,
  random: Random,
): Demand {
  const posts = drawPosts(product, seeds, promoters, random);
  const reasons = new Map<Person, Reason[]>([...posts].map(([promoter, time]) => [promoter, [{ time }]]));

  const [leaker, leakerTime = Infinity] = [...posts].find(([{ role }]) => role === 'leaker') ?? [];
  for (const customer of customers) {
    if (!random.chance(customer.taste[product.category] * product.appeal)) continue;
    const time = drawOwnTime(customer, product, random);
    const findsCode = time > Math.max(leakerTime, LEAK_TIME) && random.chance(LEAKED_CODE_SHARE);
    reasons.set(customer, [{ time, code: findsCode ? leaker : undefined }]);
  }

  // Customers who would buy the product unprompted ignore all posts: a post does not even change the day on which they
  // buy.
  const decided = new Set(reasons.keys());
  for (const [persuader, postTime] of posts) {
    // The random factor makes some of a promoter's posts more persuasive than others.
    const pull = pullOf(persuader, product.category, postTime) * random.between(0.4, 1.6);
    if (pull === 0) continue;
    for (const follower of persuader.followers) {
      if (decided.has(follower) || !random.chance(pull * receptiveness(follower, persuader))) continue;
      const response = MINUTE + (random.exponential(1.2 * DAY * follower.pace) % LONGEST_RESPONSE);
      const time = Math.round(Math.max(postTime, product.release + PREVIEW) + response);
      const code = random.chance(persuader.codeShare) ? persuader : undefined;
      reasons.set(follower, [...(reasons.get(follower) ?? []), { time, persuader, code }]);
    }
  }

  const prospects = [...reasons].map(([person, own]) => ({
    person,
    reasons: own.sort((one, other) => one.time - other.time),
    payments: drawPayments(person, product, random),
  }));
  return { product, seeds, prospects };
}

/** Returns what a prospect buys before the log ends, in a world where the muted promoters persuade nobody. */
export function purchaseOf({ reasons, payments }: Prospect, isMuted: (promoter: Promoter) => boolean) {
  const reason = reasons.find(({ persuader }) => !persuader || !isMuted(persuader));
  if (!reason || reason.time >= PERIOD_END) return null;
  return { reason, payments: payments.filter(({ delay }) => reason.time + delay < PERIOD_END) };
}
