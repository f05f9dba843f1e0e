import { type Network, placesInList, ScopeFilter } from '../cascades/network';
import { forEachEventOf } from '../cascades/projection';
import { inPeriod, type Scope } from '../cascades/scope';
import { ReachWalker } from '../cascades/walk';
import { medianOf } from '../model/numbers';

/** By place in the list of users. The median is NaN for a user with no followups. */
export interface InfluencerSummaries {
  actionCount: Uint32Array;
  followerCount: Uint32Array;
  medianDelaySeconds: Float64Array;
}

const walker = new ReachWalker();

/**
 * What a `FollowupSet` would say of each of very many users, from one pass that keeps 12 bytes a followup.
 * `followupCounts` are theirs inside the scope, in the same order.
 */
export function summarizeInfluencers(
  network: Network,
  scope: Scope,
  users: Uint32Array,
  followupCounts: Uint32Array,
): InfluencerSummaries {
  const filter = new ScopeFilter(network, scope);
  const places = placesInList(network, users);
  const start = new Uint32Array(users.length + 1);
  followupCounts.forEach((count, place) => (start[place + 1] = start[place] + count));
  const next = start.slice();
  const follower = new Uint32Array(start[users.length]);
  const delay = new Float64Array(follower.length);
  const actionCount = new Uint32Array(users.length);

  forEachEventOf(network.projection, places, (block, source, action) => {
    if (!filter.actions[action]) return;
    const place = places[block.user[source]] - 1;
    const first = next[place];
    for (let step = walker.walk(block, source, scope); step > 0; step--) {
      const event = walker.reached[step];
      if (!filter.has(block, event)) continue;
      follower[next[place]] = block.user[event];
      delay[next[place]++] = block.time[event] - block.time[source];
    }
    // An action from before the period counts once it is followed up inside it.
    if (next[place] > first || inPeriod(scope, block.time[source])) actionCount[place]++;
  });

  const lastSeenFor = new Int32Array(places.length).fill(-1);
  const followerCount = users.map((_, place) => {
    let count = 0;
    for (let at = start[place]; at < start[place + 1]; at++) {
      if (lastSeenFor[follower[at]] !== place) count++;
      lastSeenFor[follower[at]] = place;
    }
    return count;
  });
  const medianDelaySeconds = new Float64Array(users.length).map(
    (_, place) => (medianOf(delay.subarray(start[place], start[place + 1])) ?? NaN) / 1e6,
  );
  return { actionCount, followerCount, medianDelaySeconds };
}
