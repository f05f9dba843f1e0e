import { PERIOD_END } from '../network';
import type { Random } from '../random';
import { CATEGORIES, type Category, OPENING, perCategory } from './catalogue';
import { type Customer, drawPerson, type Person } from './customers';

/**
 * Only an ambassador persuades anybody. A celebrity has a large audience, an early bird buys before everyone else,
 * and a leaker's referral code has reached a coupon site. So all three have many followups that they did not cause.
 */
export type Role = 'ambassador' | 'celebrity' | 'early bird' | 'leaker';

/** `count` holds at scale 1, and `followers` and `pace` are medians. `taste` applies outside a promoter's niche. */
const ROLES: Record<Role, { count: number; followers: number; pace: number; taste: number }> = {
  ambassador: { count: 32, followers: 300, pace: 0.7, taste: 0.03 },
  celebrity: { count: 4, followers: 1500, pace: 0.5, taste: 0.25 },
  'early bird': { count: 3, followers: 500, pace: 0.04, taste: 0.45 },
  leaker: { count: 1, followers: 250, pace: 0.6, taste: 0.3 },
};

/** A trend multiplies the strength by its first number at the opening, and by its second at the end of the log. */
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
/** This share of the ambassadors take an earlier ambassador's niche, and court the same followers. */
const RIVAL_SHARE = 0.3;

/** A promoter is someone whom the shop could pay. Each of their purchases is a post that their followers see. */
export interface Promoter extends Person {
  role: Role;
  /** The niche is a category and an audience. An ambassador also has some pull in a second category, the sideline. */
  niche: { category: Category; sideline: Category; audience: Audience };
  /** The strength is the chance that a post in the niche persuades an average follower in the niche. */
  strength: number;
  trend: Trend;
  /** This share of the persuaded enter the promoter's referral code. */
  codeShare: number;
  followers: Customer[];
  fee: number;
}

/** Multiplied by a follower's `receptiveness`, the pull gives the chance that an average post persuades them. */
export function pullOf({ niche, strength, trend }: Promoter, category: Category, time: number): number {
  const [first, last] = TRENDS[trend];
  const elapsed = Math.min((time - OPENING) / (PERIOD_END - OPENING), 1);
  const fit = category === niche.category ? 1 : category === niche.sideline ? SIDELINE_PULL : 0;
  return strength * fit * (first + (last - first) * elapsed);
}

export function receptiveness(follower: Customer, { niche }: Promoter): number {
  return follower.openness * (niche.audience.includes(follower) ? 1 : PULL_OUTSIDE_AUDIENCE);
}

/** A smaller or larger shop has fewer or more promoters of the same reach, so the evidence on each stays the same. */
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

/** People follow those who post what they like already, so followers would buy more than others without any pull. */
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

/** The market sees an audience's size well and its response poorly, so the fee depends little on the strength. */
function drawFee(followerCount: number, strength: number, random: Random): number {
  const reputation = (Math.max(strength, WEAKEST) / WEAKEST) ** 0.1;
  return 10 * Math.ceil(random.logNormal(5 + 0.1 * followerCount * reputation, 0.25));
}

export function drawPromoters(roles: Role[], customers: Customer[], random: Random): Promoter[] {
  const ambassadors: Promoter[] = [];
  return roles.map((role, user) => {
    const usual = ROLES[role];
    const isAmbassador = role === 'ambassador';
    // The first ambassadors take one category each, so that every category has somebody with a pull.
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
