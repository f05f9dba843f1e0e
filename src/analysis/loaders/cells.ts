import DataLoader from 'dataloader';
import { cellBytes, type FollowupCells } from '../../cascades/cells';
import { stepsToFindEvents } from '../../cascades/user-events';
import type { RequestWork } from '../work/request-work';

// Above this many followups at once, reading the projection in memory is faster than querying the store.
const MOST_FOLLOWUPS_BY_QUERY = 250_000;

/** Loads influencers' followups by user key, with one query for all that a request asks for together. */
export function cellsLoader({ shared, snapshot, network, signal, cache, scheduler, memory }: RequestWork) {
  async function load(users: number[]): Promise<FollowupCells[]> {
    const followups = users.reduce((sum, user) => sum + snapshot.followups[user], 0);
    memory.reserve(followups * cellBytes(snapshot.settings.hasValues));
    const isFew = !network.eventsByUser && (users.length === 1 || followups <= MOST_FOLLOWUPS_BY_QUERY);
    const stored = isFew ? await shared.store.cells(snapshot, users, signal) : null;
    return (
      stored ??
      scheduler.bySize(stepsToFindEvents(network, users) + followups, 'cellsOfInfluencers', network, users)
    );
  }
  return new DataLoader((users: readonly number[]) =>
    cache.eachPerVersion(users, (user) => `cells:${user}`, load),
  );
}
