import type { Network } from '../cascades/network';
import { type Cascade, slotCount } from '../cascades/projection';
import type { Scope } from '../cascades/scope';
import { lazyMaskOf } from '../features/feature-filter';
import { featuresOf } from '../features/feature-index';
import { firstPlace } from '../model/ordering';
import type { Micros } from '../model/tables';
import { pool, type Split, standardScore } from './follower-share';

// A baseline is the share of the seeds' followers among the people who act when no seed has prompted them.

export const [OTHER, FOLLOWER, SEED, OUTSIDER] = [0, 1, 2, 3];

/**
 * The baseline switches to a subset of the compared actions only if the subset has at least 10 actions, and the
 * followers' share in it differs from their share in all the compared actions by at least 3 standard errors.
 */
const [FEWEST_CLOSER_ACTIONS, LEAST_SCORE] = [10, 3];

export interface Launch {
  action: number;
  /** Each user is an OTHER, a FOLLOWER or a SEED, or an OUTSIDER if they are not in the scope's audience. */
  roles: Uint8Array;
  start: Micros;
  end: Micros;
  /** The campaign starts this long after the first event of its action. */
  age: Micros;
}

/**
 * A narrowing says how the baseline's data was limited to resemble the campaign: to actions with the same features, to
 * events at the same age of their action, or to events near the campaign in time.
 */
export interface Narrowing {
  features: number[];
  isSameAge: boolean;
  isNearInTime: boolean;
}

/**
 * A compared action is another action that feeds the baseline. Only its events before any seed took part are used, and
 * `born` is the time of its first event.
 */
interface Compared extends Cascade, Split {
  action: number;
  born: Micros;
}

interface Comparison extends Narrowing {
  actions: Compared[];
}

/** A span holds the times from `start` up to, but not including, `end`. */
type Span = Record<'start' | 'end', Micros>;

/** Keeps each action's events within a span of time, counts them, and drops the actions that are left with none. */
function keepSpan(actions: Compared[], roles: Uint8Array, spanOf: (action: Compared) => Span) {
  const kept: Compared[] = [];
  for (const compared of actions) {
    const { action, block, born } = compared;
    const { time, user } = block;
    const { start, end } = spanOf(compared);
    const from = firstPlace(compared.from, compared.to, (event) => time[event] >= start);
    const to = firstPlace(from, compared.to, (event) => time[event] >= end);
    let followers = 0;
    let others = 0;
    for (let event = from; event < to; event++) {
      const role = roles[user[event]];
      followers += +(role === FOLLOWER);
      others += +(role === OTHER);
    }
    if (followers + others > 0) kept.push({ action, block, born, from, to, followers, others });
  }
  return kept;
}

function comparedActions({ projection, features }: Network, { action, roles }: Launch, scope: Scope) {
  const isAlike = lazyMaskOf(features, 'action', scope);
  const actions: Compared[] = [];
  for (const block of projection) {
    const { eventStart, user, time, firstAction } = block;
    for (let slot = 0; slot < slotCount(block); slot++) {
      const other = firstAction + slot;
      if (other === action || !isAlike(other)) continue;
      const from = eventStart[slot];
      const last = eventStart[slot + 1];
      let to = from;
      while (to < last && roles[user[to]] !== SEED) to++;
      while (to < last && to > from && time[to - 1] === time[to]) to--;
      if (to > from)
        actions.push({ action: other, block, born: time[from], from, to, followers: 0, others: 0 });
    }
  }
  return keepSpan(actions, roles, () => ({ start: scope.from, end: scope.until }));
}

/**
 * Lists the subsets of the baseline's data that resemble the campaign in one more way: a shared feature of the action,
 * the same age of the action, or a nearer time.
 */
function narrowingsOf(comparison: Comparison, network: Network, launch: Launch): Comparison[] {
  const { actions, features, isSameAge } = comparison;
  const { roles, start, end, age } = launch;
  const lists = network.features.action;
  const actionsWith = new Map<number, Compared[]>();
  for (const feature of featuresOf(lists, launch.action)) actionsWith.set(feature, []);
  let furthest = 0;
  for (const compared of actions) {
    const { action, block, from, to } = compared;
    for (let at = lists.start[action]; at < lists.start[action + 1]; at++)
      actionsWith.get(lists.items[at])?.push(compared);
    furthest = Math.max(furthest, start - block.time[from], block.time[to - 1] - end);
  }
  const distance = Math.floor(furthest / 2);
  const atSameAge = ({ born }: Compared) => ({ start: born + age, end: born + age + (end - start) + 1 });
  const near = { start: start - distance, end: end + distance + 1 };
  return [
    ...Array.from(actionsWith, ([feature, actions]) => ({ actions, features: [...features, feature] })),
    ...(isSameAge ? [] : [{ actions: keepSpan(actions, roles, atSameAge), isSameAge: true }]),
    { actions: keepSpan(actions, roles, () => near), isNearInTime: true },
  ].map((step) => ({ ...comparison, ...step }));
}

/**
 * Finds the usual share of the seeds' followers among the people who act, from the other actions in the scope.
 * Followers may favour one kind of action, act early, or grow in number. So the data is narrowed to resemble the
 * campaign, step by step, for as long as a step changes the share by more than chance.
 */
export function findBaseline(network: Network, launch: Launch, scope: Scope) {
  const actions = comparedActions(network, launch, scope);
  let comparison: Comparison = { actions, features: [], isSameAge: false, isNearInTime: false };
  for (;;) {
    const pooled = pool(comparison.actions);
    const [closer] = narrowingsOf(comparison, network, launch)
      .filter(({ actions }) => actions.length >= FEWEST_CLOSER_ACTIONS)
      .map((narrower) => ({ narrower, score: standardScore(narrower.actions, pooled) }))
      .filter(({ score }) => score >= LEAST_SCORE)
      .sort((a, b) => b.score - a.score);
    if (!closer) {
      const { features, isSameAge, isNearInTime } = comparison;
      return { comparedCount: actions.length, pooled, narrowing: { features, isSameAge, isNearInTime } };
    }
    comparison = closer.narrower;
  }
}
