import type { Network } from '../cascades/network';
import { EVERYTHING, type Scope, scopeKey } from '../cascades/scope';
import { stepsToFindEvents } from '../cascades/user-events';
import { alsoRequiring } from '../features/feature-filter';
import { type Estimate, estimateOf, NOTHING } from '../model/estimates';
import { holds, placeAmong } from '../model/ordering';
import type { Micros } from '../model/tables';
import { type Caution, CAUTIONS } from '../statistics/cautions';
import { isBeyondChance, type TimingCounts } from '../statistics/chance-test';
import { type Credit, type Evidence, weightsOf } from '../statistics/credit';
import { type CreditSums, type Grounds, pairOf, type WeighedGroup } from '../statistics/credit-sums';
import { qValueOfUser, tableOfTests } from '../statistics/test-everyone';
import { findWindow } from './chance';
import type { FollowupSet } from './followup-set';
import { placesWhere } from './keys';
import { everyonesDirectCounts, everyonesTests } from './loaders/everyone';
import { MOST_TESTED_APART } from './loaders/figures';
import type { RequestWork } from './work/request-work';

// These functions gather the evidence that credit and cautions need, and hand it to the rules in src/statistics.

/** A forecast may use only the actions before some time, whereas credit for the past uses all actions. */
const allBefore = (until: Micros): Scope => ({ ...EVERYTHING, until });

/** Lists the users who are beyond chance in one scope. The list is far smaller than the tests, so it stays cached. */
const beyondChanceIn = (work: RequestWork, scope: Scope, window: Micros) =>
  work.cache.perVersionPinned(`beyond chance:${scopeKey(scope)}:${window}`, async () => {
    const { users, qValue } = await everyonesTests(work, scope, window);
    return users.filter((_, at) => isBeyondChance(qValue[at]));
  });

/**
 * Lists the users who pass the chance test, either inside the scope or over all data before `before`. Only these users
 * get credit for the timing of their followers' events.
 */
const provenIn = (work: RequestWork, scope: Scope, window: Micros, before: Micros) =>
  work.cache.perVersionPinned(`proven:${scopeKey(scope)}:${window}:${before}`, async () => {
    const [inScope, overall] = await Promise.all(
      [scope, allBefore(before)].map((within) => beyondChanceIn(work, within, window)),
    );
    return Uint32Array.from(new Set([...inScope, ...overall])).sort();
  });

/**
 * Lists the users who are named in `via` mostly by non-followers, and whose timing the chance test finds to be within
 * chance. These users get the caution STRANGERS. A user with too little data for the test is not listed.
 */
const doubtedIn = (work: RequestWork, window: Micros, before: Micros = Infinity) =>
  work.cache.perVersionPinned(`doubted:${window}:${before}`, async () => {
    const { network } = work.snapshot;
    const canOccur = network.follows.followee.length > 0 && network.projection.some(({ via }) => via);
    const named = canOccur
      ? await work.scheduler.inWorker('findNamedByStrangers', network, before)
      : new Uint32Array(0);
    if (named.length === 0) return named;
    const tests = await everyonesTests(work, allBefore(before), window);
    return named.filter((user) => {
      const qValue = qValueOfUser(tests, user);
      return qValue !== null && !isBeyondChance(qValue);
    });
  });

export async function cautionsOf(sets: readonly FollowupSet[]): Promise<Caution[][]> {
  const [{ view }] = sets;
  const users = sets.map(({ origin }) => origin.members[0]);
  const [crowds, doubted] = await Promise.all([
    Promise.all(users.map((user) => view.crowds.load(user))),
    doubtedIn(view, findWindow(view.snapshot)),
  ]);
  return users.map((user, at) => {
    const applies = { SAME_CROWD: crowds[at].hasSameCrowd, STRANGERS: holds(doubted, user) };
    return CAUTIONS.filter((caution) => applies[caution]);
  });
}

export async function evidenceIn(
  work: RequestWork,
  scope: Scope,
  window: Micros,
  before: Micros = Infinity,
): Promise<Evidence> {
  const [proven, doubted] = await Promise.all([
    provenIn(work, scope, window, before),
    doubtedIn(work, window, before),
  ]);
  return { proven, doubted };
}

/**
 * Gathers the inputs for crediting followups: the chance tests, and whose timing and `via` mentions are trusted. A
 * caller that credits only some followups of the scope passes the tests of those followups as `testing`.
 */
export async function groundsIn(
  work: RequestWork,
  scope: Scope,
  window: Micros,
  testing: Promise<Grounds['tests']> = everyonesTests(work, scope, window),
): Promise<Grounds> {
  const [tests, evidence] = await Promise.all([testing, evidenceIn(work, scope, window)]);
  return { tests, evidence };
}

/** Each member of a group is weighed by a chance test of their own followups in the set. */
async function weighedGroupOf({ view, origin, scope, features, window }: FollowupSet): Promise<WeighedGroup> {
  const { members } = origin;
  const testApart = async () => {
    const users = members.toSorted();
    const tests = await Promise.all(
      Array.from(users, (user) => view.timing.load({ scope, window, user, features })),
    );
    return tableOfTests(users, (place) => tests[place]);
  };
  const isFew = members.length <= MOST_TESTED_APART;
  const tests = isFew ? testApart() : everyonesTests(view, alsoRequiring(scope, features), window);
  return { members, ...(await groundsIn(view, scope, window, tests)) };
}

