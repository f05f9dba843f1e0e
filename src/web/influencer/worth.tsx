import type { ComponentChildren } from 'preact';
import { type Estimate, formatEstimate, roughly, roundEstimate } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { amountOf, eventNoun, hasCredit, unitOf } from '../evidence/credit';
import { Link } from '../routing/navigation';
import type { InfluencerRoute } from '../routing/route';
import { pluralize, withUnit } from '../text/numbers';
import { exactDuration } from '../text/times';
import { EstimateText, RangeBar } from '../ui/estimate';
import type { Evidence } from './queries';
import './worth.css';

/** Says why no figure can be given for a further post, or returns undefined if one can. */
function whyNoForecast({ cautions, forecast }: Evidence): string | undefined {
  if (cautions.length > 0) return 'Their past numbers are in doubt.';
  return forecast.pastActionCount === 0 ? 'No post of theirs here is old enough to go by.' : undefined;
}

/** The highest fee that pays is the value that one more post should bring. */
export function highestFeeOf(evidence: Evidence): Estimate | undefined {
  const { value } = evidence.forecast.credit;
  return value && value.estimate > 0 && hasCredit(evidence.having.credit) && !whyNoForecast(evidence)
    ? value
    : undefined;
}

interface CardProps {
  name: string;
  /** A card without an estimate shows `otherwise` in its place. */
  estimate?: Estimate;
  unit?: string | null;
  otherwise?: string;
  isDoubtful?: boolean;
  children: ComponentChildren;
}

const Card = ({ name, estimate, unit, otherwise, isDoubtful, children }: CardProps) => (
  <div>
    <dt>{name}</dt>
    <dd class={estimate && !isDoubtful ? 'worth-value' : 'worth-value muted'}>
      {estimate ? <EstimateText {...{ estimate, unit }} stacked /> : otherwise}
    </dd>
    {estimate && roundEstimate(estimate).low !== roundEstimate(estimate).high && (
      <dd>
        <RangeBar {...{ estimate, isDoubtful }} max={1.1 * estimate.high} />
      </dd>
    )}
    <dd class="note">{children}</dd>
  </div>
);

function Brought({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const dataset = useDataset();
  const { credit } = evidence.having;
  const [amount, unit, noun] = [amountOf(credit), unitOf(dataset), eventNoun(dataset)];
  const isDoubtful = evidence.cautions.length > 0;
  return (
    <Card
      name={isDoubtful ? 'Brought, on paper' : 'Brought so far'}
      estimate={amount}
      {...{ unit, isDoubtful }}
    >
      {credit.value ? `That is ${formatEstimate(credit.count)}` : 'Out'} of the{' '}
      {pluralize(evidence.directCount, noun)} that came directly after them.{' '}
      <Link
        class="control"
        to={{ ...route, tab: 'credit' }}
        onClick={() => document.querySelector('.sections')?.scrollIntoView()}
      >
        See each {noun}
      </Link>
    </Card>
  );
}

/** Shows what an influencer brought, what one more post should bring, and the highest fee that pays. */
export function Worth({ route, evidence }: { route: InfluencerRoute; evidence: Evidence }) {
  const dataset = useDataset();
  const { forecast } = evidence;
  const obstacle = whyNoForecast(evidence);
  const fee = highestFeeOf(evidence);
  const window = exactDuration(route.windowSeconds ?? dataset.windowSeconds);
  const { credit } = evidence.having;
  if (!hasCredit(credit)) {
    const { high } = amountOf(credit);
    return (
      <p>
        Nothing shows that they brought anyone
        {high > 0 && `, though the data cannot rule out up to ${withUnit(roughly(high), unitOf(dataset))}`}.
        So there is no forecast for one more post, and no fee to advise.
      </p>
    );
  }
  const whyNoFee =
    dataset.value === null ? 'The data has no prices to weigh a fee against.' : 'The data supports no fee.';
  return (
    <dl class="worth">
      <Brought route={route} evidence={evidence} />
      <Card
        name="One more post should bring"
        estimate={obstacle ? undefined : forecast.credit.count}
        unit={`${eventNoun(dataset)}s`}
        otherwise="No forecast"
      >
        {obstacle ??
          `Within ${window}, going by their ${pluralize(forecast.pastActionCount, 'past post')}. Recent ones count more.`}
      </Card>
      <Card name="Highest fee that pays" estimate={fee} unit={dataset.currency} otherwise="No figure">
        {fee
          ? 'This is the value of what the post should bring. Multiply it by your margin to allow for your costs.'
          : whyNoFee}
      </Card>
    </dl>
  );
}
