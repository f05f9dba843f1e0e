import { sum } from '../model/numbers';
import { sumOfValues } from '../model/value-sums';
import type { Coverage } from './audiences';

// Choosing picks under a budget is a knapsack whose items overlap, which is NP-hard. A few greedy passes find a good
// choice at any size, and a branch-and-bound search then improves on it, which in small cases ends at the best one.

export interface Offer {
  user: number;
  cost: number;
}

export interface Limits {
  budget: number;
  count: number;
  /** If this is set, each pick must earn its cost, counting only the gain that the other picks would not bring. */
  mustPay: boolean;
}

interface Choice {
  picks: Offer[];
  total: number;
}

/** A gain under this share of what the person brings alone is only a rounding error, and counts as zero. */
const NEXT_TO_NOTHING = 1e-5;

const MOST_SEARCHED_OFFERS = 80;
const SEARCH_WORK = 10_000_000;

/** Money is added as exact decimals, so that fees of 0.10 and 0.20 fit a budget of 0.30. */
export const leftAfter = (budget: number, picks: readonly Offer[]): number =>
  budget === Infinity ? budget : sumOfValues([budget, ...picks.map(({ cost }) => -cost)]);

export const addsAnything = (coverage: Coverage, user: number, gain: number): boolean =>
  gain > 0 && gain > NEXT_TO_NOTHING * coverage.aloneOf(user);

/** Chooses the offers that add the most to the picks already in `coverage`, and leaves `coverage` unchanged. */
export function choosePicks(coverage: Coverage, offers: readonly Offer[], limits: Limits): Offer[] {
  const chooser = new Chooser(coverage, limits);
  const useful = offers.filter(
    (offer) => offer.cost <= limits.budget && chooser.isWorth(offer, coverage.aloneOf(offer.user)),
  );
  // Each pick uses up money and one of `count` places. Each greedy pass adds a different price per place to the fees: 0
  // ranks people by gain per cost, and Infinity ranks them by gain alone.
  const placePrices = limits.budget === Infinity ? [Infinity] : [0, limits.budget / limits.count, Infinity];
  const choices = placePrices.map((price) => chooser.pickGreedily(useful, price));
  const best = choices.reduce((a, b) => (isBetter(b.total, a.total) ? b : a));
  const searched = new Set([...choices.flatMap(({ picks }) => picks), ...chooser.bestFirst(useful, 0)]);
  const pool = [...searched].slice(0, MOST_SEARCHED_OFFERS);
  const { picks } = best.picks.length < MOST_SEARCHED_OFFERS ? chooser.search(pool, best) : best;
  return chooser.bestFirst(picks, 0);
}

const isBetter = (total: number, other: number) => total > other * (1 + 1e-9);

/**
 * Returns gain / (cost + placePrice), where `placePrice` is a charge for using up one of the limited picks. A total
 * cost of zero ranks first, and an infinite `placePrice` ranks by gain alone.
 */
const yieldOf = (gain: number, cost: number, placePrice: number) =>
  placePrice === Infinity ? gain : gain / (cost + placePrice || Number.EPSILON);

class Chooser {
  constructor(
    private readonly coverage: Coverage,
    private readonly limits: Limits,
  ) {}

  isWorth({ user, cost }: Offer, gain: number): boolean {
    return addsAnything(this.coverage, user, gain) && (!this.limits.mustPay || gain >= cost);
  }

  /** Sorts offers by gain per cost, ignoring overlap between audiences. Ties keep the order given. */
  bestFirst(offers: readonly Offer[], placePrice: number): Offer[] {
    return this.ranked(offers, placePrice).map(({ offer }) => offer);
  }

  private ranked(offers: readonly Offer[], placePrice: number) {
    return offers
      .map((offer) => ({ offer, atMost: yieldOf(this.coverage.aloneOf(offer.user), offer.cost, placePrice) }))
      .sort((a, b) => b.atMost - a.atMost);
  }

  /** Gains only fall as picks are added, so only the leading offer's gain has to be computed again. */
  pickGreedily(offers: readonly Offer[], placePrice: number): Choice {
    const { coverage, limits } = this;
    const waiting = this.ranked(offers, placePrice).reverse();
    const picks: Offer[] = [];
    let [total, left] = [0, limits.budget];
    for (let next; picks.length < limits.count && (next = waiting.pop());) {
      const { offer } = next;
      const gain = offer.cost <= left ? coverage.gain(offer.user) : 0;
      if (!this.isWorth(offer, gain)) continue;
      const atMost = yieldOf(gain, offer.cost, placePrice);
      const place = waiting.findLastIndex((other) => other.atMost <= atMost) + 1;
      if (place < waiting.length) {
        waiting.splice(place, 0, { offer, atMost });
        continue;
      }
      coverage.add(offer.user);
      picks.push(offer);
      [total, left] = [total + gain, leftAfter(left, [offer])];
    }
    // Later picks may have taken so much of an earlier pick's audience that the earlier pick no longer pays.
    for (let spare; (spare = this.findSpare(picks));) {
      coverage.drop(spare.user);
      total -= coverage.gain(spare.user);
      picks.splice(picks.indexOf(spare), 1);
    }
    for (const { user } of picks) coverage.drop(user);
    return { picks, total };
  }

  private findSpare(picks: Offer[]): Offer | undefined {
    return picks.findLast((offer) => !this.isWorth(offer, this.coverage.lossWithout(offer.user)));
  }

  /**
   * Searches subsets of the offers by branch and bound. A branch is skipped if it could not beat the best choice so far
   * even with no overlap between audiences.
   */
  search(pool: Offer[], start: Choice): Choice {
    const { coverage, limits } = this;
    const items = pool
      .map((offer) => ({ offer, atMost: coverage.gain(offer.user) }))
      .sort((a, b) => yieldOf(b.atMost, b.offer.cost, 0) - yieldOf(a.atMost, a.offer.cost, 0));
    const lastWork = coverage.work + SEARCH_WORK;
    const picks: Offer[] = [];
    let best = start;

    const mostToGain = (from: number, left: number) => {
      const fitting = items.slice(from).filter(({ offer }) => offer.cost <= left);
      coverage.work += 10 * items.length;
      let byBudget = 0;
      for (const { offer, atMost } of fitting) {
        byBudget += offer.cost <= left ? atMost : (atMost * left) / offer.cost;
        left = Math.max(0, left - offer.cost);
      }
      const largest = fitting.map(({ atMost }) => atMost).sort((a, b) => b - a);
      return Math.min(byBudget, sum(largest.slice(0, limits.count - picks.length)));
    };
    const extend = (from: number, total: number, left: number) => {
      if (isBetter(total, best.total) && !this.findSpare(picks)) best = { picks: [...picks], total };
      for (let at = from; at < items.length && coverage.work < lastWork; at++) {
        if (!isBetter(total + mostToGain(at, left), best.total)) return;
        const { offer } = items[at];
        const gain = offer.cost <= left ? coverage.gain(offer.user) : 0;
        if (!this.isWorth(offer, gain)) continue;
        coverage.add(offer.user);
        picks.push(offer);
        extend(at + 1, total + gain, leftAfter(left, [offer]));
        picks.pop();
        coverage.drop(offer.user);
      }
    };
    extend(0, 0, limits.budget);
    return best;
  }
}
