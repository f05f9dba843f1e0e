import { type Scope, scopeKey } from '../cascades/scope';
import { badInput, checkRange } from '../model/errors';
import { type CandidateRequest, Candidates } from './candidates';
import type { DatasetView } from './dataset-view';
import { findKey, findUserFeatures } from './find-by-id';
import { FollowupSet } from './followup-set';
import { candidatesIn, rankingIn } from './influencers';
import { type LazyList, itemsOf } from './list';
import { groupOrigin } from './origin';

export const DEFAULT_SEEDS = 5;
export const MOST_SEEDS = 1000;

export type Ids = readonly string[] | null;

const findUsers = ({ snapshot }: DatasetView, ids?: Ids) =>
  [...new Set(ids)].map((id) => findKey(snapshot, 'user', id));

export async function groupOf(
  view: DatasetView,
  { ids, features }: { ids?: Ids; features?: Ids },
  scope: Scope,
): Promise<FollowupSet> {
  if (!ids === !features) throw badInput('Give a group either "ids" or "features", and not both.');
  if ((ids ?? features)?.length === 0) throw badInput(`"${ids ? 'ids' : 'features'}" must not be empty.`);
  if (!features) return new FollowupSet(view, groupOrigin(Uint32Array.from(findUsers(view, ids))), scope);

  const { network, user } = view.snapshot;
  const wanted = await findUserFeatures(view, features, "pick a group's members");
  const members = await view.scheduler.bySize(user.order.length, 'usersWith', network, user.order, wanted);
  return new FollowupSet(view, groupOrigin(members, wanted), scope);
}

export interface SeedRequest extends Omit<CandidateRequest, 'orderBy'> {
  count: number;
  keep?: Ids;
  exclude?: Ids;
}

/** Looks up the users in a request's `keep` and `exclude` lists, and throws if the lists cannot both be obeyed. */
export function findKeptAndExcluded(
  view: DatasetView,
  request: { keep?: Ids; exclude?: Ids },
  count: number,
) {
  const [keep, exclude] = [findUsers(view, request.keep), findUsers(view, request.exclude)];
  const excluded = new Set(exclude);
  const both = keep.find((user) => excluded.has(user));
  if (both !== undefined)
    throw badInput(`"${view.snapshot.user.ids[both]}" is in both "keep" and "exclude".`);
  if (keep.length > count)
    throw badInput(`"keep" has ${keep.length} users, which is more than "count" (${count}).`);
  return { keep, exclude };
}

export async function seedsOf(view: DatasetView, request: SeedRequest, scope: Scope): Promise<FollowupSet> {
  const count = checkRange('count', request.count, 1, MOST_SEEDS);
  const { keep, exclude } = findKeptAndExcluded(view, request, count);
  const candidates = await Candidates.find(view, {
    where: request.where,
    windowSeconds: request.windowSeconds,
  });
  const seeds = await view.cache.perVersion(
    `seeds:${scopeKey(scope)}/${count}/${keep.join()}/${exclude.join()}${candidates.key}`,
    async () =>
      view.scheduler.inWorker(
        'pickSeeds',
        view.snapshot.network,
        scope,
        await candidatesIn(view, scope, candidates),
        {
          count,
          keep,
          exclude,
        },
      ),
  );
  return new FollowupSet(view, { ...groupOrigin(Uint32Array.from(seeds)), window: candidates.window }, scope);
}

export interface Member {
  influencer: FollowupSet;
  /** Counts the member's followups that no earlier member has, and their followups that no other member has. */
  contribution(): Promise<{ newFollowupCount: number; onlyFollowupCount: number }>;
}

export async function membersOf({ view, origin, scope, key }: FollowupSet): Promise<LazyList<Member>> {
  const { network } = view.snapshot;
  let { members } = origin;
  if (origin.features) {
    const { order } = await rankingIn(view, scope);
    members = await view.scheduler.bySize(order.length, 'usersWith', network, order, origin.features);
  }
  const at = (place: number): Member => ({
    influencer: FollowupSet.ofInfluencer(view, members[place], scope, { window: origin.window }),
    async contribution() {
      const counts = await view.cache.perVersion(`${key}/members`, () =>
        view.scheduler.inWorker('countByMember', network, members, scope),
      );
      return { newFollowupCount: counts.added[place], onlyFollowupCount: counts.only[place] };
    },
  });
  return { key: `${key}/members`, length: members.length, at };
}

/** Picks the seeds, and returns each with what it adds to the group, in the order picked. */
export async function listSeeds(view: DatasetView, request: SeedRequest, scope: Scope) {
  const members = await membersOf(await seedsOf(view, request, scope));
  return Promise.all(
    itemsOf(members, 0, members.length).map(async (member) => ({
      set: member.influencer,
      contribution: await member.contribution(),
    })),
  );
}
