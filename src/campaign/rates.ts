import { sum } from '../model/numbers';
import type { Micros } from '../model/tables';
import { logProbability } from '../statistics/negative-binomial';
import type { History, Memory, TrackRecord } from './history';

// A user's rate is the number of direct followups that one more post should bring. No single estimator suits every
// network: in some a person's own average is best, and in others the average of people with as many followers. So Proxi
// takes a weighted sum of several estimators, with the weights that would have predicted the recent past best.

/**
 * Followups that an influencer causes and followups that would come anyway vary independently, so
 * each is forecast separately.
 */
const PARTS = ['credited', 'anyway'] as const;

type Part = (typeof PARTS)[number];

const partOf = ({ followups, credited }: TrackRecord, part: Part, user: number) =>
  part === 'credited' ? credited[user] : followups[user] - credited[user];

const eachMemory = <Value>(valueOf: (memory: Memory) => Value): Record<Memory, Value> => ({
  always: valueOf('always'),
  recent: valueOf('recent'),
  lately: valueOf('lately'),
  latest: valueOf('latest'),
});

/** A person's own figures weigh as much as the figures of similar people once the person has this many followups. */
const FOLLOWUPS_TO_BELIEVE = 8;

// The forecast is a weighted sum of the eight estimates from `guesser`. These are the weights before any fitting.
const FIRST_SHARES = [0.2, 0.25, 0.15, 0.1, 0.05, 0.15, 0.05, 0.05];

/** A standpoint holds every user's posts, followups and follower count as they were known at one time. */
class Standpoint {
  readonly records: Record<Memory, TrackRecord>;
  private readonly followers: Uint32Array;

  constructor(
    private readonly history: History,
    now: Micros,
  ) {
    this.records = eachMemory((memory) => history.recordOf(memory, -Infinity, now - history.question.window));
    this.followers = history.followersBefore(now);
  }

  /** Returns the most direct followups that one post can have. */
  reachOf(user: number): number {
    return this.history.isRecorded ? Infinity : this.followers[user];
  }

  /**
   * Returns a function that gives eight estimates of a user's followups per post, for either the credited followups or
   * the rest. Returns null if nobody has had such followups.
   */
  guesser(part: Part): ((user: number) => number[]) | null {
    const { records, followers } = this;
    const sizeOf = (user: number) => followers[user] + 0.5;
    const totals = eachMemory((memory) => {
      const total = { posts: 0, exposure: 0, followups: 0 };
      for (let user = 0; user < followers.length; user++) {
        total.posts += records[memory].posts[user];
        total.exposure += records[memory].posts[user] * sizeOf(user);
        total.followups += partOf(records[memory], part, user);
      }
      return total;
    });
    if (totals.always.followups === 0) return null;
    const ofEveryone = totals.recent.followups / totals.recent.posts;

    return (user) => {
      const seen = partOf(records.always, part, user);
      const average = seen / (records.always.posts[user] || 1);
      const own = (memory: Memory) =>
        (partOf(records[memory], part, user) + average / 2) / (records[memory].posts[user] + 1 / 2);
      // Estimates followups per post from the user's follower count. The added 0.5 keeps the estimate above zero.
      const ofPeers = (memory: Memory) =>
        (sizeOf(user) * (totals[memory].followups + 0.5)) / totals[memory].exposure;
      const pulledToPeers = (memory: Memory, strength: number) =>
        (partOf(records[memory], part, user) + strength) /
        (records[memory].posts[user] + strength / ofPeers(memory));
      return [
        (average * seen) / (seen + FOLLOWUPS_TO_BELIEVE),
        own('recent'),
        own('lately'),
        seen > 0 ? average ** 0.8 * ofEveryone ** 0.2 : 0,
        pulledToPeers('latest', 1),
        pulledToPeers('always', FOLLOWUPS_TO_BELIEVE),
        ofEveryone,
        ofPeers('lately'),
      ];
    };
  }
}

/**
 * A trial holds the estimates of one person's followups per post at a past time, and the followups that really came.
 */
interface Trial {
  guesses: number[];
  recentFollowups: number;
  posts: number;
  followups: number;
  weight: number;
}

/**
 * The forecast fits separate weights for people with and without past followups, so their training data is kept apart.
 */
type Trials = Record<'followed' | 'unfollowed', Trial[]>;

// The forecast is fitted on this many recent periods, each with PERIOD_SHARE of all posts. Each period weighs half as
// much as the one after it.
const PERIODS = 3;
const PERIOD_SHARE = 0.15;
const MOST_TRIALS_PER_PERIOD = 1000;

function addTrials(
  trials: Trials,
  then: Standpoint,
  part: Part,
  users: Uint32Array,
  came: TrackRecord,
  weight: number,
) {
  const guess = then.guesser(part);
  if (!guess) return;
  const { always, recent } = then.records;
  const seen = (user: number) => partOf(always, part, user);
  const busiest = {
    followed: users.filter((user) => seen(user) > 0).sort((a, b) => seen(b) - seen(a)),
    unfollowed: users.filter((user) => seen(user) === 0),
  };
  for (const kind of ['followed', 'unfollowed'] as const) {
    for (const user of busiest[kind].subarray(0, MOST_TRIALS_PER_PERIOD)) {
      const outcome = { posts: came.posts[user], followups: partOf(came, part, user) };
      trials[kind].push({
        guesses: guess(user),
        recentFollowups: recent.followups[user],
        ...outcome,
        weight,
      });
    }
  }
}

