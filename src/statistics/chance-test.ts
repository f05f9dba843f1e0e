import { addExactly } from './exact-sums';
import { normalUpperTail } from './significance';

// The chance test asks whether, of the people who did the same thing at about the same time as the influencer, the
// influencer's own followers came after them more often than the others did. Each action is a 2 by 2 table, and the
// tables are summed as in Mantel and Haenszel, "Statistical aspects of the analysis of data from retrospective
// studies of disease" (1959). Shared taste, a hit and an early bird move both groups alike, so they cancel.

/**
 * A stratum is the 2 by 2 table of one action. It counts the influencer's followers and other people who performed the
 * action shortly before or shortly after the influencer.
 */
export interface Stratum {
  followersAfter: number;
  followersBefore: number;
  othersAfter: number;
  othersBefore: number;
  /** This many of `followersAfter` name the influencer in `via`. */
  namedAfter: number;
}

/** These figures are the sums of one influencer's chance test over all their actions. */
export interface TimingCounts {
  afterCount: number;
  beforeCount: number;
  namedCount: number;
  expectedCount: number;
  variance: number;
  /** The pooled odds that a follower comes after, against anyone else's, are `oddsFor` to `oddsAgainst`. */
  oddsFor: number;
  oddsAgainst: number;
  /** This is the variance term of Sato's interval for the odds that a follower comes after the influencer. */
  oddsVariance: number;
  /**
   * The variance is multiplied by this factor, because one follower's events are not independent: a follower who is
   * always slow comes after the influencer in every action.
   */
  habitFactor: number;
}

export const NO_TIMING: TimingCounts = {
  afterCount: 0,
  beforeCount: 0,
  namedCount: 0,
  expectedCount: 0,
  variance: 0,
  oddsFor: 0,
  oddsAgainst: 0,
  oddsVariance: 0,
  habitFactor: 1,
};

const sizeOf = (stratum: Stratum) =>
  stratum.followersAfter + stratum.followersBefore + stratum.othersAfter + stratum.othersBefore;

// Each event's contribution to the chance test is rounded to a multiple of this step, so sums are exact in any order.
const LEAD_STEP = 2 ** -42;

/**
 * Returns how much one follower's event adds to the chance test's observed minus expected count, which is called its
 * lead. The lead is negative for an event before the influencer's.
 */
export const leadOf = (stratum: Stratum, isAfter: boolean): number =>
  Math.round((isAfter ? stratum.othersBefore : -stratum.othersAfter) / sizeOf(stratum) / LEAD_STEP) *
  LEAD_STEP;

// Each chance test takes this many adjacent floats, so that an update is one trip to memory: six exact sums of two
// floats each, and then three integer counts in the room of two more floats.
const FLOATS = 14;
const [EXPECTED, VARIANCE, ODDS_FOR, ODDS_AGAINST, ODDS_VARIANCE, LEAD_SQUARES] = [0, 2, 4, 6, 8, 10];
const INTEGERS = 2 * FLOATS;
const [AFTER, BEFORE, NAMED] = [24, 25, 26];

// `habitFactor` is rounded to 13 decimals, since it divides two differently rounded sums and its last digits are noise.
const HABIT_DIGITS = 1e13;

/** Adds up the per-action 2 by 2 tables of several chance tests at once. Each test has a numbered slot. */
export class TimingSums {
  private readonly floats: Float64Array;
  private readonly integers: Uint32Array;

  static bytesFor(slots: number): number {
    return slots * FLOATS * Float64Array.BYTES_PER_ELEMENT;
  }

  constructor(slots: number, memory: ArrayBufferLike = new ArrayBuffer(TimingSums.bytesFor(slots))) {
    this.floats = new Float64Array(memory, 0, slots * FLOATS);
    this.integers = new Uint32Array(memory, 0, slots * INTEGERS);
  }

