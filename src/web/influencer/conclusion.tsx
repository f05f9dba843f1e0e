import { useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { CoarseTimes } from '../evidence/coarse-times';
import { MIN_FOLLOWUPS_FOR_LIFT, isDistinctive, NOTABLE_LIFT } from '../evidence/distinctive';
import { isInactive, isSupported, verdictOf } from '../evidence/track-record';
import { timingFigures, timingSentence } from '../evidence/timing-words';
import type { InfluencerRoute } from '../routing/route';
import { Description } from '../table/sentence';
import { idsOf } from '../text/names';
import { percent } from '../text/numbers';
import { day, yearsBetween } from '../text/times';
import type { Evidence } from './queries';

const hasFewFollowups = ({ followupCount }: Evidence) => followupCount < MIN_FOLLOWUPS_FOR_LIFT;

function headlineOf(evidence: Evidence, inactive: boolean): string {
  if (isSupported(evidence) && hasFewFollowups(evidence))
    return 'Too few followups to make a case for hiring them.';
  if (isSupported(evidence)) return inactive ? 'A good record, but no longer active.' : 'Worth a trial.';
  const conclusion =
    verdictOf(evidence) === 'WITHIN_CHANCE'
      ? 'No case for hiring them in this data'
      : 'Too little data to make a case for hiring them';
  return `${conclusion}${inactive ? ', and they are no longer active' : ''}.`;
}

/** Returns a sentence that explains why a set of followups has no distinctive row to show. */
export function useNoDistinctiveRowsText({ followupCount, explanations }: Evidence['having']): string {
  if (useDataset().attributes.length === 0)
    return 'This dataset has no attributes that could set them apart.';
  return followupCount < MIN_FOLLOWUPS_FOR_LIFT || explanations?.rows.length
    ? 'There are too few followups to say what sets them apart.'
    : 'Nothing sets them apart: their followups look like the whole network’s.';
}

function DistinctiveSentence({ set }: { set: Evidence['having'] }) {
  const row = set.explanations?.rows.find(isDistinctive);
  const nothing = useNoDistinctiveRowsText(set);
  if (!row) return <>{nothing}</>;
  return (
    <>
      {(row.relativeLift ?? 0) >= NOTABLE_LIFT ? 'What sets them apart is that' : 'Little sets them apart:'}{' '}
      {percent(row.share)} of their followups are <Description features={idsOf(row.features)} />, against{' '}
      {percent(row.networkShare)} in the whole network.
    </>
  );
}

/** States whether the data makes a case for hiring an influencer, and which kind of followup sets them apart. */
export function Conclusion({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const dataset = useDataset();
  const [{ lastActive }, { lastTime }] = [evidence.user, dataset];
  const inactive = isInactive(evidence, dataset);
  return (
    <Callout
      headline={headlineOf(evidence, inactive)}
      isFavourable={isSupported(evidence) && !hasFewFollowups(evidence) && !inactive}
    >
      <p>{timingSentence(evidence)}</p>
      <p>
        <DistinctiveSentence set={evidence.having} />
      </p>
      {inactive && lastActive && lastTime && (
        <p>
          They last acted on {day(lastActive)}, {yearsBetween(lastActive, lastTime)} before the data ends.
        </p>
      )}
      {verdictOf(evidence) !== 'RECORDED' && <CoarseTimes route={route} />}
    </Callout>
  );
}

export function RowTiming({ evidence }: { evidence: Evidence }) {
  const test = evidence.having.chanceTest;
  if (verdictOf(evidence) === 'RECORDED' || !test || test.pValue === null) return null;
  return (
    <p class="muted">
      Here their followers repeated their actions {timingFigures(test)}. A row gets no verdict, as it was
      picked for being large.
    </p>
  );
}
