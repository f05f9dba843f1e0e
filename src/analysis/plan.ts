import { leftAfter } from '../campaign/choose-picks';
import { type Basis, expectedOf, type Forecast } from '../campaign/forecast';
import type { Pick as PlannedPick, PlanLimit } from '../campaign/plan';
import type { Scope } from '../cascades/scope';
import { badInput, checkRange } from '../model/errors';
import { formatValue } from '../model/numbers';
import { sumOfValues } from '../model/value-sums';
import { type CandidateRequest, Candidates } from './candidates';
import { type Cost, findCosts } from './costs';
import type { DatasetView } from './dataset-view';
import { FollowupSet } from './followup-set';
import { asForecast, everyonesForecast } from './forecast';
import { findKeptAndExcluded, type Ids, MOST_SEEDS } from './groups';
import { candidatesIn } from './influencers';

export interface PlanRequest extends Omit<CandidateRequest, 'orderBy'> {
  budget?: number | null;
  count?: number | null;
  costs?: readonly Cost[] | null;
  spendAll?: boolean;
  keep?: Ids;
  exclude?: Ids;
}

export interface Pick extends Omit<PlannedPick, 'user'> {
  set: FollowupSet;
  /**
   * This is the highest fee at which the person pays off, given the other picks. It is null unless `basis` is VALUE.
   */
  highestFee: number | null;
}

export interface Plan {
  basis: Basis;
  cost: number;
  /** This is the money left in the budget, or null if no budget was given. */
  unspent: number | null;
  limitedBy: PlanLimit;
  forecast: Forecast;
  picks: Pick[];
}

function checkNoRepeats(name: string, ids?: Ids): void {
  const seen = new Set<string>();
  const repeated = ids?.find((id) => seen.size === seen.add(id).size);
  if (repeated !== undefined) throw badInput(`"${repeated}" is in "${name}" more than once.`);
}

/** Checks a request, and turns its ids into keys. Without costs everyone costs 1. */
async function findTerms(view: DatasetView, request: PlanRequest) {
  const { snapshot } = view;
  const budget = request.budget ?? Infinity;
  if (!(budget >= 0)) throw badInput(`"budget" must be at least 0, not ${budget}.`);
  const count = checkRange('count', request.count ?? MOST_SEEDS, 1, MOST_SEEDS);
  for (const name of ['keep', 'exclude'] as const) checkNoRepeats(name, request[name]);
  const { keep: kept, exclude } = findKeptAndExcluded(view, request, count);
  const costs = request.costs ? await findCosts(snapshot, request.costs) : null;
  const keep = kept.map((user) => {
    const cost = costs ? costs.get(user) : 1;
    if (cost === undefined) throw badInput(`"${snapshot.user.ids[user]}" is in "keep", but has no cost.`);
    return { user, cost };
  });
  if (leftAfter(budget, keep) < 0) {
    const [asked, given] = [sumOfValues(keep.map(({ cost }) => cost)), budget].map((sum) => formatValue(sum));
    throw badInput(`The users in "keep" cost ${asked}, which is over the budget of ${given}.`);
  }
  return { budget, count, keep, costs, barred: new Set([...kept, ...exclude]) };
}

/**
 * Makes a campaign plan. `basis` says whether to maximise value, credit or followups. By default the
 * candidates' forecasts decide that.
 */
export async function planOf(
  view: DatasetView,
  request: PlanRequest,
  scope: Scope,
  basis?: Basis,
): Promise<Plan> {
  const { budget, count, keep, costs, barred } = await findTerms(view, request);
  const candidates = await Candidates.find(view, {
    where: request.where,
    windowSeconds: request.windowSeconds,
  });
  const { window } = candidates;
  const [{ order }, { question, all }] = await Promise.all([
    candidatesIn(view, scope, candidates),
    everyonesForecast(view, scope, window),
  ]);
  const users = Uint32Array.from(
    await view.scheduler.filter(order, (user) => !barred.has(user) && (!costs || costs.has(user))),
  );
  const hasCredit = (user: number) => expectedOf(all, user, 'CREDIT') > 0;
  if (keep.some(({ user }) => hasCredit(user)) || users.some(hasCredit))
    basis ??= view.snapshot.settings.hasValues ? 'VALUE' : 'CREDIT';
  basis ??= 'FOLLOWUPS';

  const terms = {
    basis,
    keep,
    candidates: { users, costs: Float64Array.from(users, (user) => costs?.get(user) ?? 1) },
    budget,
    count,
    mustPay: basis === 'VALUE' && costs !== null && !request.spendAll,
  };
  const plan = await view.scheduler.inWorker(
    'makePlan',
    view.snapshot.network,
    { ...question, ...terms },
    all,
  );
  return {
    ...plan,
    unspent: budget === Infinity ? null : leftAfter(budget, plan.picks),
    forecast: asForecast(view, plan.forecast),
    picks: plan.picks.map(({ user, ...pick }) => ({
      ...pick,
      set: FollowupSet.ofInfluencer(view, user, scope, { window }),
      highestFee: plan.basis === 'VALUE' ? Math.max(0, pick.onlyAdds) : null,
    })),
  };
}

export interface ListRequest extends Omit<CandidateRequest, 'orderBy'> {
  ids: readonly string[];
  costs?: readonly Cost[] | null;
}

export interface ListCheck {
  listed: Plan;
  planned: Plan;
}

/** Forecasts a given list of people, and makes a plan for the same fees or, without fees, for as many people. */
export async function checkList(view: DatasetView, request: ListRequest, scope: Scope): Promise<ListCheck> {
  const { ids, costs, where, windowSeconds } = request;
  if (ids.length === 0 || ids.length > MOST_SEEDS)
    throw badInput(`The list must name from 1 to ${MOST_SEEDS} users, not ${ids.length}.`);
  checkNoRepeats('ids', ids);
  const [listedUsers, fees] = [
    findKeptAndExcluded(view, { keep: ids }, ids.length).keep,
    costs && (await findCosts(view.snapshot, costs)),
  ];
  const unpriced = listedUsers.findIndex((user) => fees && !fees.has(user));
  if (unpriced >= 0)
    throw badInput(`"${ids[unpriced]}" has no cost. Give one for everyone on the list, or give no costs.`);

  const budget = fees && sumOfValues(listedUsers.map((user) => fees.get(user) ?? 0));
  // Both plans must maximise the same figure (value, credit or followups), so it is chosen from all candidates. Chosen
  // from the listed people alone, it would fall back to followups whenever none of them has credit.
  const { basis } = await planOf(view, { count: 1, windowSeconds }, scope);
  const [listed, planned] = await Promise.all([
    planOf(view, { keep: ids, count: ids.length, costs, windowSeconds }, scope, basis),
    planOf(view, { budget, count: fees ? null : ids.length, costs, where, windowSeconds }, scope, basis),
  ]);
  return { listed, planned };
}
