import { type Network, ScopeFilter } from '../cascades/network';
import { type Block, slotCount } from '../cascades/projection';
import { repeatsOf } from '../cascades/repeats';
import { type Estimate, ESTIMATE_FIGURES, estimateOf, NOTHING } from '../model/estimates';
import { ratio, sum } from '../model/numbers';
import { holds, placeAmong } from '../model/ordering';
import type { Micros } from '../model/tables';
import { addValue, sumOfValues, valueOfSum } from '../model/value-sums';
import { attributableShare, type Credit, KINDS, type Weights, weightsOf } from '../statistics/credit';
import { type CreditSums, forEachSource, type Grounds } from '../statistics/credit-sums';
import { centralRange } from '../statistics/negative-binomial';
import { testOfUser } from '../statistics/test-everyone';
import { type CreditByPost, endOfHistory, type ForecastQuestion, History } from './history';
import { dispersionOf, fitRates, type Rates } from './rates';

/** A forecast says what some further posts should bring within the window. */
export interface Forecast {
  directCount: Estimate;
  credit: Credit;
  /** The forecast rests on this many past posts. A person with none is forecast from people with as many followers. */
  pastActionCount: number;
}

/** A forecast is computed in this form, in which the credited value is zero, not null, for a dataset without values. */
export type ForecastSums = Omit<Forecast, 'credit'> & { credit: CreditSums };

/** These figures are enough to forecast anyone, for any number of posts. */
export interface EveryonesForecast {
  /** These two arrays hold each user's expected direct followups for one more post, and their past posts, by key. */
  rate: Float32Array;
  postCount: Uint32Array;
  spreads: Rates['spreads'];
  /** The columns below have a row for each of these users, who have had direct followups. The keys ascend. */
  users: Uint32Array;
  recentFollowups: Float32Array;
  /** This share of a user's next direct followups should be credited to them. */
  creditShare: Record<keyof Estimate, Float32Array>;
  /** This is the value of one of a user's credited followups. */
  unitValue: Float32Array;
  prices: Prices;
}

interface Prices {
  /** This is the mean value of an event inside the scope. */
  mean: number;
  /** The dispersion is the variance of the mean value from action to action, divided by the square of the mean. */
  dispersion: number;
}

/** Returns an event's value without the repeats and refunds that came at or after a time. */
function valueBefore(block: Block, event: number, time: Micros): number {
  if (!block.value) return 0;
  const rows = repeatsOf(block, event, event + 1);
  if (rows.time.length === 0) return block.value[event];
  return sumOfValues(rows.value.filter((_, row) => rows.time[row] < time));
}

function pricesIn(network: Network, { scope }: ForecastQuestion): Prices {
  const filter = new ScopeFilter(network, scope);
  let [count, total, squares] = [0, 0, 0];
  for (const block of network.projection.some(({ value }) => value) ? network.projection : []) {
    for (let slot = 0; slot < slotCount(block); slot++) {
      if (!filter.actions[block.firstAction + slot]) continue;
      let [events, value] = [0, 0];
      for (let event = block.eventStart[slot]; event < block.eventStart[slot + 1]; event++) {
        if (!filter.has(block, event)) continue;
        events++;
        value += valueBefore(block, event, scope.until);
      }
      [count, total, squares] = [count + events, total + value, squares + ratio(value * value, events)];
    }
  }
  // The dispersion and the mean are rounded below, because their last digits depend on the order of the actions.
  const dispersion = Math.max(0, ratio(squares * count, total * total) - 1);
  return { mean: Math.fround(ratio(total, count)), dispersion: Math.round(1e6 * dispersion) / 1e6 };
}

/** Works out each post's credit, and for each credited user the sums of their weights and of their credited value. */
function addUpCredit(network: Network, question: ForecastQuestion, { tests, evidence }: Grounds) {
  const { scope, window } = question;
  const hasVia = network.projection.some(({ via }) => via);
  const users = Array.from(hasVia ? network.userPlace.keys() : evidence.proven);
  const byPost: CreditByPost = new Map();
  const byUser = new Map<number, { weights: Weights; counts: Uint32Array; values: Float64Array }>();
  const inWindow = { ...scope, within: Math.min(scope.within, window) };
  forEachSource(network, inWindow, window, users, ({ place, block, event, length, followups, kinds }) => {
    if (block.time[event] < scope.from || block.time[event] >= endOfHistory(question)) return;
    const user = users[place];
    const tally = byUser.get(user) ?? {
      weights: weightsOf(evidence, user, testOfUser(tests, user)),
      counts: new Uint32Array(KINDS),
      values: new Float64Array(2),
    };
    byUser.set(user, tally);
    const credits = byPost.get(block) ?? new Float32Array(block.user.length);
    byPost.set(block, credits);
    let credit = 0;
    for (let at = 0; at < length; at++) {
      const { estimate } = tally.weights[kinds[at]];
      tally.counts[kinds[at]]++;
      credit += estimate;
      if (block.value) addValue(tally.values, 0, estimate * valueBefore(block, followups[at], scope.until));
    }
    credits[event] = credit;
  });
  return { byPost, byUser };
}

/** A person's value per followup is pulled towards the scope's mean, which weighs as much as this many posts. */
const POSTS_OF_MEAN_VALUE = 2;

/**
 * Forecasts every user. The chance tests in `grounds` must use only posts before `endOfHistory`, or later data
 * would leak into the forecast.
 */
