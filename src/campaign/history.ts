import { type Network, ScopeFilter, userKeyCount } from '../cascades/network';
import { type Block, slotCount } from '../cascades/projection';
import type { Scope } from '../cascades/scope';
import { maskOf } from '../features/feature-filter';
import type { Micros } from '../model/tables';

/** A forecast is made as of the scope's `until`, which is finite here. A post is one user's event on an action. */
export interface ForecastQuestion {
  scope: Scope;
  window: Micros;
}

/** Only posts before this time count, because the window of a later one had not closed. */
export const endOfHistory = ({ scope, window }: ForecastQuestion): Micros => scope.until - window;

/**
 * A post's weight halves with each such share of all posts that came after it. Counting posts in place of days suits
 * a log of two weeks as well as one of ten years, and a stray time or a quiet year cannot upset it.
 */
const HALF_LIVES = { always: Infinity, recent: 1 / 4, lately: 1 / 16, latest: 1 / 64 };

export type Memory = keyof typeof HALF_LIVES;

/** A track record holds each user's weighted posts, direct followups and credited followups, by key. */
export type TrackRecord = Record<'posts' | 'followups' | 'credited', Float64Array>;

// A post's age is rounded to a 32-bit float with 10 bits of mantissa, whose bits number its bin. Bins grow with age.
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

// Weights and credit are multiples of these, so that their products add up to the same digits in any order.
const [WEIGHT_STEP, CREDIT_STEP] = [2 ** -20, 2 ** -10];

const LEFT_OUT = -1;

/** The history holds every post inside a scope whose window has closed, with its direct followups in that window. */
export class History {
  readonly end: Micros;
  /** Says whether any direct followup names its influencer in `via`, in which case even strangers may follow up. */
  isRecorded = false;
  private readonly followupsByBlock: Int32Array[];
  private readonly creditByBlock = new Map<Block, Float32Array>();
  /** For each bin of ages, this array counts the posts that are younger. */
  private readonly postsAfter = new Uint32Array(BINS + 1);

  constructor(
    readonly network: Network,
    readonly question: ForecastQuestion,
  ) {
    this.end = endOfHistory(question);
    const filter = new ScopeFilter(network, question.scope);
    this.followupsByBlock = network.projection.map((block) => this.countFollowups(block, filter));
    for (let bin = 0; bin < BINS; bin++) this.postsAfter[bin + 1] += this.postsAfter[bin];
  }

  private countFollowups(block: Block, filter: ScopeFilter): Int32Array {
    const { eventStart, firstAction, user, time, via, arcStart, arcs } = block;
    const { scope, window } = this.question;
    const longestDelay = Math.min(window, scope.within);
    const followups = new Int32Array(user.length).fill(LEFT_OUT);
    for (let slot = 0; slot < slotCount(block); slot++) {
      if (!filter.actions[firstAction + slot]) continue;
      for (let post = eventStart[slot]; post < eventStart[slot + 1] && time[post] < this.end; post++) {
        if (time[post] < scope.from) continue;
        let count = 0;
        for (let arc = arcStart[post]; arc < arcStart[post + 1]; arc++) {
          if (time[arcs[arc]] - time[post] > longestDelay) break;
          if (!filter.has(block, arcs[arc])) continue;
          count++;
          if (via && via[arcs[arc]] === user[post]) this.isRecorded = true;
        }
        followups[post] = count;
        this.postsAfter[binOf(this.end - time[post]) + 1]++;
      }
    }
    return followups;
  }

  setCredit(block: Block, post: number, credit: number): void {
    const credits = this.creditByBlock.get(block) ?? new Float32Array(block.user.length);
    credits[post] = Math.round(credit / CREDIT_STEP) * CREDIT_STEP;
    this.creditByBlock.set(block, credits);
  }

  /** Returns a time such that at least this share of the posts come at or after it. */
  startOfLast(share: number): Micros {
    const bin = this.postsAfter.findIndex((count) => count >= share * this.postsAfter[BINS]);
    return this.end - youngestIn(bin);
  }

  /** Returns the function that gives a post's weight by its time, as seen from `end`. */
  weigher(memory: Memory, end = this.end): (time: Micros) => number {
    const skipped = this.postsAfter[binOf(Math.max(0, this.end - end))];
    const halfLife = HALF_LIVES[memory] * Math.max(1, this.postsAfter[BINS] - skipped);
    const weights = new Float64Array(BINS);
    for (let bin = 0; bin < BINS; bin++) {
      if (this.postsAfter[bin + 1] === this.postsAfter[bin]) continue;
      const weight = 0.5 ** ((this.postsAfter[bin] - skipped) / halfLife);
      weights[bin] = Math.max(1, Math.round(weight / WEIGHT_STEP)) * WEIGHT_STEP;
    }
    return (time) => weights[binOf(this.end - time)];
  }

  /** Adds up everyone's posts from `start` up to `end`. */
  recordOf(memory: Memory, start: Micros, end: Micros): TrackRecord {
    const [posts, followups, credited] = [0, 1, 2].map(() => new Float64Array(userKeyCount(this.network)));
    const weightAt = memory === 'always' ? null : this.weigher(memory, end);
    this.network.projection.forEach((block, place) => {
      const { user, time } = block;
      const [counts, credits] = [this.followupsByBlock[place], this.creditByBlock.get(block)];
      for (let post = 0; post < counts.length; post++) {
        if (counts[post] === LEFT_OUT || time[post] < start || time[post] >= end) continue;
        const weight = weightAt ? weightAt(time[post]) : 1;
        posts[user[post]] += weight;
        if (counts[post] === 0) continue;
        followups[user[post]] += weight * counts[post];
        if (credits) credited[user[post]] += weight * credits[post];
      }
    });
    return { posts, followups, credited };
  }

  /** Counts each user's followers inside the scope's audience, as they stood before a time. */
  followersBefore(time: Micros): Uint32Array {
    const counts = new Uint32Array(userKeyCount(this.network));
    forEachFollow(this.network, this.question.scope, time, (_follower, followee) => counts[followee]++);
    return counts;
  }
}

/** Visits the follows that members of the scope's audience had made before a time. */
export function forEachFollow(
  { follows, features }: Network,
  scope: Scope,
  before: Micros,
  visit: (follower: number, followee: number) => void,
): void {
  const { start, followee, since } = follows;
  const isInAudience = maskOf(features, 'user', scope);
  for (let follower = 0; follower + 1 < start.length; follower++) {
    for (let follow = start[follower]; isInAudience[follower] && follow < start[follower + 1]; follow++)
      if (!since || since[follow] < before) visit(follower, followee[follow]);
  }
}
