import type { Ranking } from '../cascades/most-first';
import { EVERYTHING, isEverything, type Scope, scopeKey } from '../cascades/scope';
import { sum } from '../model/numbers';
import type { Distribution } from '../statistics/distribution';
import { type CandidateRequest, Candidates } from './candidates';
import type { DatasetView } from './dataset-view';
import { FollowupSet } from './followup-set';
import { type LazyList, mapList } from './list';
import { rankInScope } from './loaders/everyone';
import { searchUsers } from './search';
import { type DatasetTotals, totalsOf } from './totals';

const STEPS_TO_LOOK_UP = 10;

export function rankingIn(view: DatasetView, scope: Scope): Promise<Ranking> {
  const { ranked, followups } = view.snapshot;
  if (isEverything(scope)) return Promise.resolve({ order: ranked, followups });
  return view.cache.perVersionPinned(`ranking:${scopeKey(scope)}`, () => rankInScope(view, scope));
}

/** Returns the ranking inside a scope, cut to the candidates and put in their order. */
export const candidatesIn = (view: DatasetView, scope: Scope, candidates: Candidates): Promise<Ranking> =>
  candidates.among(view, rankingIn(view, scope), `ranking:${scopeKey(scope)}`, scope);

/** Lists the influencers inside a scope. `search` keeps only influencers whose id or name contains that text. */
export async function influencersIn(
  view: DatasetView,
  scope: Scope,
  request: CandidateRequest & { search?: string | null } = {},
): Promise<LazyList<FollowupSet>> {
  const candidates = await Candidates.find(view, request);
  const { order, followups } = await candidatesIn(view, scope, candidates);
  const users = await searchUsers(
    view,
    `influencers:${scopeKey(scope)}${candidates.key}`,
    order,
    request.search,
  );
  const { window } = candidates;
  return mapList(users, (user) =>
    FollowupSet.ofInfluencer(view, user, scope, { followupCount: followups[user], window }),
  );
}

export function distributionOf(view: DatasetView, scope = EVERYTHING): Promise<Distribution> {
  return view.cache.perVersion(`distribution:${scopeKey(scope)}`, async () => {
    const { followups } = await rankingIn(view, scope);
    return view.scheduler.inWorker('distribution', followups);
  });
}

export async function influenceTotalsIn(
  view: DatasetView,
  scope: Scope,
): Promise<Pick<DatasetTotals, 'followupCount' | 'influencerCount'>> {
  if (isEverything(scope)) return totalsOf(view.snapshot);
  const { points } = await distributionOf(view, scope);
  return {
    followupCount: sum(points.map((point) => point.followupCount * point.influencerCount)),
    influencerCount: sum(points.map((point) => point.influencerCount)),
  };
}

/** Counts the followups and the followers that two influencers share, inside the first influencer's scope. */
export function overlapOf(
  set: FollowupSet,
  user: number,
): Promise<{ followupCount: number; followerCount: number }> {
  const { cache, scheduler, snapshot } = set.view;
  const other = FollowupSet.ofInfluencer(set.view, user, set.scope);
  const lookUp = async () => {
    const theirs = await other.selection();
    const steps = STEPS_TO_LOOK_UP * theirs.cell.length;
    // This index of followups is no larger than `theirs`, which already counts towards the request's memory limit.
    return scheduler.bySize(steps, 'indexFollowups', theirs, snapshot.user.ids.length);
  };
  return cache.perVersion(`${set.key}/overlap:${user}`, async () => {
    const [ours, theirs] = await Promise.all([
      set.selection(),
      cache.perRequest(`${other.key}/lookup`, lookUp),
    ]);
    return scheduler.bySize(STEPS_TO_LOOK_UP * ours.cell.length, 'countShared', ours, theirs);
  });
}
