import { followedSince } from '../cascades/follow-graph';
import { type Network, userKeyCount } from '../cascades/network';
import { forEachEventBy } from '../cascades/user-events';
import type { Micros } from '../model/tables';

// A caution marks a person whose followups look like influence for some other reason.

export const CAUTIONS = ['SAME_CROWD', 'STRANGERS'] as const;

export type Caution = (typeof CAUTIONS)[number];

const LEAST_ACTIONS = 10;
const LEAST_NAMED = 10;

/**
 * Says for each of some distinct users whether at least half of their direct followups come from regulars. A regular
 * is someone who directly followed up more than half of the user's actions.
 */
export function haveSameCrowd(network: Network, users: readonly number[]): boolean[] {
  const found = users.map(() => ({ actionCount: 0, followers: new Array<number>() }));
  forEachEventBy(network, users, (place, { user, arcStart, arcs }, event) => {
    found[place].actionCount++;
    for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++)
      found[place].followers.push(user[arcs[arc]]);
  });
  return found.map(({ actionCount, followers }) => {
    if (actionCount < LEAST_ACTIONS || followers.length === 0) return false;
    const sorted = Uint32Array.from(followers).sort();
    let fromRegulars = 0;
    for (let from = 0, to = 0; from < sorted.length; from = to) {
      while (sorted[to] === sorted[from]) to++;
      if (2 * (to - from) > actionCount) fromRegulars += to - from;
    }
    return 2 * fromRegulars >= sorted.length;
  });
}

/** Lists, by ascending key, the users who are often named in `via`, and mostly by people who do not follow them. */
export function findNamedByStrangers(network: Network, before: Micros): Uint32Array {
  const [named, byFollowers] = [0, 1].map(() => new Uint32Array(userKeyCount(network)));
  for (const { user, time, via, arcStart, arcs } of network.projection) {
    for (let source = 0; via && source < user.length; source++) {
      for (let arc = arcStart[source]; arc < arcStart[source + 1]; arc++) {
        const event = arcs[arc];
        if (via[event] !== user[source] || time[event] >= before) continue;
        named[user[source]]++;
        if (followedSince(network.follows, user[event], user[source]) <= time[event])
          byFollowers[user[source]]++;
      }
    }
  }
  return named
    .map((_, user) => user)
    .filter((user) => named[user] >= LEAST_NAMED && 2 * byFollowers[user] < named[user]);
}
