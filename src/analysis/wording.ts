import { formatDuration } from '../model/durations';
import { formatAmount, formatEstimate, roughly } from '../model/estimates';
import { pluralize, withCommas } from '../model/numbers';
import type { Caution } from '../statistics/cautions';
import type { Verdict } from '../statistics/chance-test';
import { windowForSteps } from '../statistics/time-step';
import { timeStepSecondsOf } from './chance';
import type { MeasureValues } from './measures';
import type { RequestWork } from './work/request-work';

// These functions put the commands' results into sentences. A verdict is evidence about timing, so its sentence must
// not claim a cause, or the lack of one.

const VERDICT_LABELS: Record<Verdict, string> = {
  RECORDED: 'recorded',
  BEYOND_CHANCE: 'beyond chance',
  WITHIN_CHANCE: 'within chance',
  TOO_LITTLE_DATA: 'too little data',
};

const CAUTION_TEXTS: Record<Caution, { label: string; sentence: string }> = {
  SAME_CROWD: {
    label: 'the same crowd',
    sentence: 'most of their direct followups come from the same people, who follow up most of what they do.',
  },
  STRANGERS: {
    label: 'named by strangers',
    sentence:
      'most people who name them do not follow them, and their followers show no pull, as when a referral code has leaked.',
  },
};

/** Gives a verdict in a few words for a table, such as "recorded, but named by strangers". */
export function labelVerdict({ verdict, cautions }: Pick<MeasureValues, 'verdict' | 'cautions'>): string {
  const doubts = cautions.map((caution) => CAUTION_TEXTS[caution].label).join(' and ');
  return [verdict ? VERDICT_LABELS[verdict] : '', ...(doubts ? [`but ${doubts}`] : [])].join(', ');
}

export const describeCautions = (cautions: Caution[]): string[] =>
  cautions.map((caution) => `Caution: ${CAUTION_TEXTS[caution].sentence}`);

export function describeCredit(
  { credit: { count, value }, directCount }: Pick<MeasureValues, 'credit' | 'directCount'>,
  currency?: string,
): string {
  const ofAll = `of their ${pluralize(directCount, 'direct followup')}`;
  if (count.estimate > 0) {
    const worth = value ? `, worth ${formatEstimate(value, currency)}` : '';
    return `They are credited with ${formatEstimate(count)} ${ofAll}${worth}.`;
  }
  if (count.high === 0) return `They are credited with none ${ofAll}.`;
  const worth = value ? `, worth ${formatAmount(roughly(value.high), currency)}` : '';
  return `They are credited with none ${ofAll}, though the data cannot rule out ${withCommas(Math.min(directCount, roughly(count.high)))}${worth}.`;
}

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
  // Rounding to a whole number could hide whether the observed or the expected count is larger.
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

/** Returns a line of advice if the dataset's times are too coarse for the window, and no line otherwise. */
export async function describeCoarseTimes(work: RequestWork, windowSeconds: number): Promise<string[]> {
  const step = await timeStepSecondsOf(work);
  const suggested = windowForSteps(windowSeconds, step);
  if (step === null || suggested === null) return [];
  return [
    `Times here are recorded in steps of about ${inWords(step)}, too coarse for a window of ${inWords(windowSeconds)}. ` +
      `Try --window ${formatDuration(suggested).replace(/[, ]/g, '')}, or set "windowSeconds": ${suggested} in dataset.json.`,
  ];
}
