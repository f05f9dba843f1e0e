import { firstPlace } from '../model/ordering';
import { sharedIntegers } from '../runtime/shared-memory';
import { type EventsByUser, type Network, placesInList, userKeyCount } from './network';
import { type Block, eventCount, forEachEventOf } from './projection';

/**
 * Indexes the events by user. Events are stored by action, so without the index finding one user's events takes a
 * scan of them all. The index takes 4 bytes an event, so only a job that goes through very many users builds it.
 */
export function indexEventsByUser(network: Network): EventsByUser {
  const { projection } = network;
  const start = sharedIntegers(userKeyCount(network) + 1);
  for (const { user } of projection)
    for (let event = 0; event < user.length; event++) start[user[event] + 1]++;
  for (let user = 1; user < start.length; user++) start[user] += start[user - 1];
  const next = start.slice();
  const events = sharedIntegers(eventCount(projection));
  let number = 0;
  const blockStart = projection.map(({ user }) => {
    for (let event = 0; event < user.length; event++) events[next[user[event]]++] = number++;
    return number - user.length;
  });
  return { start, events, blockStart };
}

/** Estimates how many events `forEachEventBy` has to read for these users. */
export function stepsToFindEvents({ projection, eventsByUser }: Network, users: readonly number[]): number {
  if (!eventsByUser) return eventCount(projection);
  return users.reduce((sum, user) => sum + eventsByUser.start[user + 1] - eventsByUser.start[user], 0);
}

/** Visits the events of some distinct users, each user's in order of action. `place` is the user's index in `users`. */
export function forEachEventBy(
  network: Network,
  users: readonly number[],
  visit: (place: number, block: Block, event: number, action: number) => void,
): void {
  const { projection, eventsByUser } = network;
  if (!eventsByUser) {
    const places = placesInList(network, users);
    return forEachEventOf(projection, places, (block, event, action) =>
      visit(places[block.user[event]] - 1, block, event, action),
    );
  }
  const { start, events, blockStart } = eventsByUser;
  users.forEach((user, place) => {
    for (const number of events.subarray(start[user], start[user + 1])) {
      const at = firstPlace(0, blockStart.length, (other) => blockStart[other] > number) - 1;
      const { eventStart, firstAction } = projection[at];
      const event = number - blockStart[at];
      const slot = firstPlace(0, eventStart.length, (other) => eventStart[other] > event) - 1;
      visit(place, projection[at], event, firstAction + slot);
    }
  });
}
