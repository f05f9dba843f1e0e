import { type Network, ScopeFilter, userKeyCount } from '../cascades/network';
import { type Block, slotCount } from '../cascades/projection';
import type { Scope } from '../cascades/scope';
import { maskOf } from '../features/feature-filter';
import { firstPlace } from '../model/ordering';
import type { Micros } from '../model/tables';

/** A forecast is made as of the scope's `until`, which is finite here. A post is one user's event on an action. */
export interface ForecastQuestion {
  scope: Scope;
  window: Micros;
}

/**
 * A forecast learns only from posts before this time, because later posts have not had a full window to get followups.
 */
export const endOfHistory = ({ scope, window }: ForecastQuestion): Micros => scope.until - window;

/**
 * Older posts weigh less. With a half-life of 1/4, a post weighs half once a quarter of all posts are
 * newer than it. Measuring age in posts, not days, suits a log of two weeks or ten years, and is safe
 * from stray times and quiet years.
 */
const HALF_LIVES = { always: Infinity, recent: 1 / 4, lately: 1 / 16, latest: 1 / 64 };

export type Memory = keyof typeof HALF_LIVES;

/** A track record holds each user's weighted posts, direct followups and credited followups, by key. */
export type TrackRecord = Record<'posts' | 'followups' | 'credited', Float64Array>;

// Posts are binned by age on a roughly logarithmic scale: the bin is the age as a 32-bit
// float, less this many low bits.
const DROPPED_BITS = 13;
const BINS = 2 ** (31 - DROPPED_BITS);
const ageAsFloat = new Float32Array(1);
const ageAsBits = new Uint32Array(ageAsFloat.buffer);

function binOf(age: Micros): number {
  ageAsFloat[0] = age;
  return ageAsBits[0] >>> DROPPED_BITS;
}

function youngestIn(bin: number): Micros {
  ageAsBits[0] = bin << DROPPED_BITS;
  return ageAsFloat[0];
}

// Post weights and credit are rounded to multiples of these steps, so that sums of their
// products are exact in any order.
const [WEIGHT_STEP, CREDIT_STEP] = [2 ** -20, 2 ** -10];

/** This holds the credited followups of each post. A block in which no post has any is left out. */
export type CreditByPost = Map<Block, Float32Array>;

/** The history holds every post inside a scope whose window has closed, with its direct followups in that window. */
export class History {
  readonly end: Micros;
  /** Says whether any direct followup names its influencer in `via`, in which case even strangers may follow up. */
  isRecorded = false;
  /** The posts stand user by user, so that adding up a user's is quick. Those of user `u` begin at `start[u]`. */
  private readonly start: Uint32Array;
  private readonly bins: Uint32Array;
  private readonly followups: Uint32Array;
  private readonly credited: Float32Array;
  /** For each bin of ages, this array counts the posts that are younger. */
  private readonly postsAfter = new Uint32Array(BINS + 1);

  constructor(
    readonly network: Network,
    readonly question: ForecastQuestion,
    credits: CreditByPost = new Map(),
  ) {
    this.end = endOfHistory(question);
    const filter = new ScopeFilter(network, question.scope);
    const start = (this.start = new Uint32Array(userKeyCount(network) + 1));
    this.forEachRun(filter, ({ user }, from, to) => {
      for (let post = from; post < to; post++) start[user[post] + 1]++;
    });
    for (let user = 1; user < start.length; user++) start[user] += start[user - 1];
    const count = start[start.length - 1];
    [this.bins, this.followups, this.credited] = [
      new Uint32Array(count),
      new Uint32Array(count),
      new Float32Array(count),
    ];
    const next = start.slice();
    this.forEachRun(filter, (block, from, to) => {
      const credit = credits.get(block);
      for (let post = from; post < to; post++) {
        const at = next[block.user[post]]++;
        const bin = (this.bins[at] = binOf(this.end - block.time[post]));
        this.postsAfter[bin + 1]++;
        if (block.arcStart[post] === block.arcStart[post + 1]) continue;
        this.followups[at] = this.countFollowups(block, post, filter);
        if (credit?.[post]) this.credited[at] = Math.round(credit[post] / CREDIT_STEP) * CREDIT_STEP;
      }
    });
    for (let bin = 0; bin < BINS; bin++) this.postsAfter[bin + 1] += this.postsAfter[bin];
  }

