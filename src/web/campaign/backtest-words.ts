import { pluralize, percent } from '../text/numbers';
import { day } from '../text/times';
import type { Backtest } from './run-backtest';

/** A backtest needs this many followups in each period, or else a few people's luck decides the result. */
const MIN_FOLLOWUPS = 30;
const [HOLDS, HOLDS_IN_PART] = [2 / 3, 1 / 3];

export const hasTooLittleData = ({ earlierCount, hindsight }: Backtest): boolean =>
  Math.min(earlierCount, hindsight.followupCount) < MIN_FOLLOWUPS;

/**
 * Compares two followup counts in words. They differ only if the gap exceeds both a tenth
 * of the larger count and two standard errors.
 */
function compareCounts(ours: number, theirs: number): string {
  const isAlike =
    Math.abs(ours - theirs) <= Math.max(Math.max(ours, theirs) / 10, 2 * Math.sqrt(ours + theirs));
  return isAlike ? 'about as many as' : ours > theirs ? 'more than' : 'fewer than';
}

export function backtestSentence(backtest: Backtest): string {
  const { split, earlierCount, seeds, topOfRanking, hindsight } = backtest;
  if (hasTooLittleData(backtest)) {
    const reason =
      earlierCount < MIN_FOLLOWUPS
        ? `those who could be picked before ${day(split)} had ${pluralize(earlierCount, 'followup')} by then`
        : `even the best seeds have ${pluralize(hindsight.followupCount, 'followup')} from ${day(split)} on`;
    return `There is too little to tell: ${reason}.`;
  }
  // Seeds are picked greedily, so another team can slightly beat the one picked with
  // hindsight. The share is therefore capped at 1.
  const share = Math.min(1, seeds.followupCount / hindsight.followupCount);
  const outcome = share >= HOLDS ? 'held' : share >= HOLDS_IN_PART ? 'held in part' : 'did not hold';
  return (
    `The choice ${outcome}: seeds picked before ${day(split)} had ${percent(share)} of the later followups that hindsight gives, ` +
    `and ${compareCounts(seeds.followupCount, topOfRanking.followupCount)} the top of the ranking.`
  );
}
