import { count, pluralize, decimal } from '../text/numbers';
import { exactDuration } from '../text/times';
import { type TrackRecord, verdictOf } from './track-record';

// A verdict is evidence about timing only, so no sentence in this file may claim or deny a cause.

type Timing = Record<'afterCount' | 'expectedCount' | 'windowSeconds', number>;

export function timingFigures({ afterCount, expectedCount, windowSeconds }: Timing): string {
  // Rounding the expected count to a whole number could hide whether it is above or below the observed count.
  const isClose = Math.abs(afterCount - expectedCount) < 1;
  const expected = isClose ? decimal(expectedCount) : count(Math.round(expectedCount));
  return `${pluralize(afterCount, 'time')} within ${exactDuration(windowSeconds)}, where chance gives ${expected}`;
}

export function timingSentence(record: TrackRecord): string {
  const { chanceTest: test, followupCount, directCount, recordedCount } = record;
  const verdict = verdictOf(record);
  if (verdict === 'RECORDED')
    return `They are on record as the source, named in ${count(recordedCount)} of their ${pluralize(directCount, 'direct followup')}.`;
  if (!test || verdict === 'TOO_LITTLE_DATA')
    return `Their timing cannot be tested: too few followers, or too few others to compare them with, did the same things ${test ? `within ${exactDuration(test.windowSeconds)} of` : 'near'} them.`;
  const repeated = `Their followers repeated their actions ${timingFigures(test)}`;
  return verdict === 'BEYOND_CHANCE'
    ? `${repeated}, and that difference is beyond chance.`
    : `${repeated}. That is within chance, so their ${pluralize(followupCount, 'followup')} may just mean that they were early.`;
}
