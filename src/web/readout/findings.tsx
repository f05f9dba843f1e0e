import type { ComponentChildren } from 'preact';
import { formatEstimate } from '../../model/estimates';
import { describeOutcome, describeReturn } from '../../model/readout-words';
import { CautionNotes, hasCaution, listed, namesOf, people } from '../campaign/people';
import { useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { actionName, featureName } from '../text/names';
import { count, percent, pluralize } from '../text/numbers';
import { exactDuration, formatDateTime } from '../text/times';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import type { LoadedReadout, Readout } from './queries';

export const PICTURE_LABEL = 'Followers who came, beside those who would have come anyway';

/** The headline is the command's own sentence, except where that would speak of seeds. */
const OBSTACLES: Record<NonNullable<Readout['obstacle']>, string> = {
  NO_FOLLOWS: 'The data does not say who follows whom, so their followers cannot be told from other people.',
  NO_FOLLOWERS: 'Nobody followed the people who were paid.',
  FEW_ACTIONS: 'There are too few similar launches to compare with.',
  NO_OTHERS: 'On similar launches only their followers took part, so there is nobody to compare them with.',
};

const featuresInWords = (ids: string[]) =>
  listed(ids.map(featureName).map(({ attribute, value }) => `${attribute} ${value}`));

function stepsOf(readout: Readout, like: string[]): string[] {
  const { followerCount, otherCount, recordedCount, baseline, expectedCount } = readout;
  const came =
    readout.obstacle === 'NO_FOLLOWS'
      ? people(otherCount)
      : `${count(followerCount)} of their followers and ${pluralize(otherCount, 'other')}`;
  const steps = [
    `The first post was on ${formatDateTime(readout.start)}. Within ${exactDuration(readout.windowSeconds)}, ${came} came.`,
  ];
  if (baseline && expectedCount) {
    const features = [...new Set([...like, ...baseline.featureIds])];
    const limits = [
      ...(baseline.isSameAge ? ['at the same stage'] : []),
      ...(baseline.isNearInTime ? ['around the same time'] : []),
    ];
    steps.push(
      `On ${count(baseline.actionCount)} other launches${features.length > 0 ? ` with ${featuresInWords(features)}` : ''}` +
        `${limits.length > 0 ? `, ${listed(limits)}` : ''}, their followers made up ${percent(baseline.followerShare)} before any of them had posted.`,
      `So ${formatEstimate({ ...expectedCount, estimate: Math.round(expectedCount.estimate) })} followers would have come anyway, and the rest count as extra. Any effect on other people is left out.`,
    );
  }
  if (recordedCount > 0)
    steps.push(
      `${people(recordedCount)} named someone you paid as their source, though some may have come anyway.`,
    );
  return steps;
}

interface FindingsProps {
  loaded: LoadedReadout;
  like: string[];
  /** The page draws its picture once it knows the width, and a report draws it at once. */
  picture: (readout: Readout) => ComponentChildren;
}

/** The page and the report both show this, so that they say the same. */
export function ReadoutFindings({ loaded: { action, absent, findings }, like, picture }: FindingsProps) {
  const { currency } = useDataset();
  if (!findings)
    return (
      <Empty title={`The data has no post on ${actionName(action)} by ${namesOf(absent, 4)}`}>
        <p>Pick another launch or other people. If the campaign is recent, add the latest data first.</p>
      </Empty>
    );
  const { readout, records, unpriced } = findings;
  const { outcome, obstacle, returnOnCost, lateSeedIds } = readout;
  const users = records.map(({ user }) => user);
  const namesAmong = (ids: string[]) =>
    namesOf(
      users.filter(({ id }) => ids.includes(id)),
      6,
    );
  return (
    <>
      <Callout
        headline={
          obstacle ? 'The data cannot tell whether the campaign worked.' : describeOutcome(readout, currency)
        }
        isFavourable={outcome === 'WORKED' && (returnOnCost?.estimate ?? 1) >= 1 && !records.some(hasCaution)}
      >
        <p>
          {namesOf(users)} posted on {actionName(action)}. {obstacle && `${OBSTACLES[obstacle]} `}
          {describeReturn(readout, currency)}
          {readout.extraCount &&
            unpriced.length > 0 &&
            (unpriced.length === users.length
              ? 'Add their fees to see the return.'
              : `The return is unknown, because there is no fee for ${namesAmong(unpriced)}.`)}
        </p>
        <CautionNotes records={records} />
        {absent.length > 0 && (
          <p class="take-care">
            The data has no post on it by {namesOf(absent)}, so neither they nor their fees are counted.
          </p>
        )}
        {lateSeedIds.length > 0 && (
          <p class="muted">{namesAmong(lateSeedIds)} posted late, so a longer window may show more.</p>
        )}
      </Callout>
      {readout.expectedCount && Math.max(readout.followerCount, readout.expectedCount.estimate) >= 1 && (
        <Panel
          title="What came, and what would have come anyway"
          about="The gap between the lines is what the campaign added. The grey bar is the range of those who would have come anyway."
        >
          {picture(readout)}
        </Panel>
      )}
      <Panel title={obstacle ? 'What the data does show' : 'How this is worked out'}>
        <ul class="readout-steps">
          {stepsOf(readout, like).map((step) => (
            <li key={step}>{step}</li>
          ))}
        </ul>
      </Panel>
    </>
  );
}