  add(slot: number, stratum: Stratum): void {
    const { followersAfter: x, followersBefore: b, othersAfter: y, othersBefore: z } = stratum;
    if (x + b === 0) return;
    const { floats, integers } = this;
    integers[slot * INTEGERS + AFTER] += x;
    integers[slot * INTEGERS + BEFORE] += b;
    integers[slot * INTEGERS + NAMED] += stratum.namedAfter;
    const size = sizeOf(stratum);
    const at = slot * FLOATS;
    addExactly(floats, at + EXPECTED, ((x + b) * (x + y)) / size);
    if (y + z === 0) return;
    addExactly(floats, at + VARIANCE, ((x + b) * (y + z) * (x + y) * (b + z)) / (size * size * (size - 1)));
    addExactly(floats, at + ODDS_FOR, (x * z) / size);
    addExactly(floats, at + ODDS_AGAINST, (b * y) / size);
    addExactly(floats, at + ODDS_VARIANCE, ((b + y + 1) * x * z + (x + z + 1) * b * y) / (size * size));
    addExactly(floats, at + LEAD_SQUARES, (x * z * z + b * y * y) / (size * size));
  }

  isEmpty(slot: number): boolean {
    return this.integers[slot * INTEGERS + AFTER] + this.integers[slot * INTEGERS + BEFORE] === 0;
  }

  /**
   * Totals one chance test over several threads' sums, with the same result however the work was split.
   * `followerSquares` adds up, over the followers, the square of each one's contribution to observed minus expected.
   */
  static totalAt(all: TimingSums[], slot: number, followerSquares: number): TimingCounts {
    const integer = (at: number) =>
      all.reduce((sum, { integers }) => sum + integers[slot * INTEGERS + at], 0);
    const float = (at: number) => all.reduce((sum, { floats }) => sum + floats[slot * FLOATS + at], 0);
    const exact = (at: number) => float(at) + float(at + 1);
    const habit = exact(LEAD_SQUARES) === 0 ? 1 : followerSquares / exact(LEAD_SQUARES);
    return {
      afterCount: integer(AFTER),
      beforeCount: integer(BEFORE),
      namedCount: integer(NAMED),
      expectedCount: exact(EXPECTED),
      variance: exact(VARIANCE),
      oddsFor: exact(ODDS_FOR),
      oddsAgainst: exact(ODDS_AGAINST),
      oddsVariance: exact(ODDS_VARIANCE),
      habitFactor: Math.max(1, Math.round(habit * HABIT_DIGITS) / HABIT_DIGITS),
    };
  }
}

// The normal approximation is poor for a variance under 3. The margin keeps rounding from deciding at exactly 3.
const LEAST_VARIANCE = 3 - 1e-9;

export const surplusOf = ({ afterCount, expectedCount }: TimingCounts): number => afterCount - expectedCount;

export const pValueOf = (counts: TimingCounts): number | null =>
  counts.variance < LEAST_VARIANCE
    ? null
    : normalUpperTail((surplusOf(counts) - 0.5) / Math.sqrt(counts.variance * counts.habitFactor));

export const VERDICTS = ['RECORDED', 'BEYOND_CHANCE', 'WITHIN_CHANCE', 'TOO_LITTLE_DATA'] as const;

export type Verdict = (typeof VERDICTS)[number];

const MOST_FALSE_DISCOVERIES = 0.05;

export const isBeyondChance = (qValue: number | null): boolean =>
  qValue !== null && qValue <= MOST_FALSE_DISCOVERIES;

export const isRecorded = (directCount: number, recordedCount: number): boolean =>
  directCount > 0 && 2 * recordedCount >= directCount;

export function verdictOf(directCount: number, recordedCount: number, qValue: number | null): Verdict {
  if (isRecorded(directCount, recordedCount)) return 'RECORDED';
  if (qValue === null) return 'TOO_LITTLE_DATA';
  return isBeyondChance(qValue) ? 'BEYOND_CHANCE' : 'WITHIN_CHANCE';
}
