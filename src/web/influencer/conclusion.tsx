import { formatAmount, roundEstimate } from '../../model/estimates';
import { type Dataset, useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { CAUTION_WORDS, CautionBadges } from '../evidence/cautions';
import { CoarseTimes } from '../evidence/coarse-times';
import { amountOf, hasCredit, unitOf } from '../evidence/credit';
import { MIN_FOLLOWUPS_FOR_LIFT, isDistinctive, NOTABLE_LIFT } from '../evidence/distinctive';
import { isInactive, isSupported, verdictOf } from '../evidence/track-record';
import { timingFigures, timingSentence } from '../evidence/timing-words';
import type { InfluencerRoute, Scope } from '../routing/route';
import { useBaseline } from '../routing/use-filters';
import { Description } from '../table/sentence';
import { idsOf } from '../text/names';
import { percent } from '../text/numbers';
import { day, yearsBetween } from '../text/times';
import { EstimateText } from '../ui/estimate';
import type { Evidence } from './queries';
import { highestFeeOf, Worth } from './worth';

const hasFewFollowups = ({ followupCount }: Evidence) => followupCount < MIN_FOLLOWUPS_FOR_LIFT;

/** Enough followups that name an influencer make a case even where the verdict does not. */
const hasCase = (evidence: Evidence) =>
  isSupported(evidence) || evidence.having.credit.count.low >= MIN_FOLLOWUPS_FOR_LIFT;

function headlineOf(evidence: Evidence, dataset: Dataset): string {
  const inactive = isInactive(evidence, dataset);
  const doubts = evidence.cautions.map((caution) => CAUTION_WORDS[caution].label.toLowerCase());
  if (doubts.length > 0) return `Do not pay on these numbers: ${doubts.join(', and ')}.`;
  if (hasCase(evidence)) {
    if (hasFewFollowups(evidence)) return 'Too few followups to make a case for hiring them.';
    if (inactive) return 'A good record, but no longer active.';
    const fee = highestFeeOf(evidence);
    if (!fee) return 'Worth a trial.';
    return `Worth a trial, for less than ${formatAmount(roundEstimate(fee).estimate, dataset.currency)} a post.`;
  }
  const conclusion =
    verdictOf(evidence) === 'WITHIN_CHANCE'
      ? 'No case for hiring them in this data'
      : 'Too little data to make a case for hiring them';
  return `${conclusion}${inactive ? ', and they are no longer active' : ''}.`;
}

/** Returns a sentence that explains why a set of followups has no distinctive row to show. */
export function useNoDistinctiveRowsText({ followupCount, explanations }: Evidence['having']): string {
  const baseline = useBaseline();
  if (useDataset().attributes.length === 0)
    return 'This dataset has no attributes that could set them apart.';
  return followupCount < MIN_FOLLOWUPS_FOR_LIFT || explanations?.rows.length
    ? 'There are too few followups to say what sets them apart.'
    : `Nothing sets them apart: their followups look like the whole ${baseline}’s.`;
}

function DistinctiveSentence({ set }: { set: Evidence['having'] }) {
  const row = set.explanations?.rows.find(isDistinctive);
  const nothing = useNoDistinctiveRowsText(set);
  const baseline = useBaseline();
  if (!row) return <>{nothing}</>;
  return (
    <>
      {(row.relativeLift ?? 0) >= NOTABLE_LIFT ? 'What sets them apart is that' : 'Little sets them apart:'}{' '}
      {percent(row.share)} of their followups are <Description features={idsOf(row.features)} />, against{' '}
      {percent(row.networkShare)} in the whole {baseline}.
    </>
  );
}

/** The chance test has its own window, so its counts can exceed the followups that a limit on the delay leaves. */
const delayRemark = ({ withinSeconds }: Scope) =>
  withinSeconds === undefined ? '' : ' This test ignores the limit on the delay.';

/** A reader would take the surplus over chance for the number persuaded, which is often several times larger. */
const surplusRemark = ({ chanceTest: test, having: { credit } }: Evidence) =>
  test?.verdict === 'BEYOND_CHANCE' && credit.count.estimate > 2 * test.surplus
    ? ' They brought more than the difference, because their own effect also lifts the figure for chance.'
    : '';

/** States whether the data makes a case for hiring an influencer, what they are worth, and why. */
export function Conclusion({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const dataset = useDataset();
  const { cautions, user } = evidence;
  const inactive = isInactive(evidence, dataset);
  const isTested = verdictOf(evidence) !== 'RECORDED';
  return (
    <Callout
      headline={headlineOf(evidence, dataset)}
      isFavourable={hasCase(evidence) && !hasFewFollowups(evidence) && !inactive}
      isWarning={cautions.length > 0}
    >
      {cautions.map((caution) => (
        <p key={caution}>{CAUTION_WORDS[caution].sentence}</p>
      ))}
      {inactive && user.lastActive && dataset.busyUntil && (
        <p>
          They last acted on {day(user.lastActive)}, {yearsBetween(user.lastActive, dataset.busyUntil)} before
          the data ends.
        </p>
      )}
      <Worth route={route} evidence={evidence} />
      <p>
        {timingSentence(evidence)}
        {surplusRemark(evidence)}
        {isTested && delayRemark(route.scope)}
      </p>
      <p>
        <DistinctiveSentence set={evidence.having} />
      </p>
      {isTested && <CoarseTimes route={route} />}
    </Callout>
  );
}

/** States what an influencer brought within one row, and how their followers were timed there. */
export function RowEvidence({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const unit = unitOf(useDataset());
  const { chanceTest: test, credit } = evidence.having;
  return (
    <>
      {hasCredit(credit) && (
        <p>
          Here they brought <EstimateText estimate={amountOf(credit)} unit={unit} />.{' '}
          <CautionBadges cautions={evidence.cautions} />
        </p>
      )}
      {verdictOf(evidence) !== 'RECORDED' && test && test.pValue !== null && (
        <p class="muted">
          Here their followers repeated their actions {timingFigures(test)}.{delayRemark(route.scope)} A row
          gets no verdict, as it was picked for being large.
        </p>
      )}
    </>
  );
}
