import type { Micros } from '../model/tables';
import { type Network, userKeyCount } from './network';
import type { Projection } from './projection';

/** Returns the times of the first and the last event, which are null if there are no events. */
export function periodOfEvents(projection: Projection): { first: Micros | null; last: Micros | null } {
  let [first, last] = [Infinity, -Infinity];
  for (const { eventStart, time } of projection) {
    for (let slot = 1; slot < eventStart.length; slot++) {
      if (eventStart[slot] === eventStart[slot - 1]) continue;
      first = Math.min(first, time[eventStart[slot - 1]]);
      last = Math.max(last, time[eventStart[slot] - 1]);
    }
  }
  return first > last ? { first: null, last: null } : { first, last };
}

/** These arrays give the times of each user's first and last event, or Infinity and -Infinity for a user with none. */
export interface UserActivity {
  first: Float64Array;
  last: Float64Array;
}

/** Finds when each user was first and last active, ignoring the events at or after `before`. */
export function activityOfEveryone(network: Network, before: Micros): UserActivity {
  const first = new Float64Array(userKeyCount(network)).fill(Infinity);
  const last = new Float64Array(first.length).fill(-Infinity);
  for (const { user, time } of network.projection) {
    for (let event = 0; event < user.length; event++) {
      if (time[event] >= before) continue;
      if (time[event] < first[user[event]]) first[user[event]] = time[event];
      if (time[event] > last[user[event]]) last[user[event]] = time[event];
    }
  }
  return { first, last };
}