  /** Visits the posts of each action inside the scope, which are the events `from` up to `to`. */
  private forEachRun(filter: ScopeFilter, visit: (block: Block, from: number, to: number) => void): void {
    for (const block of this.network.projection) {
      const { eventStart, firstAction, time } = block;
      for (let slot = 0; slot < slotCount(block); slot++) {
        const firstFrom = (limit: Micros) =>
          firstPlace(eventStart[slot], eventStart[slot + 1], (at) => time[at] >= limit);
        if (filter.actions[firstAction + slot])
          visit(block, firstFrom(this.question.scope.from), firstFrom(this.end));
      }
    }
  }

  private countFollowups(block: Block, post: number, filter: ScopeFilter): number {
    const { user, time, via, arcStart, arcs } = block;
    const longestDelay = Math.min(this.question.window, this.question.scope.within);
    let count = 0;
    for (
      let arc = arcStart[post];
      arc < arcStart[post + 1] && time[arcs[arc]] - time[post] <= longestDelay;
      arc++
    ) {
      if (!filter.has(block, arcs[arc])) continue;
      count++;
      if (via && via[arcs[arc]] === user[post]) this.isRecorded = true;
    }
    return count;
  }

  /** Returns a time such that at least this share of the posts come at or after it. */
  startOfLast(share: number): Micros {
    const bin = this.postsAfter.findIndex((count) => count >= share * this.postsAfter[BINS]);
    return this.end - youngestIn(bin);
  }

  /** Returns a weight for each bin of post ages, which decays with the age at `end`. Bins outside the period get 0. */
  private weightsOfBins(memory: Memory, start: Micros, end: Micros): Float32Array {
    const [youngest, oldest] = [end, start].map((time) => binOf(Math.max(0, this.end - time)));
    const skipped = this.postsAfter[youngest];
    const halfLife = HALF_LIVES[memory] * Math.max(1, this.postsAfter[BINS] - skipped);
    const weights = new Float32Array(BINS);
    for (let bin = youngest; bin < oldest; bin++) {
      if (this.postsAfter[bin + 1] === this.postsAfter[bin]) continue;
      const weight = 0.5 ** ((this.postsAfter[bin] - skipped) / halfLife);
      weights[bin] = Math.max(1, Math.round(weight / WEIGHT_STEP)) * WEIGHT_STEP;
    }
    return weights;
  }

  /**
   * Sums each user's posts, followups and credit in a period, weighted by age with the half-life that `memory` names.
   * Ages are binned, so each end of the period can be off by a thousandth of its age.
   */
  recordOf(memory: Memory, from: Micros = -Infinity, until = this.end): TrackRecord {
    const { start, bins, followups, credited } = this;
    const weights = this.weightsOfBins(memory, from, until);
    const [postSums, followupSums, creditSums] = [0, 1, 2].map(() => new Float64Array(start.length - 1));
    for (let user = 0; user < postSums.length; user++) {
      let postSum = 0;
      let followupSum = 0;
      let creditSum = 0;
      for (let at = start[user], end = start[user + 1]; at < end; at++) {
        const weight = weights[bins[at]];
        postSum += weight;
        followupSum += weight * followups[at];
        creditSum += weight * credited[at];
      }
      postSums[user] = postSum;
      followupSums[user] = followupSum;
      creditSums[user] = creditSum;
    }
    return { posts: postSums, followups: followupSums, credited: creditSums };
  }

  /** Counts each user's followers inside the scope's audience, as they stood before a time. */
  followersBefore(time: Micros): Uint32Array {
    const { start, followee, since } = this.network.follows;
    const isInAudience = maskOf(this.network.features, 'user', this.question.scope);
    const counts = new Uint32Array(isInAudience.length);
    for (let follower = 0; follower + 1 < start.length; follower++) {
      for (let follow = start[follower]; isInAudience[follower] && follow < start[follower + 1]; follow++)
        if (!since || since[follow] < time) counts[followee[follow]]++;
    }
    return counts;
  }
}
