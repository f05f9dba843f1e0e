import { followedSince } from '../cascades/follow-graph';
import type { Network } from '../cascades/network';
import type { Block } from '../cascades/projection';
import { inPeriod, type Scope } from '../cascades/scope';
import { forEachEventBy } from '../cascades/user-events';
import { alsoRequiring, lazyMaskOf } from '../features/feature-filter';
import type { Conjunction } from '../features/feature-index';
import { sum } from '../model/numbers';
import { firstPlace } from '../model/ordering';
import type { Micros } from '../model/tables';
import { type TimingCounts, TimingSums } from './chance-test';

/** An influencer, narrowed to some features. */
export interface TestedSet {
  user: number;
  features: Conjunction;
}

/** The people who acted near one event of an influencer's, and what each is to it. */
interface Neighbours {
  action: number;
  users: Uint32Array;
  roles: Uint8Array;
}

const [COUNTS, IS_AFTER, FOLLOWS] = [1, 2, 4];

/** The chance test's counts for a few sets. It reads only the windows around their influencers' events. */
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
    const neighbours =
      inPeriod(scope, block.time[event]) && findNeighbours(network, block, event, action, window);
    if (neighbours) neighboursOf.get(users[place])?.push(neighbours);
  });

  const sums = new TimingSums(new ArrayBuffer(TimingSums.bytesFor(sets.length)));
  return sets.map(({ user, features }, slot) => {
    const filter = alsoRequiring(scope, features);
    const windows = neighboursOf.get(user) ?? [];
    const isAction = lazyMaskOf(network.features, 'action', filter, windows.length);
    const isUser = lazyMaskOf(
      network.features,
      'user',
      filter,
      sum(windows.map(({ users }) => users.length)),
    );
    for (const { action, users, roles } of windows) {
      if (!isAction(action)) continue;
      let [near, nearAfter, followers, followersAfter] = [0, 0, 0, 0];
      for (let at = 0; at < users.length; at++) {
        if (roles[at] === 0 || !isUser(users[at])) continue;
        const isAfter = roles[at] & IS_AFTER ? 1 : 0;
        near++;
        nearAfter += isAfter;
        if ((roles[at] & FOLLOWS) === 0) continue;
        followers++;
        followersAfter += isAfter;
      }
      sums.addAction(slot, near, nearAfter, followers, followersAfter);
    }
    return sums.at(slot);
  });
}

/** Null if none of them is a follower, as such an action adds nothing to any test. */
function findNeighbours(
  { follows }: Network,
  block: Block,
  event: number,
  action: number,
  window: Micros,
): Neighbours | null {
  const { eventStart, firstAction, user, time } = block;
  const now = time[event];
  const from = firstPlace(eventStart[action - firstAction], event, (other) => now - time[other] <= window);
  const to = firstPlace(event, eventStart[action - firstAction + 1], (other) => time[other] - now > window);
  const roles = new Uint8Array(to - from);
  let seen = 0;
  for (let other = from; other < to; other++) {
    if (time[other] === now) continue;
    const isFollower = followedSince(follows, user[other], user[event]) <= now - window;
    seen |= roles[other - from] = COUNTS | (time[other] > now ? IS_AFTER : 0) | (isFollower ? FOLLOWS : 0);
  }
  return seen & FOLLOWS ? { action, users: user.subarray(from, to), roles } : null;
}
