import { addExactly } from './exact-sums';
import { normalUpperTail } from './significance';

// Of the people who did the same thing at about the same time as the influencer, did the influencer's own
// followers come after them more often than the others did? Each action is a 2 by 2 table, and the tables are
// summed as in Mantel and Haenszel, "Statistical aspects of the analysis of data from retrospective studies of
// disease" (1959). Taste, a hit and an early bird move both groups alike, so they cancel.

export interface TimingCounts {
  /** The times that a follower acted within the window after the influencer, and before. */
  afterCount: number;
  beforeCount: number;
  expectedCount: number;
  variance: number;
}

// A slot's figures lie side by side, so that adding to them is one trip to memory: two exact sums of two floats
// each, and then two counts in the room of a fifth.
const FLOATS = 5;
const [EXPECTED, VARIANCE] = [0, 2];
const INTEGERS = 2 * FLOATS;
const [AFTER, BEFORE] = [8, 9];

/** Adds up actions' tables for several tests at once, each in its slot. */
export class TimingSums {
  readonly slots: number;
  private readonly floats: Float64Array;
  private readonly integers: Uint32Array;

  static bytesFor(slots: number): number {
    return slots * FLOATS * Float64Array.BYTES_PER_ELEMENT;
  }

  constructor(memory: ArrayBufferLike) {
    [this.floats, this.integers] = [new Float64Array(memory), new Uint32Array(memory)];
    this.slots = this.floats.length / FLOATS;
  }

  /** `near` people acted within the window, and `followers` of them follow the influencer. */
  addAction(slot: number, near: number, nearAfter: number, followers: number, followersAfter: number): void {
    if (followers === 0) return;
    this.integers[slot * INTEGERS + AFTER] += followersAfter;
    this.integers[slot * INTEGERS + BEFORE] += followers - followersAfter;
    addExactly(this.floats, slot * FLOATS + EXPECTED, (followers * nearAfter) / near);
    if (near === 1) return;
    const margins = followers * (near - followers) * nearAfter * (near - nearAfter);
    addExactly(this.floats, slot * FLOATS + VARIANCE, margins / (near * near * (near - 1)));
  }

  isEmpty(slot: number): boolean {
    return this.integers[slot * INTEGERS + AFTER] + this.integers[slot * INTEGERS + BEFORE] === 0;
  }

  at(slot: number): TimingCounts {
    return TimingSums.totalAt([this], slot);
  }

  /** The very digits that one of them would hold, had it been given the actions of all. */
  static totalAt(all: TimingSums[], slot: number): TimingCounts {
    const integer = (at: number) =>
      all.reduce((sum, { integers }) => sum + integers[slot * INTEGERS + at], 0);
    const float = (at: number) => all.reduce((sum, { floats }) => sum + floats[slot * FLOATS + at], 0);
    return {
      afterCount: integer(AFTER),
      beforeCount: integer(BEFORE),
      expectedCount: float(EXPECTED) + float(EXPECTED + 1),
      variance: float(VARIANCE) + float(VARIANCE + 1),
    };
  }
}

// Under 3 the normal approximation is poor. The margin keeps rounding from deciding at exactly 3.
const LEAST_VARIANCE = 3 - 1e-9;

export const surplusOf = ({ afterCount, expectedCount }: TimingCounts): number => afterCount - expectedCount;

export const pValueOf = (counts: TimingCounts): number | null =>
  counts.variance < LEAST_VARIANCE
    ? null
    : normalUpperTail((surplusOf(counts) - 0.5) / Math.sqrt(counts.variance));

export const VERDICTS = ['RECORDED', 'BEYOND_CHANCE', 'WITHIN_CHANCE', 'TOO_LITTLE_DATA'] as const;

export type Verdict = (typeof VERDICTS)[number];

const MOST_FALSE_DISCOVERIES = 0.05;

export const isRecorded = (directCount: number, recordedCount: number): boolean =>
  directCount > 0 && 2 * recordedCount >= directCount;

export function verdictOf(directCount: number, recordedCount: number, qValue: number | null): Verdict {
  if (isRecorded(directCount, recordedCount)) return 'RECORDED';
  if (qValue === null) return 'TOO_LITTLE_DATA';
  return qValue <= MOST_FALSE_DISCOVERIES ? 'BEYOND_CHANCE' : 'WITHIN_CHANCE';
}