export const asCredit = ({ snapshot }: RequestWork, { count, value }: CreditSums): Credit => ({
  count,
  value: snapshot.settings.hasValues ? value : null,
});

/** Returns the credit of sets that each belong to one influencer. `tests` holds each set's own chance test. */
export async function creditOfSets(sets: readonly FollowupSet[], tests: TimingCounts[]): Promise<Credit[]> {
  const [{ view, scope, window }] = sets;
  const evidence = await evidenceIn(view, scope, window);
  const sums = sets.map(({ origin: { members }, features }, at) => {
    const weights = weightsOf(evidence, members[0], tests[at]);
    return view.credits.load({ scope, window, user: members[0], features, weights });
  });
  return (await Promise.all(sums)).map((each) => asCredit(view, each));
}

export async function creditOfGroup(set: FollowupSet): Promise<Credit> {
  const { view, scope, features, window } = set;
  const add = async () =>
    view.scheduler.inWorker(
      'creditOfGroup',
      view.network,
      alsoRequiring(scope, features),
      window,
      await weighedGroupOf(set),
    );
  return asCredit(view, await view.cache.perVersion(`${set.key}/credit:${window}`, add));
}

export async function creditOfDataset(work: RequestWork, scope: Scope, window: Micros): Promise<Credit> {
  const { network, ranked } = work.snapshot;
  const add = async () => {
    const group = { members: ranked, ...(await groundsIn(work, scope, window)) };
    return work.scheduler.inWorker('creditOfGroup', network, scope, window, group);
  };
  return asCredit(work, await work.cache.perVersion(`credit:${scopeKey(scope)}:${window}`, add));
}

/** Estimates each user's credit in some network, by key, with the users shared out among the workers. */
export async function estimateEach(
  work: RequestWork,
  { network, scope, window, grounds }: { network: Network; scope: Scope; window: Micros; grounds: Grounds },
  recordedCount: Uint32Array,
) {
  // Only a user who passes the chance test or is named in `via` can have any credit.
  const mayHaveCredit = recordedCount.slice();
  for (const user of grounds.evidence.proven) mayHaveCredit[user] = 1;
  const users = placesWhere(mayHaveCredit.length, (user) => mayHaveCredit[user] > 0);
  const [count, value] = [0, 1].map(() => new Float64Array(recordedCount.length));
  const { workers } = work.shared.options;
  const estimateShare = async (worker: number) => {
    const members = users.filter((_, at) => at % workers === worker);
    const found = await work.scheduler.inWorker('estimateCredit', network, scope, window, {
      members,
      ...grounds,
    });
    members.forEach((user, at) => {
      count[user] = found.count[at];
      value[user] = found.value[at];
    });
  };
  await Promise.all(Array.from({ length: workers }, (_, worker) => estimateShare(worker)));
  return { count, value };
}

/** Returns each user's estimated credit in followups and in value, by key, to order a ranking by. */
export const everyonesCredit = (work: RequestWork, scope: Scope, window: Micros) =>
  work.cache.perVersionPinned(`estimates:${scopeKey(scope)}:${window}`, async () => {
    const [grounds, { recordedCount }] = await Promise.all([
      groundsIn(work, scope, window),
      everyonesDirectCounts(work, scope),
    ]);
    return estimateEach(work, { network: work.snapshot.network, scope, window, grounds }, recordedCount);
  });

/** A network part selects some followups by its `scope`. Its `network` keeps only the event blocks that hold them. */
export interface NetworkPart {
  key: string;
  network: Network;
  scope: Scope;
}

/**
 * Returns a function that gives each followup's weight: the fraction of it that is credited to the set's influencers.
 * If `part` is given, only the followups in that part of the network are looked up, and their weights are unchanged.
 */
export async function weigherOf(
  set: FollowupSet,
  part?: NetworkPart,
): Promise<(action: number, follower: number) => Estimate> {
  const { view, origin, features, window } = set;
  const { cache, memory, scheduler, snapshot } = view;
  const { network, scope } = part ?? { network: view.network, scope: set.scope };
  const weigh = async () => {
    const [user] = origin.members;
    const steps =
      origin.kind === 'group' ? Infinity : stepsToFindEvents(network, [user]) + snapshot.followups[user];
    const group = await weighedGroupOf(set);
    return scheduler.bySize(steps, 'weighFollowups', network, alsoRequiring(scope, features), window, group);
  };
  const key = `${set.key}/weights:${window}:${part?.key ?? ''}`;
  const weighed = await cache.perRequest(key, async () => memory.hold(await cache.perVersion(key, weigh)));
  return (action, follower) => {
    const place = placeAmong(weighed.pair, pairOf(network, action, follower));
    return place < 0 ? NOTHING : estimateOf((figure) => weighed[figure][place]);
  };
}
