import { formatDuration } from '../model/durations';
import { pluralize, withCommas } from '../model/numbers';
import type { Verdict } from '../statistics/chance-test';
import { windowForSteps } from '../statistics/time-step';
import { timeStepSecondsOf } from './chance';
import type { MeasureValues } from './measures';
import type { RequestWork } from './work/request-work';

// A verdict is evidence about timing. No sentence here may claim a cause, or the lack of one.

export const VERDICT_LABELS: Record<Verdict, string> = {
  RECORDED: 'recorded',
  BEYOND_CHANCE: 'beyond chance',
  WITHIN_CHANCE: 'within chance',
  TOO_LITTLE_DATA: 'too little data',
};

const inWords = (seconds: number) =>
  formatDuration(seconds)
    .replace(/^1 hour/, 'an hour')
    .replace(/^1 /, 'a ');

export function describeVerdict(
  who: string,
  test: Pick<
    MeasureValues,
    'verdict' | 'afterCount' | 'expectedCount' | 'windowSeconds' | 'directCount' | 'recordedCount'
  >,
): string {
  const { afterCount, expectedCount, windowSeconds, directCount, recordedCount } = test;
  const window = inWords(windowSeconds);
  // Rounding to a whole number could hide which of the two is larger.
  const expected =
    Math.abs(afterCount - expectedCount) < 1
      ? expectedCount.toFixed(1)
      : withCommas(Math.round(expectedCount));
  const figures = `${pluralize(afterCount, 'time')} within ${window}, where chance gives ${expected}`;
  switch (test.verdict) {
    case 'RECORDED':
      return `${who} is on record as the source: ${withCommas(recordedCount)} of their ${pluralize(directCount, 'direct followup')} ${recordedCount === 1 ? 'names' : 'name'} them.`;
    case 'BEYOND_CHANCE':
      return `The followers of ${who} come after them more often than chance explains: ${figures}.`;
    case 'WITHIN_CHANCE':
      return `The timing of ${who} could be chance: their followers came after them ${figures}.`;
    default:
      return `There is too little data to test the timing of ${who}: too few followers and other people did the same things within ${window} of them.`;
  }
}

/** What a command says where the times are too coarse for its window; nothing where they are not. */
export async function describeCoarseTimes(work: RequestWork, windowSeconds: number): Promise<string[]> {
  const step = await timeStepSecondsOf(work);
  const suggested = windowForSteps(windowSeconds, step);
  if (step === null || suggested === null) return [];
  return [
    `Times here are recorded in steps of about ${inWords(step)}, too coarse for a window of ${inWords(windowSeconds)}. ` +
      `Try --window ${formatDuration(suggested).replace(/[, ]/g, '')}, or set "windowSeconds": ${suggested} in dataset.json.`,
  ];
}
