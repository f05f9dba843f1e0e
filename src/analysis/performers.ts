import { placesInList, userKeyCount } from '../cascades/network';
import { cascadeOf, forEachEventOf } from '../cascades/projection';
import { eachInTurns, sortInTurns } from '../runtime/turns';
import type { DatasetView } from './dataset-view';
import { findKey } from './find-by-id';

/** Returns the actions that any of these users performed. Those that most of them share come first, then the latest. */
export async function actionsPerformedBy({ snapshot, scheduler }: DatasetView, ids: readonly string[]) {
  const users = ids.map((id) => findKey(snapshot, 'user', id));
  const marked = placesInList(snapshot.network, users);
  const tallies = new Map<number, { action: number; count: number; last: number }>();
  for (const block of snapshot.projection) {
    forEachEventOf([block], marked, ({ time }, event, action) => {
      const { count = 0, last = -Infinity } = tallies.get(action) ?? {};
      tallies.set(action, { action, count: count + 1, last: Math.max(last, time[event]) });
    });
    await scheduler.turn();
  }
  const { actionPlace } = snapshot.network;
  const sorted = await sortInTurns(
    [...tallies.values()],
    (a, b) => b.count - a.count || b.last - a.last || actionPlace[a.action] - actionPlace[b.action],
  );
  return Uint32Array.from(sorted, ({ action }) => action);
}

/** Returns the users who performed an action, with the most followed first. `among` limits them to the given ids. */
export async function performersOf(
  { snapshot, cache }: DatasetView,
  action: number,
  among?: readonly string[] | null,
) {
  const { network } = snapshot;
  const wanted = among && new Set(among.map((id) => findKey(snapshot, 'user', id)));
  const followerCounts = await cache.perVersion('follower counts', async () => {
    const counts = new Uint32Array(userKeyCount(network));
    await eachInTurns(network.follows.followee, (followee) => counts[followee]++);
    return counts;
  });
  const cascade = cascadeOf(snapshot.projection, action);
  const users = cascade ? Array.from(cascade.block.user.subarray(cascade.from, cascade.to)) : [];
  const sorted = await sortInTurns(
    users.filter((user) => !wanted || wanted.has(user)),
    (a, b) => followerCounts[b] - followerCounts[a] || network.userPlace[a] - network.userPlace[b],
  );
  return Uint32Array.from(sorted);
}
