import { useDataset } from '../client/dataset';
import { Callout } from '../findings/callout';
import { CoarseTimes } from '../findings/coarse-times';
import { FEWEST_FOR_A_FINDING, isFinding, NOTABLE_LIFT } from '../findings/distinctive';
import { hasLeft, isSupported, verdictOf } from '../findings/standing';
import { timingFigures, timingSentence } from '../findings/timing-words';
import type { InfluencerRoute } from '../routing/route';
import { Description } from '../table/sentence';
import { idsOf } from '../text/names';
import { percent } from '../text/numbers';
import { day, yearsBetween } from '../text/times';
import type { Evidence } from './queries';

const isSlight = ({ followupCount }: Evidence) => followupCount < FEWEST_FOR_A_FINDING;

function headlineOf(evidence: Evidence, isGone: boolean): string {
  if (isSupported(evidence) && isSlight(evidence)) return 'Too few followups to make a case for hiring them.';
  if (isSupported(evidence)) return isGone ? 'A good record, but no longer active.' : 'Worth a trial.';
  const conclusion =
    verdictOf(evidence) === 'WITHIN_CHANCE'
      ? 'No case for hiring them in this data'
      : 'Too little data to make a case for hiring them';
  return `${conclusion}${isGone ? ', and they are no longer active' : ''}.`;
}

/** Returns a sentence that explains why a set of followups has no distinctive row to show. */
export function useNothingApart({ followupCount, explanations }: Evidence['having']): string {
  if (useDataset().attributes.length === 0)
    return 'This dataset has no attributes that could set them apart.';
  return followupCount < FEWEST_FOR_A_FINDING || explanations?.rows.length
    ? 'There are too few followups to say what sets them apart.'
    : 'Nothing sets them apart: their followups look like the whole network’s.';
}

function Apart({ set }: { set: Evidence['having'] }) {
  const row = set.explanations?.rows.find(isFinding);
  const nothing = useNothingApart(set);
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
export function Finding({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const dataset = useDataset();
  const [{ lastActive }, { lastTime }] = [evidence.user, dataset];
  const isGone = hasLeft(evidence, dataset);
  return (
    <Callout
      headline={headlineOf(evidence, isGone)}
      isFavourable={isSupported(evidence) && !isSlight(evidence) && !isGone}
    >
      <p>{timingSentence(evidence)}</p>
      <p>
        <Apart set={evidence.having} />
      </p>
      {isGone && lastActive && lastTime && (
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
