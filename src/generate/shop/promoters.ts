import { PERIOD_END } from '../network';
import type { Random } from '../random';
import { CATEGORIES, type Category, OPENING, perCategory } from './catalogue';
import { type Customer, drawPerson, type Person } from './customers';

/**
 * Only an ambassador persuades anybody. A celebrity has a large audience, an early bird buys before everyone else,
 * and a leaker's referral code has reached a coupon site. So all three have many followups that they did not cause.
 */
export type Role = 'ambassador' | 'celebrity' | 'early bird' | 'leaker';

/**
 * Describes each type of promoter: how many exist at scale 1, their median follower count, their median delay in buying
 * (`pace`, a multiplier), and their chance of buying a product outside their own categories (`taste`).
 */
const ROLES: Record<Role, { count: number; followers: number; pace: number; taste: number }> = {
  ambassador: { count: 32, followers: 300, pace: 0.7, taste: 0.03 },
  celebrity: { count: 4, followers: 1500, pace: 0.5, taste: 0.25 },
  'early bird': { count: 3, followers: 500, pace: 0.04, taste: 0.45 },
  leaker: { count: 1, followers: 250, pace: 0.6, taste: 0.3 },
};

/** A promoter's persuasiveness may change over the year. Each pair gives its multiplier at the start and at the end. */
const TRENDS = { steady: [1, 1], fading: [1.5, 0.25], growing: [0.3, 1.5] };
export type Trend = keyof typeof TRENDS;

interface Audience {
  feature: string;
  includes: (person: Person) => boolean;
}

const aged = (from: number, to: number): Audience => ({
  feature: `user.age=${from}-${to}`,
  includes: ({ age }) => age >= from && age <= to,
});
const AUDIENCES: Audience[] = [
  { feature: 'user.gender=female', includes: ({ gender }) => gender === 'female' },
  { feature: 'user.gender=male', includes: ({ gender }) => gender === 'male' },
  aged(18, 24),
  aged(25, 34),
  aged(35, 44),
];

const [WEAKEST, STRONGEST] = [0.015, 0.18];
const SIDELINE_PULL = 0.4;
const PULL_OUTSIDE_AUDIENCE = 0.2;
/**
 * About this share of the persuasive promoters (ambassadors) copy an earlier ambassador's category and audience, so
 * that their followers overlap.
 */
const RIVAL_SHARE = 0.3;

/** A promoter is someone whom the shop could pay. Each of their purchases is a post that their followers see. */
export interface Promoter extends Person {
  role: Role;
  /**
   * A promoter's niche is the product category and the audience in which they persuade best. The `sideline` is a second
   * category, in which their posts work less well.
   */
  niche: { category: Category; sideline: Category; audience: Audience };
  /**
   * The strength is the chance that a post in the promoter's main category persuades an average follower in the
   * promoter's target audience.
   */
  strength: number;
  trend: Trend;
  /** This share of the persuaded enter the promoter's referral code. */
  codeShare: number;
  followers: Customer[];
  fee: number;
}

/**
 * Returns the promoter's pull, which is how persuasive their posts on this category are at this time. The chance that a
 * post persuades a follower is the pull times that follower's `receptiveness`.
 */
export function pullOf({ niche, strength, trend }: Promoter, category: Category, time: number): number {
  const [first, last] = TRENDS[trend];
  const elapsed = Math.min((time - OPENING) / (PERIOD_END - OPENING), 1);
  const fit = category === niche.category ? 1 : category === niche.sideline ? SIDELINE_PULL : 0;
  return strength * fit * (first + (last - first) * elapsed);
}

export function receptiveness(follower: Customer, { niche }: Promoter): number {
  return follower.openness * (niche.audience.includes(follower) ? 1 : PULL_OUTSIDE_AUDIENCE);
}

/**
 * Returns the type of each promoter, in random order. The scale changes the number of promoters but not their follower
 * counts, so there is as much data on each promoter in a small shop as in a large one.
 */
export function drawRoles(scale: number, random: Random): Role[] {
  const countOf = (role: Role) => {
    const least = role === 'ambassador' ? CATEGORIES.length : 1;
    return role === 'leaker' ? 1 : Math.max(Math.round(ROLES[role].count * scale), least);
  };
  const roles = (Object.keys(ROLES) as Role[]).flatMap((role) => Array<Role>(countOf(role)).fill(role));
  return random.sample(roles, roles.length);
}

function drawNiche(category: Category, random: Random): Promoter['niche'] {
  const sideline = random.pick(CATEGORIES.filter((other) => other !== category));
  return { category, sideline, audience: random.pick(AUDIENCES) };
}

/**
 * Draws a promoter's followers, favouring customers who already like the promoter's category. Followers therefore buy
 * more of that category than other people do, even if the promoter persuades nobody.
 */
function drawFollowers(
  size: number,
  { category, audience }: Promoter['niche'],
  rival: Promoter | undefined,
  customers: Customer[],
  random: Random,
): Customer[] {
  const courted = new Set(rival?.followers);
  const weights = customers.map(
    (customer) =>
      customer.taste[category] * (audience.includes(customer) ? 5 : 1) * (courted.has(customer) ? 8 : 1),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const wanted = Math.min(size, customers.length / 3);
  return customers.filter((_, index) => random.chance((wanted * weights[index]) / total));
}

/**
 * Draws a promoter's fee. As in real markets, the fee depends mostly on the follower count, and little on how
 * persuasive the promoter is (`strength`).
 */
function drawFee(followerCount: number, strength: number, random: Random): number {
  const reputation = (Math.max(strength, WEAKEST) / WEAKEST) ** 0.1;
  return 10 * Math.ceil(random.logNormal(5 + 0.1 * followerCount * reputation, 0.25));
}

export function drawPromoters(roles: Role[], customers: Customer[], random: Random): Promoter[] {
  const ambassadors: Promoter[] = [];
  return roles.map((role, user) => {
    const usual = ROLES[role];
    const isAmbassador = role === 'ambassador';
    // The first ambassadors take one product category each, so that every category has a promoter who really persuades.
    const vacant = isAmbassador ? CATEGORIES.at(ambassadors.length) : undefined;
    const rival =
      isAmbassador && !vacant && random.chance(RIVAL_SHARE) ? random.pick(ambassadors) : undefined;
    const niche = rival?.niche ?? drawNiche(vacant ?? random.pick(CATEGORIES), random);
    const size = random.logNormal(usual.followers, isAmbassador ? 0.5 : 0.2);
    const followers = drawFollowers(size, niche, rival, customers, random);
    const strength = isAmbassador ? WEAKEST * (STRONGEST / WEAKEST) ** random.fraction() : 0;
    const nicheTaste = { [niche.category]: 0.45, [niche.sideline]: 0.15 };
    const promoter: Promoter = {
      ...drawPerson(user, random),
      taste: perCategory((category) => Math.max(nicheTaste[category] ?? 0, usual.taste)),
      pace: random.logNormal(usual.pace, 0.25),
      role,
      niche,
      strength,
      trend: isAmbassador ? random.pick(['steady', 'steady', 'fading', 'growing']) : 'steady',
      codeShare: random.chance(0.6) ? random.between(0.15, 0.6) : 0,
      followers,
      fee: drawFee(followers.length, strength, random),
    };
    if (isAmbassador) ambassadors.push(promoter);
    return promoter;
  });
}
