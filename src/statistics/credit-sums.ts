import { followedSince } from '../cascades/follow-graph';
import { type Network, userKeyCount } from '../cascades/network';
import type { Block } from '../cascades/projection';
import { inPeriod, type Scope } from '../cascades/scope';
import { forEachEventBy, stepsToFindEvents } from '../cascades/user-events';
import { conditionOn, filterOf, lazyMaskOf } from '../features/feature-filter';
import { type Estimate, estimateOf } from '../model/estimates';
import { sum } from '../model/numbers';
import { groupBy } from '../model/ordering';
import type { Micros } from '../model/tables';
import { addValue, sumOfValues, valueOfSum } from '../model/value-sums';
import { type Evidence, KINDS, NAMED, TIMED, type Weights, weightsOf } from './credit';
import { addExactly } from './exact-sums';
import { testOfUser, type TestTable } from './test-everyone';
import type { TestedSet } from './test-sets';

/**
 * These sums give the credited number of followups and their credited value, which is zero in a dataset without values.
 */
export type CreditSums = Record<'count' | 'value', Estimate>;

/** A source is an influencer's event, together with its direct followups that can have a weight. */
export interface Source {
  /** This is the influencer's place in the list that was asked for. */
  place: number;
  block: Block;
  event: number;
  action: number;
  /** The first `length` entries of these two lists hold each followup's event and its TIMED and NAMED flags. */
  length: number;
  followups: number[];
  kinds: number[];
}

/**
 * Visits each event of some distinct users, with its direct followups inside the scope that can earn credit. The lists
 * passed to `visit` are overwritten by the next call.
 */
export function forEachSource(
  network: Network,
  scope: Scope,
  window: Micros,
  users: readonly number[],
  visit: (source: Source) => void,
): void {
  const { features, follows } = network;
  const steps = stepsToFindEvents(network, users);
  const isAction = lazyMaskOf(features, 'action', scope, steps);
  const isFollower = lazyMaskOf(features, 'user', scope, steps);
  const [followups, kinds]: number[][] = [[], []];
  forEachEventBy(network, users, (place, block, event, action) => {
    const { user, time, via, arcStart, arcs } = block;
    if (arcStart[event] === arcStart[event + 1] || !isAction(action)) return;
    const isTested = inPeriod(scope, time[event]);
    const longestDelay = Math.min(scope.within, via ? Infinity : window);
    let length = 0;
    for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) {
      const later = arcs[arc];
      const delay = time[later] - time[event];
      if (delay > longestDelay) break;
      if (!inPeriod(scope, time[later]) || !isFollower(user[later])) continue;
      const isNamed = via !== null && via[later] === user[event];
      // A propagation that `via` does not explain must come from a follow, so the follow is looked
      // up only to check its date.
      const isTimed =
        isTested &&
        delay <= window &&
        ((!isNamed && !follows.since) ||
          followedSince(follows, user[later], user[event]) <= time[event] - window);
      if (!isNamed && !isTimed) continue;
      followups[length] = later;
      kinds[length++] = (isNamed ? NAMED : 0) + (isTimed ? TIMED : 0);
    }
    if (length > 0) visit({ place, block, event, action, length, followups, kinds });
  });
}

export interface WeighedSet extends TestedSet {
  weights: Weights;
}

/**
 * Sums the credit of sets that each belong to one influencer. Followups with the same TIMED and NAMED flags have the
 * same weight, so they are counted first and multiplied once.
 */
export function creditOfSets(
  network: Network,
  scope: Scope,
  window: Micros,
  sets: readonly WeighedSet[],
): CreditSums[] {
  const counts = new Uint32Array(KINDS * sets.length);
  const values = new Float64Array(2 * counts.length);
  const tallies = sets.map(({ user, features }, place) => ({
    user,
    first: KINDS * place,
    isAction: conditionOn(network.features, 'action', filterOf(features)),
    isFollower: conditionOn(network.features, 'user', filterOf(features)),
  }));
  const byUser = groupBy(tallies, ({ user }) => user);
  const talliesAt = [...byUser.values()];
  forEachSource(network, scope, window, [...byUser.keys()], (source) => {
    const { block, followups, kinds } = source;
    for (const { first, isAction, isFollower } of talliesAt[source.place]) {
      if (isAction && !isAction(source.action)) continue;
      for (let at = 0; at < source.length; at++) {
        if (isFollower && !isFollower(block.user[followups[at]])) continue;
        counts[first + kinds[at]]++;
        if (block.value) addValue(values, 2 * (first + kinds[at]), block.value[followups[at]]);
      }
    }
  });
  return sets.map(({ weights }, place) => {
    const terms = (figure: keyof Estimate, totalAt: (at: number) => number) =>
      Float64Array.from(weights, (weight, kind) => weight[figure] * totalAt(KINDS * place + kind));
    return {
      count: estimateOf((figure) => sum(terms(figure, (at) => counts[at]))),
      value: estimateOf((figure) => sumOfValues(terms(figure, (at) => valueOfSum(values, 2 * at)))),
    };
  });
}