function replay(history: History): Record<Part, Trials> {
  const { userPlace } = history.network;
  const [credited, anyway] = PARTS.map((): Trials => ({ followed: [], unfollowed: [] }));
  const trials = { credited, anyway };
  for (let period = 0, end = history.end; period < PERIODS; period++) {
    const start = history.startOfLast((period + 1) * PERIOD_SHARE);
    const then = new Standpoint(history, start);
    const came = history.recordOf('always', start, end);
    const users = userPlace
      .map((_, user) => user)
      .filter((user) => came.posts[user] > 0 && then.records.always.posts[user] > 0 && then.reachOf(user) > 0)
      .sort((a, b) => userPlace[a] - userPlace[b]);
    for (const part of PARTS) addTrials(trials[part], then, part, users, came, 0.5 ** period);
    end = start;
  }
  return trials;
}

const blend = (shares: number[], guesses: number[]) =>
  guesses.reduce((total, guess, at) => total + shares[at] * guess, 0);

const ROUNDS = 100;
/** The default weights in FIRST_SHARES act as a prior, which counts for as much as this many observed followups. */
const WEIGHT_OF_FIRST_SHARES = 2;

/** Fits the weight of each estimator by expectation-maximisation, treating the observed followups as Poisson counts. */
function fitShares(trials: Trial[]): number[] {
  const promised = FIRST_SHARES.map((_, at) =>
    sum(trials.map((trial) => trial.weight * trial.posts * trial.guesses[at])),
  );
  let shares = FIRST_SHARES;
  for (let round = 0; round < ROUNDS; round++) {
    const earned = FIRST_SHARES.map((share) => share * WEIGHT_OF_FIRST_SHARES);
    for (const { guesses, followups, weight } of trials) {
      const perGuess = (weight * followups) / blend(shares, guesses);
      for (let at = 0; at < earned.length; at++) earned[at] += perGuess * shares[at] * guesses[at];
    }
    shares = earned.map((followups, at) => followups / (promised[at] + WEIGHT_OF_FIRST_SHARES));
  }
  return shares;
}

/**
 * A spread is the dispersion of followup counts around a forecast. `byPost` is the variation from post to post, which
 * evens out over many posts. `byPerson` is a lasting change in the person, which does not.
 */
export interface Spread {
  byPost: number;
  byPerson: number;
}

export const dispersionOf = ({ byPost, byPerson }: Spread, recentFollowups: number, posts: number): number =>
  1 / (1 + recentFollowups) + byPost / posts + byPerson;

const SPREADS = [0, 0.1, 0.3, 1, 3].flatMap((byPost) =>
  [0.02, 0.05, 0.1, 0.2, 0.4, 0.8].map((byPerson) => ({ byPost, byPerson })),
);
const USUAL_SPREAD = { byPost: 0.3, byPerson: 0.1 };
const LEAST_TRIALS_FOR_SPREAD = 10;

/**
 * Picks the dispersion that best explains past forecast errors. Large forecasts weigh more, as money is spent on them.
 */
function fitSpread(trials: Trial[], shares: number[]): Spread {
  if (trials.length < LEAST_TRIALS_FOR_SPREAD) return USUAL_SPREAD;
  const means = trials.map(({ guesses, posts }) => posts * blend(shares, guesses));
  const scores = SPREADS.map((spread) =>
    trials.reduce((score, { recentFollowups, posts, followups, weight }, at) => {
      const dispersion = dispersionOf(spread, recentFollowups, posts);
      return score + weight * Math.sqrt(1 + means[at]) * logProbability(followups, means[at], dispersion);
    }, 0),
  );
  return SPREADS[scores.indexOf(Math.max(...scores))];
}

export interface Rates {
  /**
   * These arrays give each user's expected followups per post, split into credited ones and
   * those that would come anyway.
   */
  rates: Record<Part, Float64Array>;
  spreads: Record<Part, Spread>;
  now: Pick<Standpoint, 'records' | 'reachOf'>;
}

export function fitRates(history: History): Rates {
  const trials = replay(history);
  const now = new Standpoint(history, history.question.scope.until);
  const [credited, anyway] = PARTS.map((part) => {
    const [followed, unfollowed] = [fitShares(trials[part].followed), fitShares(trials[part].unfollowed)];
    const { always } = now.records;
    const guess = now.guesser(part);
    const rate = always.posts.map((_, user) =>
      guess ? blend(partOf(always, part, user) > 0 ? followed : unfollowed, guess(user)) : 0,
    );
    return { rate, spread: fitSpread(trials[part].followed, followed) };
  });
  return {
    rates: { credited: credited.rate, anyway: anyway.rate },
    spreads: { credited: credited.spread, anyway: anyway.spread },
    now,
  };
}
