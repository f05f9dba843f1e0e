import { measureAll } from '../analysis/measures';
import type { ListCheck, Plan } from '../analysis/plan';
import { labelVerdict } from '../analysis/wording';
import type { Basis, Forecast } from '../campaign/forecast';
import type { PlanLimit } from '../campaign/plan';
import { formatDuration } from '../model/durations';
import { type Estimate, formatAmount, formatEstimate, roughly } from '../model/estimates';
import { formatValue, withCommas } from '../model/numbers';
import { inColumns } from '../model/text-columns';
import { identityOf, measuresAsJson } from './influencer-json';

// This file writes the results of `proxi plan` as text and as JSON.

interface Terms {
  currency?: string;
  /** This is false if the user gave no fees. Each person then costs 1, which must not be printed as money. */
  hasFees: boolean;
}

const measurePicks = ({ picks }: Plan) =>
  measureAll(
    picks.map(({ set }) => set),
    ['verdict', 'cautions', 'forecast'],
  );

export async function planJson(plan: Plan) {
  const measured = await measurePicks(plan);
  const picks = plan.picks.map(({ set, ...pick }, at) => ({
    ...identityOf(set),
    ...pick,
    ...measuresAsJson(measured[at]),
  }));
  return { ...plan, picks };
}

const estimateBy = (basis: Basis, { directCount, credit }: Forecast): Estimate =>
  basis === 'FOLLOWUPS' ? directCount : (basis === 'VALUE' && credit.value) || credit.count;

const people = (count: number) => (count === 1 ? '1 person' : `${withCommas(count)} people`);

function describeOutlay({ picks, cost }: Plan, { currency, hasFees }: Terms): string {
  return people(picks.length) + (hasFees ? ` for ${formatValue(cost, currency)}` : '');
}

function describeGain({ basis, forecast }: Plan, { currency }: Terms): string {
  const { directCount, credit } = forecast;
  if (basis === 'FOLLOWUPS') return `${formatEstimate(directCount)} direct followups`;
  if (credit.count.estimate === 0) return 'nothing that the data can credit to them';
  const worth = credit.value ? `, worth ${formatEstimate(credit.value, currency)}` : '';
  return `${formatEstimate(credit.count)} extra followups${worth}`;
}

const NO_CREDIT =
  'No candidate has any credit, so this goes by followups, which may come with or without them. It cannot say what anyone is worth.';

export const describeNoHistory = (windowSeconds: number): string =>
  `Nothing can be forecast, because no event inside the scope has a full window of ${formatDuration(windowSeconds)} after it. Try a shorter --window or a wider scope.`;

const NO_FEES =
  'No fees were given, so everyone costs 1 and the budget counts people. Give fees with --costs.';

const REASONS: Record<PlanLimit, string> = {
  COUNT: 'the plan has as many people as it may',
  BUDGET: 'nobody else who is worth picking fits into what is left',
  FEES: 'everyone else would cost more than they add (--spend-all picks them anyway)',
  CANDIDATES: 'no other candidate is expected to add anything',
};

const UNITS: Record<Basis, string> = { VALUE: 'value', CREDIT: 'credit', FOLLOWUPS: 'followups' };

async function tableOf(plan: Plan, { hasFees }: Terms): Promise<string[]> {
  const measured = await measurePicks(plan);
  const rough = (amount: number) => formatAmount(roughly(amount));
  const columns: [string, (pick: Plan['picks'][number], at: number) => string, boolean?][] = [
    ['Id', ({ set }) => identityOf(set).id],
    ['Name', ({ set }) => identityOf(set).name ?? '', plan.picks.some(({ set }) => identityOf(set).name)],
    ['Timing', (_, at) => labelVerdict(measured[at])],
    ['Fee', ({ cost }) => formatValue(cost), hasFees],
    [
      `Their ${UNITS[plan.basis]} alone`,
      (_, at) => formatEstimate(estimateBy(plan.basis, measured[at].forecast)),
    ],
    ['Overlap', ({ overlap }) => `${Math.round(100 * overlap)}%`],
    [
      plan.basis === 'VALUE' ? 'Highest fee' : 'Adds',
      ({ highestFee, onlyAdds }) => rough(highestFee ?? onlyAdds),
    ],
  ];
  const shown = columns.filter(([, , isShown = true]) => isShown);
  const header = shown.map(([title]) => title);
  const rows = plan.picks.map((pick, at) => shown.map(([, cellOf]) => cellOf(pick, at)));
  return inColumns([header, ...rows], header.indexOf('Timing') + 1);
}

export async function planText(plan: Plan, terms: Terms): Promise<string[]> {
  const { basis, picks, unspent, limitedBy } = plan;
  const notes = !terms.hasFees && unspent !== null ? [NO_FEES] : [];
  if (picks.length === 0) return [`Pay nobody: ${REASONS[limitedBy].replace(/ else| other/, '')}.`, ...notes];
  const isLeft = terms.hasFees && unspent !== null && unspent > 0;
  return [
    `Pick ${describeOutlay(plan, terms)}. One action each should bring ${describeGain(plan, terms)}.`,
    ...(basis === 'FOLLOWUPS' ? [NO_CREDIT] : []),
    ...notes,
    ...(isLeft
      ? [`${formatValue(unspent, terms.currency)} stays unspent, because ${REASONS[limitedBy]}.`]
      : []),
    '',
    ...(await tableOf(plan, terms)),
  ];
}

export async function listCheckText({ listed, planned }: ListCheck, terms: Terms): Promise<string[]> {
  const instead = `With the same ${terms.hasFees ? 'money' : 'number of people'}, a plan would pick`;
  const alternative =
    planned.picks.length === 0
      ? [`${instead} nobody.`]
      : [
          `${instead} ${describeOutlay(planned, terms)}, who should bring ${describeGain(planned, terms)}.`,
          '',
          ...(await tableOf(planned, terms)),
        ];
  return [
    `The list has ${describeOutlay(listed, terms)}. One action each should bring ${describeGain(listed, terms)}.`,
    ...(listed.basis === 'FOLLOWUPS' ? [NO_CREDIT] : []),
    '',
    ...(await tableOf(listed, terms)),
    '',
    ...alternative,
  ];
}
