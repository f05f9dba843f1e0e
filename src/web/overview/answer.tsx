import { Fragment } from 'preact';
import { formatAmount, roughly, roundEstimate } from '../../model/estimates';
import { useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { CAUTION_WORDS, CautionBadges } from '../evidence/cautions';
import { CoarseTimes } from '../evidence/coarse-times';
import { amountOf, eventNoun, hasCredit, unitOf } from '../evidence/credit';
import { Link } from '../routing/navigation';
import { isNarrowed, type OverviewRoute, toInfluencer } from '../routing/route';
import { userName } from '../text/names';
import { withUnit } from '../text/numbers';
import { RangeBar } from '../ui/estimate';
import type { Leader, Totals } from './totals-query';
import './answer.css';

interface AnswerProps {
  route: OverviewRoute;
  totals: Totals;
}

const Names = ({ route, leaders }: { route: OverviewRoute; leaders: Leader[] }) => (
  <>
    {leaders.map(({ user }, at) => (
      <Fragment key={user.id}>
        {at > 0 && (at === leaders.length - 1 ? ' and ' : ', ')}
        <Link to={toInfluencer(route, user.id)}>{userName(user)}</Link>
      </Fragment>
    ))}
  </>
);

/** Warns of the cautions against the people whom a reader would take for the best. */
function Doubts({ route, totals: { byCredit, byFollowups } }: AnswerProps) {
  const credited = byCredit.nodes.filter(({ credit }) => hasCredit(credit));
  const leaders = [...new Map([...credited, ...byFollowups.nodes].map((one) => [one.user.id, one])).values()];
  const cautions = [...new Set(leaders.flatMap((leader) => leader.cautions))];
  return (
    <>
      {cautions.map((caution) => (
        <p key={caution}>
          <CautionBadges cautions={[caution]} /> Do not trust the numbers of{' '}
          <Names route={route} leaders={leaders.filter((leader) => leader.cautions.includes(caution))} />.{' '}
          {CAUTION_WORDS[caution].sentence}
        </p>
      ))}
    </>
  );
}

function Leaders({ route, totals: { byCredit, byFollowups } }: AnswerProps) {
  const credited = byCredit.nodes.filter(({ credit }) => hasCredit(credit));
  const trusted = credited.filter(({ cautions }) => cautions.length === 0);
  const early = byFollowups.nodes.filter(
    ({ credit, cautions }) => !hasCredit(credit) && cautions.length === 0,
  );
  if (trusted.length + early.length === 0) return null;
  return (
    <p>
      {trusted.length > 0 && (
        <>
          <Names route={route} leaders={trusted} /> brought the most
          {trusted.length < credited.length && ' among those with no caution'}.{' '}
        </>
      )}
      {early.length > 0 && (
        <>
          More people came after <Names route={route} leaders={early} /> than after anyone else, but nothing
          shows that they came because of them.
        </>
      )}
    </p>
  );
}

function Brought({ route, totals }: AnswerProps) {
  const dataset = useDataset();
  const { credit, eventCount } = totals.dataset;
  const [amount, unit] = [amountOf(credit), unitOf(dataset)];
  const whole = dataset.value ?? eventCount;
  const isSales = eventNoun(dataset) === 'sale';
  const rounded = roundEstimate(amount);
  const about = amount.low === amount.high ? '' : 'about ';
  // The totals of the dataset ignore the scope, so a narrowed credit is not given as a share.
  const hasShare = !isNarrowed(route.scope) && whole > 0;
  const wholeName = dataset.value === null ? 'all events' : isSales ? 'all sales' : 'the total value';
  const currency = credit.value && dataset.currency;
  const headline = hasShare
    ? `${formatAmount(roughly((100 * amount.estimate) / whole))}% of ${wholeName}: ${formatAmount(rounded.estimate)} of ${formatAmount(whole >= 1000 ? Math.round(whole) : whole, currency)}`
    : `${withUnit(rounded.estimate, unit)}${isNarrowed(route.scope) ? ' in this scope' : ''}`;
  return (
    <Callout headline={`Influencers brought ${about}${headline}.`} isFavourable>
      <figure class="brought">
        {hasShare && <RangeBar estimate={amount} max={whole} />}
        <figcaption class="note">
          {rounded.low !== rounded.high &&
            `Likely between ${formatAmount(rounded.low)} and ${formatAmount(rounded.high, currency)}. `}
          Each {isSales ? 'sale' : 'event'} counts once, and only where there is evidence.
        </figcaption>
      </figure>
      <Doubts {...{ route, totals }} />
      <Leaders {...{ route, totals }} />
      {totals.recorded.totalCount < totals.dataset.influencerCount && <CoarseTimes route={route} />}
    </Callout>
  );
}

function NobodyCredited({ route, totals }: AnswerProps) {
  const { attributes } = useDataset();
  return (
    <Callout
      headline={`Nothing in this ${isNarrowed(route.scope) ? 'scope' : 'data'} shows that any influencer brought anyone.`}
      isFavourable={false}
    >
      <p>
        People do follow up on each other here, but not clearly more often than chance would have it, so a
        high rank may just mean that someone was early. That is a lack of evidence, and no proof that
        influence is absent.
      </p>
      <p>
        The data can still tell who is early and widely followed, who is still active
        {attributes.length > 0 && ', and with which audience and on which topics'}. To learn what someone is
        worth, pay for a small trial.
      </p>
      <Doubts {...{ route, totals }} />
      <CoarseTimes route={route} />
    </Callout>
  );
}

/** Answers the overview's question: how much did influencers bring, and who brought it? */
export const Answer = (props: AnswerProps) =>
  hasCredit(props.totals.dataset.credit) ? <Brought {...props} /> : <NobodyCredited {...props} />;
