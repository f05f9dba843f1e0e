import type { Conjunction } from '../features/feature-index';
import { placesOf } from './cells';
import { countFollowups } from './count-followups';
import type { Network } from './network';
import type { Scope } from './scope';

/** The influencers inside a scope, most followups first, and everyone's followups there by key. */
export interface Ranking {
  order: Uint32Array;
  followups: Uint32Array;
}

/** The keys whose count is above zero: the largest count first, then in order of `place`. */
export function mostFirst(counts: Uint32Array, place: Uint32Array): Uint32Array {
  const keys: number[] = [];
  for (let key = 0; key < counts.length; key++) if (counts[key] > 0) keys.push(key);
  return Uint32Array.from(keys.sort((a, b) => counts[b] - counts[a] || place[a] - place[b]));
}

/** Give `followups` where they are known already. */
export function rankEveryone(
  network: Network,
  scope: Scope,
  followups = countFollowups(network, scope),
): Ranking {
  return { order: mostFirst(followups, network.userPlace), followups };
}

export interface Description {
  rows: Conjunction[];
  newFollowupCounts: number[];
}

/** Ranks everyone else by how much of each row's new followups they could deliver. */
export function findAlternatives(
  network: Network,
  scope: Scope,
  table: Description,
  members: Uint32Array,
): Ranking {
  const { rows, newFollowupCounts } = table;
  const totals = countFollowups(network, scope, rows);
  const matched = placesOf(network, members).map((isMember, user) => {
    let sum = 0;
    for (let row = 0; row < rows.length && !isMember; row++) {
      sum += Math.min(totals[user * rows.length + row], newFollowupCounts[row]);
    }
    return sum;
  });
  return rankEveryone(network, scope, matched);
}
