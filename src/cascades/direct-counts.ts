import { NOBODY } from '../model/tables';
import { type Network, placesInList, ScopeFilter, userKeyCount } from './network';
import { cascadeOf, forEachCascade } from './projection';
import type { Scope } from './scope';

/** These arrays count each user's followups at one hop, and how many of those name the user in `via`. */
export interface DirectCounts {
  directCount: Uint32Array;
  recordedCount: Uint32Array;
}

export function countDirectFollowups(network: Network, scope: Scope): DirectCounts {
  const filter = new ScopeFilter(network, scope);
  const directCount = new Uint32Array(userKeyCount(network));
  const recordedCount = new Uint32Array(directCount.length);
  for (const block of network.projection) {
    const { user, time, via, arcStart, arcs } = block;
    forEachCascade(block, (action, from, to) => {
      for (let source = from; filter.actions[action] && source < to; source++) {
        for (let arc = arcStart[source]; arc < arcStart[source + 1]; arc++) {
          const event = arcs[arc];
          if (time[event] - time[source] > scope.within || !filter.has(block, event)) continue;
          directCount[user[source]]++;
          if (via && via[event] === user[source]) recordedCount[user[source]]++;
        }
      }
    });
  }
  return { directCount, recordedCount };
}

/** Counts the followups that name one of the members in `via`. It is fastest if the followups are grouped by action. */
export function countRecorded(
  network: Network,
  { action, follower }: Record<'action' | 'follower', Uint32Array>,
  members: Uint32Array,
): { count: number } {
  const isMember = placesInList(network, members);
  const inRunEndingAt = new Uint32Array(isMember.length);
  let count = 0;
  for (let first = 0, end = 0; first < action.length; first = end) {
    while (end < action.length && action[end] === action[first]) end++;
    const cascade = cascadeOf(network.projection, action[first]);
    if (!cascade?.block.via) continue;
    const { user, via } = cascade.block;
    for (let at = first; at < end; at++) inRunEndingAt[follower[at]] = end;
    for (let event = cascade.from; event < cascade.to; event++) {
      if (inRunEndingAt[user[event]] === end && via[event] !== NOBODY && isMember[via[event]]) count++;
    }
  }
  return { count };
}
