import { sum } from '../model/numbers';
import type { Micros } from '../model/tables';
import { logProbability } from '../statistics/negative-binomial';
import type { History, Memory, TrackRecord } from './history';

// A rate is the direct followups that one more post should bring. No single way to guess it suits every network: in
// some a person's own average is best, and in others what people with as many followers get now. So Proxi makes
// several guesses, replays the recent past, and blends them in the shares that would have foretold it best.

/** A person's own figures count for as much as those of people like them once they have this many followups. */
const FOLLOWUPS_TO_BELIEVE = 8;

// The blend starts from these shares, in the order of `Standpoint.guesses`, and keeps them where there is no past.
const FIRST_SHARES = [0.2, 0.3, 0.1, 0.05, 0.2, 0.05, 0.1];

/** A standpoint is what was known about everyone at one time. */
class Standpoint {
  readonly records: Record<Memory, TrackRecord>;
  private readonly followers: Uint32Array;
  /** These are the whole network's followups for each post and follower. */
  private readonly perFollower: Record<Memory, number>;
  private readonly perPost: number;

  constructor(
    private readonly history: History,
    now: Micros,
  ) {
    const each = <Value>(valueOf: (memory: Memory) => Value) => ({
      always: valueOf('always'),
      recent: valueOf('recent'),
      latest: valueOf('latest'),
    });
    this.records = each((memory) => history.recordOf(memory, -Infinity, now - history.question.window));
    this.followers = history.followersBefore(now);
    this.perFollower = each((memory) => {
      const { posts, followups } = this.records[memory];
      const exposure = posts.reduce((total, count, user) => total + count * this.sizeOf(user), 0);
      // Half a followup keeps the rate above zero where none has been seen yet.
      return exposure > 0 ? (sum(followups) + 0.5) / exposure : 0;
    });
    this.perPost = sum(this.records.recent.followups) / (sum(this.records.recent.posts) || 1);
  }

  private sizeOf(user: number): number {
    return this.followers[user] + 0.5;
  }

  /** Returns the most direct followups that one post can have. */
  reachOf(user: number): number {
    return this.history.isRecorded ? Infinity : this.followers[user];
  }

  guesses(user: number): number[] {
    const { always, recent } = this.records;
    const seen = always.followups[user];
    if (this.reachOf(user) === 0 || this.perFollower.always === 0) return FIRST_SHARES.map(() => 0);

    const average = seen / (always.posts[user] || 1);
    const ofPeers = (memory: Memory) => this.sizeOf(user) * this.perFollower[memory];
    const pulledToPeers = (memory: Memory, strength: number) => {
      const { posts, followups } = this.records[memory];
      return (followups[user] + strength) / (posts[user] + strength / ofPeers(memory));
    };
    return [
      (average * seen) / (seen + FOLLOWUPS_TO_BELIEVE),
      (recent.followups[user] + average / 2) / (recent.posts[user] + 1 / 2),
      average ** 0.8 * this.perPost ** 0.2,
      pulledToPeers('latest', 1),
      pulledToPeers('always', FOLLOWUPS_TO_BELIEVE),
      this.perPost,
      ofPeers('recent'),
    ];
  }
}

/** A trial is one person's guesses at some past time, beside what came in the period after it. */
interface Trial {
  guesses: number[];
  recentFollowups: number;
  posts: number;
  followups: number;
  weight: number;
}

// The past is replayed in three periods of this share of the posts, and each counts half as much as the next.
const PERIODS = 3;
const PERIOD_SHARE = 0.15;
const MOST_TRIALS_PER_PERIOD = 1000;

/** People who have had followups are blended apart from those who have not, as their guesses differ in kind. */
function replay(history: History): Record<'followed' | 'unfollowed', Trial[]> {
  const { userPlace } = history.network;
  const trials = { followed: new Array<Trial>(), unfollowed: new Array<Trial>() };
  for (let period = 0, end = history.end; period < PERIODS; period++) {
    const start = history.startOfLast((period + 1) * PERIOD_SHARE);
    const then = new Standpoint(history, start);
    const came = history.recordOf('always', start, end);
    const { posts, followups } = then.records.always;
    const users = userPlace.map((_, user) => user).filter((user) => came.posts[user] > 0 && posts[user] > 0);
    users.sort((a, b) => followups[b] - followups[a] || userPlace[a] - userPlace[b]);
    for (const kind of ['followed', 'unfollowed'] as const) {
      const alike = users.filter((user) => followups[user] > 0 === (kind === 'followed'));
      for (const user of alike.subarray(0, MOST_TRIALS_PER_PERIOD)) {
        const guesses = then.guesses(user);
        if (sum(guesses) === 0) continue;
        const outcome = { posts: came.posts[user], followups: came.followups[user] };
        trials[kind].push({
          guesses,
          recentFollowups: then.records.recent.followups[user],
          ...outcome,
          weight: 0.5 ** period,
        });
      }
    }
    end = start;
  }
  return trials;
}

const blend = (shares: number[], guesses: number[]) =>
  guesses.reduce((total, guess, at) => total + shares[at] * guess, 0);

const ROUNDS = 100;
/** The first shares count for as much as this many followups in the replay. */
const WEIGHT_OF_FIRST_SHARES = 2;

/** Finds the shares under which the outcomes are likeliest as Poisson counts, by expectation-maximisation. */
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

/** Counts vary from post to post, which evens out over many posts, and people change, which does not. */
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

/** Picks the likeliest spread. Large forecasts weigh more in that, because money is spent on them. */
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
  /** This is each user's rate, by key. */
  rate: Float32Array;
  spread: Spread;
  records: Record<Memory, TrackRecord>;
}

export function fitRates(history: History): Rates {
  const trials = replay(history);
  const [followed, unfollowed] = [fitShares(trials.followed), fitShares(trials.unfollowed)];
  const now = new Standpoint(history, history.question.scope.until);
  const rate = Float32Array.from(now.records.always.followups, (seen, user) =>
    Math.min(blend(seen > 0 ? followed : unfollowed, now.guesses(user)), now.reachOf(user)),
  );
  return { rate, spread: fitSpread(trials.followed, followed), records: now.records };
}
