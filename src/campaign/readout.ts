import { type Network, placesInList, userKeyCount } from '../cascades/network';
import { type Cascade, cascadeOf, type Projection } from '../cascades/projection';
import type { Scope } from '../cascades/scope';
import { maskOf } from '../features/feature-filter';
import type { Estimate } from '../model/estimates';
import { firstPlace } from '../model/ordering';
import { FEWEST_COMPARED, type Obstacle, type Outcome, SMALL_EFFECT } from '../model/readout-words';
import { ALWAYS, type Micros } from '../model/tables';
import { sumOfValues } from '../model/value-sums';
import { findBaseline, FOLLOWER, OTHER, OUTSIDER, SEED } from './baseline';
import { expectFollowers } from './follower-share';

/** Nine tenths of a normal distribution lie within this many standard deviations of its mean. */
const Z = 1.645;

/** A campaign's timeline is cut into this many equal steps, which for a week is one step every six hours. */
export const TIMELINE_STEPS = 28;

export interface Campaign {
  action: number;
  seeds: number[];
  /** The window runs from just after `start`, which is the first seed's event, up to and including `end`. */
  start: Micros;
  end: Micros;
}

/** Returns the time at which each seed performed the action, or null for a seed who never did. */
export function timesOfSeeds(projection: Projection, action: number, seeds: number[]): (Micros | null)[] {
  const timeOfSeed = new Map<number, Micros | null>(seeds.map((seed) => [seed, null]));
  const cascade = cascadeOf(projection, action);
  for (let event = cascade?.from ?? 0; cascade && event < cascade.to; event++) {
    const { user, time } = cascade.block;
    if (timeOfSeed.has(user[event])) timeOfSeed.set(user[event], time[event]);
  }
  return [...timeOfSeed.values()];
}

/** Returns, for each user, since when they have followed any seed, or Infinity if they follow none. */
function followingSince(network: Network, isSeed: Uint32Array): Float64Array {
  const { start, followee, since } = network.follows;
  const earliest = new Float64Array(userKeyCount(network)).fill(Infinity);
  for (let user = 0; user + 1 < start.length; user++) {
    for (let follow = start[user]; follow < start[user + 1]; follow++)
      if (isSeed[followee[follow]]) earliest[user] = Math.min(earliest[user], since?.[follow] ?? ALWAYS);
  }
  return earliest;
}

/**
 * Labels each user as a seed, follower, other or outsider as of one time, for use in all actions of the baseline. If
 * each follow counted only from its date, a growing audience would have a small share of the older actions, and its
 * growth would pass for the campaign's effect.
 */
function rolesAt(time: Micros, since: Float64Array, isSeed: Uint32Array, isCounted: Uint8Array) {
  return isCounted.map((counted, user) => {
    if (isSeed[user]) return SEED;
    return !counted ? OUTSIDER : since[user] <= time ? FOLLOWER : OTHER;
  });
}

/**
 * Estimates the value of the events that a campaign caused, as their number times the mean of `values`. Nobody knows
 * which events the campaign caused, so the range also allows for how much the values differ.
 */
function valueOfExtra(extra: Estimate, values: number[]): Estimate {
  if (values.length === 0) return { estimate: 0, low: 0, high: 0 };
  const mean = sumOfValues(values) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length;
  const sure = Math.min(Math.abs(extra.estimate), values.length);
  const doubt = Z * Math.sqrt(variance * sure * (1 - sure / values.length));
  const estimate = extra.estimate * mean;
  const [less, more] = [extra.low * mean, extra.high * mean].sort((a, b) => a - b);
  return {
    estimate,
    low: estimate - Math.hypot(estimate - less, doubt),
    high: estimate + Math.hypot(more - estimate, doubt),
  };
}

/**
 * Counts who acted during a campaign, and estimates how many of the seeds' followers would not have acted without it.
 */
export function readOut(network: Network, campaign: Campaign, scope: Scope) {
  const { action, seeds, start, end } = campaign;
  const { block, from, to } = cascadeOf(network.projection, action) as Cascade;
  const isSeed = placesInList(network, seeds);
  const isCounted = maskOf(network.features, 'user', scope);
  const since = followingSince(network, isSeed);

  const [followers, others]: number[][] = [[], []];
  let recordedCount = 0;
  for (let event = from; event < to && block.time[event] <= end; event++) {
    const user = block.user[event];
    if (block.time[event] <= start || !isCounted[user]) continue;
    if (block.via && isSeed[block.via[event]]) recordedCount++;
    if (!isSeed[user]) (since[user] <= block.time[event] ? followers : others).push(event);
  }

  const roles = rolesAt(end, since, isSeed, isCounted);
  const launch = { action, roles, start, end, age: start - block.time[from] };
  const { comparedCount, pooled, narrowing } = findBaseline(network, launch, scope);
  const obstacle = findObstacle(network, roles, comparedCount, pooled.others);

  const timeline = Array.from({ length: TIMELINE_STEPS + 1 }, (_, step) => {
    const time = end - Math.round((end - start) * (1 - step / TIMELINE_STEPS));
    const soFar = (events: number[]) => firstPlace(0, events.length, (at) => block.time[events[at]] > time);
    const expectedCount = obstacle ? null : (soFar(others) * pooled.followers) / pooled.others;
    return { time, followerCount: soFar(followers), otherCount: soFar(others), expectedCount };
  });
  const counts = { followerCount: followers.length, otherCount: others.length, comparedCount, recordedCount };
  if (obstacle) return { ...counts, timeline, obstacle, estimates: null };

  const expectedCount = expectFollowers(pooled, others.length);
  const extraCount = {
    estimate: followers.length - expectedCount.estimate,
    low: followers.length - expectedCount.high,
    high: followers.length - expectedCount.low,
  };
  const values = (followers.length > 0 ? followers : others).map((event) => block.value?.[event] ?? 0);
  const followerShare = pooled.followers / (pooled.followers + pooled.others);
  const baseline = { actionCount: pooled.actionCount, followerShare, ...narrowing };
  const estimates = { expectedCount, extraCount, extraValue: valueOfExtra(extraCount, values), baseline };
  return { ...counts, timeline, obstacle, estimates };
}

function findObstacle(
  network: Network,
  roles: Uint8Array,
  comparedCount: number,
  otherCount: number,
): Obstacle | null {
  if (network.follows.followee.length === 0) return 'NO_FOLLOWS';
  if (!roles.includes(FOLLOWER)) return 'NO_FOLLOWERS';
  if (comparedCount < FEWEST_COMPARED) return 'FEW_ACTIONS';
  return otherCount === 0 ? 'NO_OTHERS' : null;
}

interface Effect {
  otherCount: number;
  expectedCount: Estimate | null;
  extraCount: Estimate | null;
  returnOnCost: Estimate | null;
}

/**
 * Judges a campaign. It has FAILED only if even the highest estimate is below its cost or, without one, a tiny effect.
 */
export function outcomeOf({ otherCount, expectedCount, extraCount, returnOnCost }: Effect): Outcome {
  if (!extraCount || !expectedCount) return 'UNCLEAR';
  if (extraCount.low > 0) return 'WORKED';
  const isSmall = returnOnCost
    ? returnOnCost.high < 1
    : extraCount.high <= SMALL_EFFECT * (otherCount + expectedCount.estimate);
  return isSmall ? 'FAILED' : 'UNCLEAR';
}