export function forecastEveryone(
  network: Network,
  question: ForecastQuestion,
  grounds: Grounds,
): EveryonesForecast {
  const { byPost, byUser } = addUpCredit(network, question, grounds);
  const { rates, spreads, now } = fitRates(new History(network, question, byPost));
  const { always, recent } = now.records;
  const users = network.userPlace.map((_, user) => user).filter((user) => always.followups[user] > 0);
  const prices = pricesIn(network, question);
  const column = (valueOf: (user: number) => number) => Float32Array.from(users, valueOf);
  const shareOf = (user: number, figure: keyof Estimate) => {
    const tally = byUser.get(user);
    if (!tally || always.credited[user] === 0) {
      if (figure !== 'high') return 0;
      return holds(grounds.evidence.doubted, user)
        ? 1
        : attributableShare(testOfUser(grounds.tests, user)).high;
    }
    // The credited share gets the same relative range as the user's past credit: 100 (80 to 130)
    // turns 0.5 into 0.4 to 0.65.
    const creditBy = (name: keyof Estimate) =>
      sum(tally.weights.map((weight, kind) => weight[name] * tally.counts[kind]));
    const share = rates.credited[user] / (rates.credited[user] + rates.anyway[user]);
    return Math.min(1, (share * creditBy(figure)) / creditBy('estimate'));
  };
  const [estimate, low, high] = ESTIMATE_FIGURES.map((figure) => column((user) => shareOf(user, figure)));
  return {
    rate: Float32Array.from(rates.credited, (credited, user) =>
      Math.min(credited + rates.anyway[user], now.reachOf(user)),
    ),
    postCount: Uint32Array.from(always.posts),
    spreads,
    users,
    recentFollowups: column((user) => recent.followups[user]),
    creditShare: { estimate, low, high },
    unitValue: column((user) => {
      const [posts, credited, tally] = [always.posts[user], always.credited[user], byUser.get(user)];
      const own = tally && credited > 0 ? valueOfSum(tally.values, 0) / credited : prices.mean;
      return (posts * own + POSTS_OF_MEAN_VALUE * prices.mean) / (posts + POSTS_OF_MEAN_VALUE);
    }),
    prices,
  };
}

export const BASES = ['VALUE', 'CREDIT', 'FOLLOWUPS'] as const;

/** A basis is the figure of a forecast by which people are compared. */
export type Basis = (typeof BASES)[number];

/** Returns what one more post by a user is expected to bring. */
export function expectedOf(all: EveryonesForecast, user: number, basis: Basis): number {
  if (basis === 'FOLLOWUPS') return all.rate[user];
  const place = placeAmong(all.users, user);
  const credit = place < 0 ? 0 : all.rate[user] * all.creditShare.estimate[place];
  return basis === 'VALUE' && credit > 0 ? credit * all.unitValue[place] : credit;
}

/** A skewed count can have its mean outside its central range, so the range is stretched to hold the mean. */
function countWithRange(mean: number, dispersion: number): Estimate {
  const { low, high } = centralRange(mean, dispersion);
  return { estimate: mean, low: Math.min(low, mean), high: Math.max(high, mean) };
}

/** Combines two uncertainties into one range: how many followups will come, and what share the influencer causes. */
function creditWithRange(direct: Estimate, share: Estimate, dispersion: number): Estimate {
  const { estimate, low, high } = countWithRange(direct.estimate * share.estimate, dispersion);
  if (estimate === 0) return { ...NOTHING, high: direct.high * share.high };
  const [below, above] = [share.estimate - share.low, share.high - share.estimate];
  return {
    estimate,
    low: Math.max(0, estimate - Math.hypot(estimate - low, direct.estimate * below)),
    high: Math.min(direct.high, estimate + Math.hypot(high - estimate, direct.estimate * above)),
  };
}

export function forecastOf(all: EveryonesForecast, user: number, posts: number): ForecastSums {
  const place = placeAmong(all.users, user);
  // A user without followups has no evidence for or against credit, so their share ranges from 0 to 1.
  const share = place < 0 ? { ...NOTHING, high: 1 } : estimateOf((figure) => all.creditShare[figure][place]);
  const [ofCredited, ofAnyway] = [all.spreads.credited, all.spreads.anyway].map((spread) =>
    dispersionOf(spread, place < 0 ? 0 : all.recentFollowups[place], posts),
  );
  const dispersion = share.estimate * ofCredited + (1 - share.estimate) * ofAnyway;
  const directCount = countWithRange(posts * all.rate[user], dispersion);
  const unitValue = place < 0 ? all.prices.mean : all.unitValue[place];
  // The price of the items in future posts is unknown too, so the forecast value gets more dispersion than the count.
  const priced = dispersion + all.prices.dispersion / posts;
  const sales = creditWithRange(countWithRange(directCount.estimate, priced), share, priced);
  const [low, high] = [sales.low * unitValue + 0, sales.high * unitValue + 0].sort((a, b) => a - b);
  const value = { estimate: sales.estimate * unitValue + 0, low, high };
  const credit = { count: creditWithRange(directCount, share, dispersion), value };
  return { directCount, credit, pastActionCount: all.postCount[user] };
}

/** People who post about the same thing do well or badly together, so their forecast errors get this correlation. */
const SHARED_LUCK = 0.5;

/** Gives a range to the total of several people's forecasts. `estimate` is the sum of the parts less their overlap. */
export function jointEstimate(parts: Estimate[], estimate: number): Estimate {
  const kept =
    sum(parts.map((part) => part.estimate)) === 0 ? 1 : estimate / sum(parts.map((part) => part.estimate));
  const widthOf = (widths: number[]) =>
    kept *
    Math.sqrt(SHARED_LUCK * sum(widths) ** 2 + (1 - SHARED_LUCK) * sum(widths.map((width) => width ** 2)));
  return {
    estimate,
    low: estimate - widthOf(parts.map((part) => part.estimate - part.low)),
    high: estimate + widthOf(parts.map((part) => part.high - part.estimate)),
  };
}
