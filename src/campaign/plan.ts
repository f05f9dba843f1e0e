import { type Network, userKeyCount } from '../cascades/network';
import type { Estimate } from '../model/estimates';
import { ratio, sum } from '../model/numbers';
import { sumOfValues } from '../model/value-sums';
import { type Audience, Coverage, findAudiences } from './audiences';
import { addsAnything, choosePicks, leftAfter, type Offer } from './choose-picks';
import {
  type Basis,
  type EveryonesForecast,
  expectedOf,
  forecastOf,
  type ForecastSums,
  jointEstimate,
} from './forecast';
import type { ForecastQuestion } from './history';

export interface PlanQuestion extends ForecastQuestion {
  basis: Basis;
  /** These people are always picked, whatever their gain. They must fit the budget and the count. */
  keep: Offer[];
  /** Ties go to the candidate who stands first. */
  candidates: { users: Uint32Array; costs: Float64Array };
  budget: number;
  count: number;
  mustPay: boolean;
}

export interface Pick extends Offer {
  /**
   * `adds` is the gain that this person adds to the earlier picks, and `onlyAdds` is the gain added to all other picks.
   */
  adds: number;
  onlyAdds: number;
  /** This share of a pick's direct followups would come through the other picks too. */
  overlap: number;
}

export const PLAN_LIMITS = ['COUNT', 'BUDGET', 'FEES', 'CANDIDATES'] as const;

/** A limit is the reason why a plan has no further pick. */
export type PlanLimit = (typeof PLAN_LIMITS)[number];

export interface Plan {
  basis: Basis;
  cost: number;
  picks: Pick[];
  forecast: ForecastSums;
  limitedBy: PlanLimit;
}

/** Returns a cached lookup of a user's audience. A miss scans all events, so it also loads a batch of likely picks. */
function audienceFinder(network: Network, question: PlanQuestion, offers: (Offer & { alone: number })[]) {
  const affordable = offers.filter(({ cost }) => cost <= question.budget);
  const byGain = affordable.toSorted((a, b) => b.alone - a.alone);
  const byYield = affordable.toSorted((a, b) => b.alone * a.cost - a.alone * b.cost);
  const known = new Map<number, Audience>();
  // Sizes the first batch of audiences to load: about twice as many people from the list as the budget and count allow.
  const reachOf = (order: Offer[]) => {
    let left = question.budget;
    const fitting = order.slice(0, question.count).findIndex(({ cost }) => (left -= cost) < 0);
    return 20 + 2 * (fitting < 0 ? question.count : fitting);
  };
  const batches = [byGain, byYield].map((order) => ({ order, size: reachOf(order) }));
  return (user: number): Audience => {
    if (!known.has(user)) {
      const likely = [...question.keep, ...batches.flatMap(({ order, size }) => order.slice(0, size))];
      const users = [...new Set([user, ...likely.map((offer) => offer.user)])].filter(
        (other) => !known.has(other),
      );
      findAudiences(network, question, users).forEach((audience, at) => known.set(users[at], audience));
      for (const batch of batches) batch.size *= 4;
    }
    return known.get(user) as Audience;
  };
}

export function makePlan(network: Network, question: PlanQuestion, all: EveryonesForecast): Plan {
  const { basis, keep, candidates, budget, count, mustPay } = question;
  const offers = Array.from(candidates.users, (user, at) => ({
    user,
    cost: candidates.costs[at],
    alone: expectedOf(all, user, basis),
  })).filter(({ alone }) => alone > 0);
  const audienceOf = audienceFinder(network, question, offers);
  const coverageBy = (figure: Basis) => {
    const unit = figure === 'VALUE' && all.prices.mean > 0 ? all.prices.mean : 1;
    return new Coverage(userKeyCount(network), audienceOf, (user) => expectedOf(all, user, figure), unit);
  };
  const searched = coverageBy(basis);
  for (const { user } of keep) searched.add(user);
  const limits = { budget: leftAfter(budget, keep), count: count - keep.length, mustPay };
  const picks = limits.count > 0 ? [...keep, ...choosePicks(searched, offers, limits)] : keep;

  const tally = (figure: Basis) => {
    const coverage = coverageBy(figure);
    const adds = picks.map(({ user }) => {
      const gain = coverage.gain(user);
      coverage.add(user);
      return gain;
    });
    return { coverage, adds, total: sum(adds) };
  };
  const tallies = { VALUE: tally('VALUE'), CREDIT: tally('CREDIT'), FOLLOWUPS: tally('FOLLOWUPS') };
  const alone = picks.map(({ user }) => forecastOf(all, user, 1));
  const joint = (figure: Basis, estimateIn: (forecast: ForecastSums) => Estimate) =>
    jointEstimate(alone.map(estimateIn), tallies[figure].total);
  return {
    basis,
    cost: sumOfValues(picks.map(({ cost }) => cost)),
    picks: picks.map(({ user, cost }, at) => {
      const direct = expectedOf(all, user, 'FOLLOWUPS');
      const overlap = ratio(direct - tallies.FOLLOWUPS.coverage.lossWithout(user), direct);
      const onlyAdds = tallies[basis].coverage.lossWithout(user);
      return {
        user,
        cost,
        adds: tallies[basis].adds[at],
        onlyAdds,
        overlap: Math.round(1e9 * overlap) / 1e9 + 0,
      };
    }),
    forecast: {
      directCount: joint('FOLLOWUPS', ({ directCount }) => directCount),
      pastActionCount: sum(alone.map(({ pastActionCount }) => pastActionCount)),
      credit: {
        count: joint('CREDIT', ({ credit }) => credit.count),
        value: joint('VALUE', ({ credit }) => credit.value),
      },
    },
    limitedBy: limitOf(question, offers, picks, tallies[basis].coverage),
  };
}

function limitOf(
  { budget, count, mustPay }: PlanQuestion,
  offers: Offer[],
  picks: Offer[],
  coverage: Coverage,
): PlanLimit {
  if (picks.length >= count) return 'COUNT';
  const picked = new Set(picks.map(({ user }) => user));
  const others = offers.filter(({ user }) => !picked.has(user));
  const left = leftAfter(budget, picks);
  const wouldAdd = ({ user }: Offer, least = 0) =>
    coverage.aloneOf(user) >= least &&
    coverage.gain(user) >= least &&
    addsAnything(coverage, user, coverage.gain(user));
  if (others.some((offer) => offer.cost > left && wouldAdd(offer, mustPay ? offer.cost : 0))) return 'BUDGET';
  return mustPay && others.length > 0 ? 'FEES' : 'CANDIDATES';
}
