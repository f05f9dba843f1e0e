import { followedSince } from '../cascades/follow-graph';
import { type Network, userKeyCount } from '../cascades/network';
import type { Block } from '../cascades/projection';
import { inPeriod, type Scope } from '../cascades/scope';
import { forEachEventBy } from '../cascades/user-events';
import { alsoRequiring, lazyMaskOf } from '../features/feature-filter';
import type { Conjunction } from '../features/feature-index';
import { sum } from '../model/numbers';
import { firstPlace } from '../model/ordering';
import type { Micros } from '../model/tables';
import { leadOf, type TimingCounts, TimingSums } from './chance-test';
import { addExactly } from './exact-sums';

/** A tested set is the followups of one influencer that have all of some features. */
export interface TestedSet {
  user: number;
  features: Conjunction;
}

/** The neighbours are the people who performed an action within the window around the influencer. */
interface Neighbours {
  action: number;
  followersBefore: number[];
  followersAfter: number[];
  /** These are the `followersAfter` who name the influencer in `via`. */
  namedAfter: number[];
  othersBefore: number;
  othersAfter: number;
}

// This scratch array sums each follower's contribution to one chance test, by user key. It is zero between tests.
let leads = new Float64Array(0);

/** Makes the chance test for a few sets. It reads only the windows around their influencers' events. */
export function testSets(
  network: Network,
  scope: Scope,
  window: Micros,
  sets: readonly TestedSet[],
): TimingCounts[] {
  const neighboursOf = new Map(sets.map(({ user }) => [user, new Array<Neighbours>()]));
  // Without follows nobody has a follower, so there is nothing to look for.
  const users = network.follows.followee.length > 0 ? [...neighboursOf.keys()] : [];
  forEachEventBy(network, users, (place, block, event, action) => {
    if (!inPeriod(scope, block.time[event])) return;
    const neighbours = findNeighbours(network, block, event, action, window);
    if (neighbours.followersBefore.length + neighbours.followersAfter.length > 0)
      neighboursOf.get(users[place])?.push(neighbours);
  });
  if (users.length > 0 && leads.length < userKeyCount(network))
    leads = new Float64Array(userKeyCount(network));

  return sets.map(({ user, features }) => {
    const filter = alsoRequiring(scope, features);
    const actions = neighboursOf.get(user) ?? [];
    const followerCount = sum(
      actions.map((near) => near.followersBefore.length + near.followersAfter.length),
    );
    const isAction = lazyMaskOf(network.features, 'action', filter, actions.length);
    const isCounted = lazyMaskOf(network.features, 'user', filter, followerCount);
    return testActions(
      actions.filter(({ action }) => isAction(action)),
      isCounted,
    );
  });
}

function testActions(actions: Neighbours[], isCounted: (follower: number) => boolean): TimingCounts {
  const sums = new TimingSums(1);
  const counted = actions.map((near) => {
    const [before, after] = [near.followersBefore.filter(isCounted), near.followersAfter.filter(isCounted)];
    const stratum = {
      followersAfter: after.length,
      followersBefore: before.length,
      othersAfter: near.othersAfter,
      othersBefore: near.othersBefore,
      namedAfter: near.namedAfter.filter(isCounted).length,
    };
    sums.add(0, stratum);
    for (const follower of before) leads[follower] += leadOf(stratum, false);
    for (const follower of after) leads[follower] += leadOf(stratum, true);
    return before.concat(after);
  });
  const squares = new Float64Array(2);
  for (const followers of counted) {
    for (const follower of followers) {
      addExactly(squares, 0, leads[follower] * leads[follower]);
      leads[follower] = 0;
    }
  }
  return TimingSums.totalAt([sums], 0, squares[0] + squares[1]);
}

function findNeighbours({ follows }: Network, block: Block, event: number, action: number, window: Micros) {
  const { eventStart, firstAction, user, time, via } = block;
  const now = time[event];
  const from = firstPlace(eventStart[action - firstAction], event, (other) => now - time[other] <= window);
  const to = firstPlace(event, eventStart[action - firstAction + 1], (other) => time[other] - now > window);
  const near: Neighbours = {
    action,
    followersBefore: [],
    followersAfter: [],
    namedAfter: [],
    othersBefore: 0,
    othersAfter: 0,
  };
  for (let other = from; other < to; other++) {
    if (time[other] === now) continue;
    const isAfter = time[other] > now;
    if (followedSince(follows, user[other], user[event]) > now - window) {
      if (isAfter) near.othersAfter++;
      else near.othersBefore++;
      continue;
    }
    (isAfter ? near.followersAfter : near.followersBefore).push(user[other]);
    if (isAfter && via?.[other] === user[event]) near.namedAfter.push(user[other]);
  }
  return near;
}
