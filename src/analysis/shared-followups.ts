import { holds } from '../model/ordering';
import type { SelectedFollowups } from './selection';

/** A lookup holds one set's followups and followers, sorted for binary search. */
export interface FollowupLookup {
  userKeys: number;
  pairs: Float64Array;
  followers: Uint32Array;
}

export function indexFollowups(
  { action, follower, audience }: SelectedFollowups,
  userKeys: number,
): FollowupLookup {
  const pairs = new Float64Array(action.length).map((_, at) => action[at] * userKeys + follower[at]);
  return { userKeys, pairs: pairs.sort(), followers: audience.toSorted() };
}

export function countShared({ action, follower, audience }: SelectedFollowups, other: FollowupLookup) {
  return {
    followupCount: action.reduce(
      (sum, key, at) => sum + +holds(other.pairs, key * other.userKeys + follower[at]),
      0,
    ),
    followerCount: audience.reduce((sum, key) => sum + +holds(other.followers, key), 0),
  };
}
