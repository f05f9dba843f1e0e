import type { RenderableProps } from 'preact';
import { type Estimate, formatAmount, formatEstimate, roughly } from '../../model/estimates';
import { type Dataset, useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { CoarseTimes } from '../evidence/coarse-times';
import { Link } from '../routing/navigation';
import type { CampaignRoute } from '../routing/route';
import { idsOf } from '../text/names';
import { exactDuration } from '../text/times';
import { withLeftOut } from './choices';
import { CautionNotes, hasCaution, namesOf, people } from './people';
import { type Curve, gainOf, pickedUsers, picksOf, type Plan } from './plan-query';

type Basis = Plan['basis'];

export const gainName = (basis: Basis, { currency }: Dataset): string =>
  ({
    VALUE: currency ? 'extra sales' : 'extra value',
    CREDIT: 'extra followups',
    FOLLOWUPS: 'direct followups',
  })[basis];

export const unitOf = (basis: Basis, { currency }: Dataset) => (basis === 'VALUE' ? currency : null);

/** Writes a gain such as "about 9,200 USD (6,100 to 13,000) in extra sales". */
export const gainInWords = (gain: Estimate, basis: Basis, dataset: Dataset): string =>
  gain.estimate === 0
    ? `no ${gainName(basis, dataset)} that the data can show`
    : basis !== 'VALUE' && gain.high < 1
      ? `fewer than one ${gainName(basis, dataset).slice(0, -1)}`
      : `${formatEstimate(gain, unitOf(basis, dataset))} ${basis === 'VALUE' ? 'in ' : ''}${gainName(basis, dataset)}`;

const shouldBring = (plan: Plan, dataset: Dataset) =>
  `should ${plan.basis === 'FOLLOWUPS' ? 'see' : 'bring'} ${gainInWords(gainOf(plan), plan.basis, dataset)}`;

const REASONS: Record<Plan['limitedBy'], string> = {
  COUNT: 'the plan has as many people as it can hold',
  BUDGET: 'nobody else who would help fits into that',
  FEES: 'everyone else would cost more than they bring',
  CANDIDATES: 'nobody else who can be picked would add anything',
};

const WHY_NOBODY: Record<Plan['limitedBy'], string> = {
  COUNT: REASONS.COUNT,
  BUDGET: 'nobody who would help fits into the budget',
  FEES: 'everyone would cost more than they bring',
  CANDIDATES: 'nobody who can be picked is expected to bring anything',
};

/** Says what the plan's figures mean, and what the data cannot tell. */
function BasisNote({ route, basis }: { route: CampaignRoute; basis: Basis }) {
  const { currency, windowSeconds } = useDataset();
  const within = `within ${exactDuration(route.windowSeconds ?? windowSeconds)} of a post`;
  const notes: Record<Basis, string> = {
    VALUE: `This counts only what would not come anyway, ${within}.${currency ? ' Sales are not profit, so allow for your margin.' : ''}`,
    CREDIT: `An extra followup is someone who acts ${within}, and would not have otherwise. The data has no sales figures, so it cannot say whether a fee pays.`,
    FOLLOWUPS: `Nobody who can be picked has shown an effect beyond chance. Followups are followers who act ${within}, and they may come with or without it.`,
  };
  return (
    <>
      <p class="muted">{notes[basis]}</p>
      {basis === 'FOLLOWUPS' && <CoarseTimes route={route} />}
    </>
  );
}

interface ConclusionProps {
  route: CampaignRoute;
  plan: Plan;
  hasFees: boolean;
}

const recordsOf = (plan: Plan) => picksOf(plan).map(({ influencer }) => influencer);

const isSound = (plan: Plan, hasFees: boolean) =>
  plan.basis !== 'FOLLOWUPS' &&
  gainOf(plan).estimate > (plan.basis === 'VALUE' && hasFees ? plan.cost : 0) &&
  !recordsOf(plan).some(hasCaution);

export function PlanConclusion({ route, plan, hasFees, children }: RenderableProps<ConclusionProps>) {
  const dataset = useDataset();
  const { basis, cost, unspent, limitedBy } = plan;
  const users = pickedUsers(plan);
  const money = (amount: number) => formatAmount(amount, dataset.currency);
  if (users.length === 0 && basis === 'FOLLOWUPS' && limitedBy === 'CANDIDATES')
    return (
      <Callout headline="The data cannot say who is worth paying." isFavourable={false}>
        <p>
          Nobody who can be picked has a past to forecast from. Try a wider audience, fewer filters or a
          shorter test window.
        </p>
        {children}
      </Callout>
    );
  if (users.length === 0)
    return (
      <Callout headline={`Pay nobody: ${WHY_NOBODY[limitedBy]}.`} isFavourable={false}>
        {children}
      </Callout>
    );
  const doubtful = recordsOf(plan)
    .filter(hasCaution)
    .map(({ user }) => user);
  const outlay = people(users.length) + (hasFees ? ` for ${money(cost)}` : '');
  const posts = `${users.length === 1 ? 'One post' : 'With one post each, together they'} ${shouldBring(plan, dataset)}.`;
  const isBlind = basis === 'FOLLOWUPS';
  return (
    <Callout
      headline={
        isBlind
          ? 'The data cannot say who is worth paying.'
          : `${hasFees ? 'Hire' : 'Start with'} ${outlay}. ${posts}`
      }
      isFavourable={isSound(plan, hasFees)}
    >
      <p>
        {isBlind
          ? `By followups alone, the plan has ${outlay}: `
          : users.length === 1
            ? 'That is '
            : 'They are '}
        {namesOf(users, 6)}. {isBlind && `${posts} `}
        {basis === 'VALUE' &&
          hasFees &&
          gainOf(plan).estimate < cost &&
          'That would not earn back the fees. '}
        {!!unspent && `That leaves ${money(unspent)} unspent, because ${REASONS[limitedBy]}. `}
        {hasFees &&
          unspent === null &&
          `With no budget, it stops here because ${limitedBy === 'BUDGET' ? REASONS.FEES : REASONS[limitedBy]}.`}
      </p>
      <CautionNotes records={recordsOf(plan)} />
      {doubtful.length > 0 && (
        <p class="control">
          <Link to={idsOf(doubtful).reduce(withLeftOut, route)}>Plan without them</Link>
        </p>
      )}
      {children}
      <BasisNote route={route} basis={basis} />
    </Callout>
  );
}

export function ListConclusion({
  route,
  plan,
  planned,
  hasFees,
  children,
}: RenderableProps<ConclusionProps & { planned: Plan }>) {
  const dataset = useDataset();
  const outlay = (one: Plan) =>
    people(picksOf(one).length) + (hasFees ? ` for ${formatAmount(one.cost, dataset.currency)}` : '');
  const overpriced = picksOf(plan).filter(
    ({ cost, highestFee }) => hasFees && highestFee !== null && cost > highestFee,
  );
  const list = `This list has ${outlay(plan)}, and ${shouldBring(plan, dataset)}.`;
  const isBlind = plan.basis === 'FOLLOWUPS';
  return (
    <Callout
      headline={isBlind ? 'The data cannot say what this list is worth.' : list}
      isFavourable={isSound(plan, hasFees) && overpriced.length === 0}
    >
      <p>
        {isBlind && `${list} `}
        {overpriced.length > 0 &&
          `${namesOf(
            overpriced.map(({ influencer }) => influencer.user),
            4,
          )} would cost more than they add. `}
        With the same {hasFees ? 'money' : 'number of people'}, a plan would pick{' '}
        {picksOf(planned).length === 0
          ? 'nobody'
          : `${outlay(planned)}, who ${shouldBring(planned, dataset)}`}
        .
      </p>
      <CautionNotes records={recordsOf(plan)} />
      {children}
      <BasisNote route={route} basis={plan.basis} />
    </Callout>
  );
}

export function curveSentence({ basis, points, present, ceiling }: Curve, dataset: Dataset): string {
  const money = (amount: number) => formatAmount(amount, dataset.currency);
  if (ceiling <= present.budget) return `Beyond ${money(ceiling)}, a larger budget would buy nothing more.`;
  const top = points.find(({ budget }) => budget >= ceiling) ?? points[points.length - 1];
  const more = formatAmount(roughly(top.estimate - present.estimate), unitOf(basis, dataset));
  if (top.estimate <= present.estimate)
    return `Even a budget of ${money(top.budget)} would buy nothing more.`;
  return (
    `Another ${money(top.budget - present.budget)} would add about ${more} ${basis === 'VALUE' ? 'in ' : ''}${gainName(basis, dataset)}.` +
    (top.budget >= ceiling ? ' Beyond that, more money buys nothing.' : '')
  );
}
