import { formatDuration } from './durations';
import { type Estimate, formatAmount, formatEstimate, roundEstimate } from './estimates';
import { percent, pluralize, withCommas } from './numbers';

// These functions describe a campaign's measured result (a readout) in sentences, for both the command line and the web
// page.

export const FEWEST_COMPARED = 5;

/**
 * If a campaign's fees are unknown, its effect counts as small when the extra people are at most this share of the
 * people who would have acted anyway.
 */
export const SMALL_EFFECT = 0.25;

export type Outcome = 'WORKED' | 'FAILED' | 'UNCLEAR';

export const OBSTACLES = {
  NO_FOLLOWS: "The dataset has no follows, so the seeds' followers cannot be told from other people.",
  NO_FOLLOWERS: 'Nobody in the audience followed a seed by the end of the window.',
  FEW_ACTIONS: `Fewer than ${FEWEST_COMPARED} similar actions had anyone before a seed, which is too few to compare with.`,
  NO_OTHERS:
    "Only the seeds' followers performed the compared actions, so there is nobody to compare them with.",
};

export type Obstacle = keyof typeof OBSTACLES;

/** These are the fields of the API's `Readout` that the sentences need. */
export interface ReadoutFigures {
  outcome: Outcome;
  obstacle: Obstacle | null;
  windowSeconds: number;
  followerCount: number;
  otherCount: number;
  recordedCount: number;
  expectedCount: Estimate | null;
  extraCount: Estimate | null;
  extraValue: Estimate | null;
  cost: number | null;
  returnOnCost: Estimate | null;
  baseline: {
    actionCount: number;
    followerShare: number;
    featureIds: string[];
    isSameAge: boolean;
    isNearInTime: boolean;
  } | null;
  lateSeedIds: string[];
}

type Currency = string | null | undefined;

const listed = (items: string[]) => new Intl.ListFormat('en-GB').format(items);

/** Writes an estimated number of people, such as "about 64 extra buyers (55 to 69)". */
function formatPeople(figures: Estimate, noun = ''): string {
  const { estimate, low, high } = roundEstimate({ ...figures, estimate: Math.round(figures.estimate) });
  return `about ${`${formatAmount(estimate)} ${noun}`.trim()} (${formatAmount(low)} to ${formatAmount(high)})`;
}

/** Answers whether the campaign worked, in one sentence. */
export function describeOutcome(readout: ReadoutFigures, currency?: Currency): string {
  const { outcome, obstacle, extraCount, extraValue, returnOnCost } = readout;
  if (!extraCount)
    return `Whether the campaign worked cannot be told. ${obstacle ? OBSTACLES[obstacle] : ''}`.trim();
  const isOne = Math.round(extraCount.estimate) === 1;
  const noun = extraValue ? (isOne ? 'buyer' : 'buyers') : isOne ? 'person' : 'people';
  const people = formatPeople(extraCount, `extra ${noun}`);
  const brought = extraValue ? `${people}, worth ${formatEstimate(extraValue, currency)}` : people;
  if (outcome === 'WORKED') {
    const isLoss = returnOnCost !== null && returnOnCost.high < 1;
    return `The campaign worked${isLoss ? ', but did not earn back its fees' : ''}: it brought ${brought}.`;
  }
  if (outcome === 'UNCLEAR')
    return `Whether the campaign worked cannot be told, because the range holds both no effect and one worth having: ${brought}.`;
  const limit = returnOnCost ? 'would not earn back its fees' : 'would be a small effect';
  return `The campaign failed: it brought ${brought}, and even the top of the range ${limit}.`;
}

/** Says what the fees bought. Returns null if no fees were given. */
export function describeReturn(
  { cost, returnOnCost, extraCount }: ReadoutFigures,
  currency?: Currency,
): string | null {
  if (cost === null) return null;
  const fees = `The fees came to ${formatAmount(cost, currency)}`;
  if (returnOnCost) return `${fees}, and the extra value was ${formatEstimate(returnOnCost)} times that.`;
  if (!extraCount || extraCount.low <= 0 || cost === 0) return `${fees}.`;
  const each = {
    estimate: cost / extraCount.estimate,
    low: cost / extraCount.high,
    high: cost / extraCount.low,
  };
  return `${fees}, which is ${formatEstimate(each, currency)} for each extra person.`;
}

/** Gives the counts behind the answer, and says what they were compared with. */
export function describeEvidence(readout: ReadoutFigures): string[] {
  const { followerCount, otherCount, recordedCount, expectedCount, baseline, lateSeedIds } = readout;
  const within = `Within ${formatDuration(readout.windowSeconds)} of the first seed`;
  const sentences = [
    readout.obstacle === 'NO_FOLLOWS'
      ? `${within}, ${withCommas(otherCount)} ${otherCount === 1 ? 'person' : 'people'} acted.`
      : `${within}, ${withCommas(followerCount)} of the seeds' followers and ${pluralize(otherCount, 'other')} acted.`,
  ];
  if (baseline && expectedCount) {
    const limits = [
      ...(baseline.featureIds.length > 0 ? [`actions with ${listed(baseline.featureIds)}`] : []),
      ...(baseline.isSameAge ? ["the same stage of each action's life"] : []),
      ...(baseline.isNearInTime ? ['the time around the campaign'] : []),
    ];
    sentences.push(
      `On ${pluralize(baseline.actionCount, 'other action')} the followers made up ${percent(baseline.followerShare)}, ` +
        `so ${formatPeople(expectedCount)} of them would have come anyway.`,
    );
    if (limits.length > 0)
      sentences.push(
        `The comparison keeps to ${listed(limits)}, because the followers' share differs elsewhere.`,
      );
  }
  if (recordedCount > 0)
    sentences.push(`A seed is named in ${pluralize(recordedCount, 'event')}, which may have come anyway.`);
  if (lateSeedIds.length > 0)
    sentences.push(
      `Over half of the window had passed when ${listed(lateSeedIds)} acted, so a longer window may show more.`,
    );
  return sentences;
}
