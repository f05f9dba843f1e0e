import { ratio } from '../model/numbers';
import { isRecorded, pValueOf, type TimingCounts, verdictOf } from '../statistics/chance-test';
import { qValueOfUser, testOfUser } from '../statistics/test-everyone';
import { creditOfGroup, creditOfSets } from './credit';
import type { FollowupSet } from './followup-set';
import { everyonesDirectCounts, everyonesTests } from './loaders/everyone';
import { STEPS_TO_ORDER } from './set-lists';

// This file holds the steps that several measures share. The measures themselves are in measures.ts.

/**
 * A batch holds at least one set. Its sets have the same view, scope and window, and are either all whole
 * influencers or all something else: groups, or parts such as the rows of a table.
 */
export type Batch = readonly FollowupSet[];

/** A computation takes several sets of followups, and returns one value for each set. */
export type Computation<Value> = (sets: Batch) => Promise<Value[]>;

export const perSet =
  <Value>(compute: (set: FollowupSet) => Value | Promise<Value>): Computation<Value> =>
  (sets) =>
    Promise.all(sets.map(async (set) => compute(set)));

export const derived =
  <From, To>(compute: Computation<From>, convert: (value: From) => To): Computation<To> =>
  async (sets) =>
    (await compute(sets)).map(convert);

export const userOf = (set: FollowupSet): number => set.origin.members[0];

const areInfluencers = (sets: Batch) => sets[0].wholeInfluencer !== null;

/** Several influencers are cheaper to measure in one pass than by loading each one's followups. */
export const areManyInfluencers = (sets: Batch): boolean => sets.length > 1 && areInfluencers(sets);

function oncePerBatch<Value>(compute: Computation<Value>): Computation<Value> {
  const known = new WeakMap<Batch, Promise<Value[]>>();
  return (sets) => {
    const values = known.get(sets) ?? compute(sets);
    known.set(sets, values);
    return values;
  };
}

const summaries = oncePerBatch((sets) => {
  const [{ view, scope }] = sets;
  return view.scheduler.inWorker('summarizeInfluencers', view.network, scope, sets.map(userOf));
});

export const counted =
  (name: 'actionCount' | 'followerCount'): Computation<number> =>
  async (sets) =>
    areManyInfluencers(sets)
      ? (await summaries(sets)).map((summary) => summary[name])
      : Promise.all(sets.map((set) => set.count(name)));

const chainSummaryOf = (set: FollowupSet) =>
  set.perVersion('chains', async ({ cell }) => {
    const { hops, delay, value } = await set.cells();
    const steps = STEPS_TO_ORDER * cell.length;
    return set.view.scheduler.bySize(steps, 'summarizeChains', { hops, delay, value }, cell);
  });

export const chainSummaries = (sets: Batch) =>
  areManyInfluencers(sets) ? summaries(sets) : Promise.all(sets.map(chainSummaryOf));

export const followupValues = async (sets: Batch): Promise<(number | null)[]> =>
  sets[0].view.snapshot.settings.hasValues
    ? (await chainSummaries(sets)).map(({ value }) => value)
    : sets.map(() => null);

/** Rankings ask for a page of influencers at a time, so influencers' counts come from one pass over everyone. */
export async function directCounts(sets: Batch): Promise<number[]> {
  if (!areInfluencers(sets)) return (await chainSummaries(sets)).map(({ directCount }) => directCount);
  const { directCount } = await everyonesDirectCounts(sets[0].view, sets[0].scope);
  return sets.map((set) => directCount[userOf(set)]);
}

export async function recordedCounts(sets: Batch): Promise<number[]> {
  const [{ view, scope }] = sets;
  if (!view.network.projection.some((block) => block.via)) return sets.map(() => 0);
  if (areInfluencers(sets)) {
    const { recordedCount } = await everyonesDirectCounts(view, scope);
    return sets.map((set) => recordedCount[userOf(set)]);
  }
  const countIn = (set: FollowupSet) =>
    set.perVersion('recorded', ({ action, follower }) =>
      view.scheduler.inWorker('countRecorded', view.network, { action, follower }, set.origin.members),
    );
  return (await Promise.all(sets.map(countIn))).map(({ count }) => count);
}

export const shareOf = async (set: FollowupSet, outer: FollowupSet): Promise<number> =>
  ratio(...(await Promise.all([set.count('followupCount'), outer.count('followupCount')])));

const countInNetwork = async ({ view, scope, features }: FollowupSet) =>
  (await view.networkCounts.load({ scope, features })).count;

export const networkShareOf = async (set: FollowupSet, outer: FollowupSet): Promise<number> =>
  ratio(...(await Promise.all([countInNetwork(set), countInNetwork(outer)])));

/** Compares a set's share of an outer set with the share that the same features have in the whole network. */
export async function liftOf(set: FollowupSet, outer: FollowupSet): Promise<number | null> {
  if ((await outer.count('followupCount')) === 0) return null;
  if (set === outer) return 1;
  const [share, networkShare] = await Promise.all([shareOf(set, outer), networkShareOf(set, outer)]);
  return networkShare === 0 ? null : share / networkShare;
}

export const timingCounts = oncePerBatch<TimingCounts>(async (sets) => {
  const [{ view, scope, window }] = sets;
  if (areManyInfluencers(sets)) {
    const tests = await everyonesTests(view, scope, window);
    return sets.map((set) => testOfUser(tests, userOf(set)));
  }
  const load = (set: FollowupSet) =>
    view.timing.load({ scope, window, user: userOf(set), features: set.features });
  return Promise.all(sets.map(load));
});

/**
 * A q-value adjusts a p-value for all users' tests. Testing all users is slow, so it is
 * skipped if no set has a p-value.
 */
export async function qValues(sets: Batch): Promise<(number | null)[]> {
  const hasTest = areInfluencers(sets) && (await timingCounts(sets)).some((test) => pValueOf(test) !== null);
  const tests = hasTest ? await everyonesTests(sets[0].view, sets[0].scope, sets[0].window) : null;
  return sets.map((set) => tests && qValueOfUser(tests, userOf(set)));
}

export async function verdicts(sets: Batch) {
  if (!areInfluencers(sets)) return sets.map(() => null);
  const [direct, recorded] = await Promise.all([directCounts(sets), recordedCounts(sets)]);
  const needsTest = direct.some((count, at) => !isRecorded(count, recorded[at]));
  const adjusted = needsTest ? await qValues(sets) : [];
  return direct.map((count, at) => verdictOf(count, recorded[at], adjusted[at] ?? null));
}

export const credits = async (sets: Batch) =>
  sets[0].origin.kind === 'group'
    ? Promise.all(sets.map(creditOfGroup))
    : creditOfSets(sets, await timingCounts(sets));
