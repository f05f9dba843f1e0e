import type { Conjunction } from '../features/feature-index';
import { countFollowups } from './count-followups';
import { mostFirst, type Ranking } from './most-first';
import { type Network, placesInList } from './network';
import type { Scope } from './scope';

export { mostFirst, type Ranking };

/** Ranks the influencers inside a scope. A caller that already has the followup counts passes them in. */
export function rankEveryone(
  network: Network,
  scope: Scope,
  followups = countFollowups(network, scope),
): Ranking {
  return { order: mostFirst(followups, network.userPlace), followups };
}

/** Adds the followups inside a scope to a 32-bit count for each user. The network may hold only some blocks. */
export function addFollowups(counts: SharedArrayBuffer, network: Network, scope: Scope): void {
  countFollowups(network, scope, [[]], new Uint32Array(counts));
}

/** Adds up the counts that `addFollowups` made on several threads, and ranks the users by the totals. */
export function rankCounted(counted: SharedArrayBuffer[], userPlace: Uint32Array): Ranking {
  const followups = new Uint32Array(userPlace.length);
  for (const counts of counted.map((memory) => new Uint32Array(memory)))
    for (let user = 0; user < followups.length; user++) followups[user] += counts[user];
  return { order: mostFirst(followups, userPlace), followups };
}

export interface TableProfile {
  rows: Conjunction[];
  newFollowupCounts: number[];
}

/**
 * Ranks the users outside `members` by how well they could replace them. A user scores their own followups that match
 * each row of the explanation table, capped at the number that the row newly covers for the members.
 */
export function findAlternatives(
  network: Network,
  scope: Scope,
  table: TableProfile,
  members: Uint32Array,
): Ranking {
  const { rows, newFollowupCounts } = table;
  const totals = countFollowups(network, scope, rows);
  const matched = placesInList(network, members).map((isMember, user) => {
    let sum = 0;
    for (let row = 0; row < rows.length && !isMember; row++) {
      sum += Math.min(totals[user * rows.length + row], newFollowupCounts[row]);
    }
    return sum;
  });
  return rankEveryone(network, scope, matched);
}