/** The grounds are the chance tests and the evidence, which together decide the weights of everyone's followups. */
export interface Grounds {
  tests: TestTable;
  evidence: Evidence;
}

/** Returns the estimated credit of each of some distinct users, in followups and in value. */
export function estimateCredit(
  network: Network,
  scope: Scope,
  window: Micros,
  { members, tests, evidence }: WeighedGroup,
): Record<keyof CreditSums, Float64Array> {
  const sets = Array.from(members, (user) => ({
    user,
    features: [],
    weights: weightsOf(evidence, user, testOfUser(tests, user)),
  }));
  const credits = creditOfSets(network, scope, window, sets);
  return {
    count: Float64Array.from(credits, ({ count }) => count.estimate),
    value: Float64Array.from(credits, ({ value }) => value.estimate),
  };
}

// For each event of the current action, this holds the most credit that any member has for it.
// It is zero between actions.
let largest = new Float64Array(0);

type VisitWeighed = (block: Block, action: number, event: number, weight: Estimate) => void;

/** Visits each event that is credited to any member once, with the largest weight that any member has for it. */
function forEachWeighed(
  network: Network,
  scope: Scope,
  window: Micros,
  { members, tests, evidence }: WeighedGroup,
  visit: VisitWeighed,
): void {
  const weightsAt = new Array<Weights | undefined>(members.length);
  const reached: number[] = [];
  let open: Source | undefined;
  const close = ({ block, action }: Source) => {
    for (const event of reached) {
      const at = 3 * event;
      visit(block, action, event, { estimate: largest[at], low: largest[at + 1], high: largest[at + 2] });
      largest[at] = largest[at + 1] = largest[at + 2] = 0;
    }
    reached.length = 0;
  };
  // The `eventsByUser` index yields events user by user, but a group needs them action by action, so a group drops it.
  const inActionOrder = members.length > 1 ? { ...network, eventsByUser: undefined } : network;
  forEachSource(inActionOrder, scope, window, Array.from(members), (source) => {
    if (open && open.action !== source.action) close(open);
    open = source;
    if (largest.length < 3 * source.block.user.length)
      largest = new Float64Array(3 * source.block.user.length);
    const user = members[source.place];
    const weights = (weightsAt[source.place] ??= weightsOf(evidence, user, testOfUser(tests, user)));
    for (let place = 0; place < source.length; place++) {
      const { estimate, low, high } = weights[source.kinds[place]];
      if (estimate + high === 0) continue;
      const at = 3 * source.followups[place];
      if (largest[at] + largest[at + 2] === 0) reached.push(source.followups[place]);
      largest[at] = Math.max(largest[at], estimate);
      largest[at + 1] = Math.max(largest[at + 1], low);
      largest[at + 2] = Math.max(largest[at + 2], high);
    }
  });
  if (open) close(open);
}

export interface WeighedGroup extends Grounds {
  members: Uint32Array;
}

/** Sums the credit of several influencers together, in which each event counts once. */
export function creditOfGroup(
  network: Network,
  scope: Scope,
  window: Micros,
  group: WeighedGroup,
): CreditSums {
  const [counts, values] = [new Float64Array(6), new Float64Array(6)];
  const add = (sums: Float64Array, { estimate, low, high }: Estimate, amount: number) => {
    addExactly(sums, 0, estimate * amount);
    addExactly(sums, 2, low * amount);
    addExactly(sums, 4, high * amount);
  };
  forEachWeighed(network, scope, window, group, ({ value }, _action, event, weight) => {
    add(counts, weight, 1);
    if (value) add(values, weight, value[event]);
  });
  const totalOf = (sums: Float64Array): Estimate => {
    const [estimate, low, high] = [0, 2, 4].map((at) =>
      sumOfValues(Float64Array.of(sums[at] + sums[at + 1])),
    );
    return { estimate, low, high };
  };
  return { count: totalOf(counts), value: totalOf(values) };
}

/** These columns list the credited followups, sorted by `pair`, a number that `pairOf` makes of action and follower. */
export type WeighedFollowups = Record<'pair' | keyof Estimate, Float64Array>;

export const pairOf = (network: Network, action: number, follower: number): number =>
  action * userKeyCount(network) + follower;

export function weighFollowups(
  network: Network,
  scope: Scope,
  window: Micros,
  group: WeighedGroup,
): WeighedFollowups {
  const rows: (Estimate & { pair: number })[] = [];
  forEachWeighed(network, scope, window, group, (block, action, event, { estimate, low, high }) =>
    rows.push({ pair: pairOf(network, action, block.user[event]), estimate, low, high }),
  );
  rows.sort((a, b) => a.pair - b.pair);
  const column = (name: keyof WeighedFollowups) => Float64Array.from(rows, (row) => row[name]);
  return { pair: column('pair'), estimate: column('estimate'), low: column('low'), high: column('high') };
}
