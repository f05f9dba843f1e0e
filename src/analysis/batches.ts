import type { Scope } from '../cascades/scope';
import type { Micros } from '../model/tables';
import type { DatasetView } from './dataset-view';
import { FollowupSet } from './followup-set';

export interface BatchLimits {
  users: number;
  followups: number;
  /** This many later batches are worked on while the caller is still busy with a result. */
  ahead: number;
}

// Indexing the events by user takes about as long as scanning all events once for each of this many batches.
const BATCHES_WORTH_AN_INDEX = 5;

/**
 * Works through a list of influencers of any length, a batch at a time, and gives each batch's result in order. A
 * batch's influencers share their queries and passes, and their data is dropped when the batch is done.
 */
export async function* mapInfluencerBatches<Result>(
  view: DatasetView,
  { users, scope, window }: { users: Uint32Array; scope: Scope; window: Micros },
  limits: BatchLimits,
  work: (influencers: FollowupSet[]) => Promise<Result>,
): AsyncGenerator<Result> {
  const batches = cutIntoBatches(users, view.snapshot.followups, limits);
  const index = () => view.scheduler.inWorker('indexEventsByUser', view.network);
  const eventsByUser =
    batches.length > BATCHES_WORTH_AN_INDEX
      ? await view.cache.perVersion('events by user', index)
      : undefined;
  const started: Promise<Result>[] = [];
  const next = () => started.splice(0, 1)[0];
  for (const batch of batches) {
    const batchView = view.forBatch({ ...view.network, eventsByUser });
    const result = work(
      Array.from(batch, (user) => FollowupSet.ofInfluencer(batchView, user, scope, { window })),
    );
    // A batch's error is thrown when the caller reaches that batch. Until then Node must not report it as unhandled.
    result.catch(() => undefined);
    if (started.push(result) > limits.ahead) yield await next();
  }
  while (started.length > 0) yield await next();
}

/** A user who has more followups than a batch may hold gets a batch of their own. */
function cutIntoBatches(users: Uint32Array, followups: Uint32Array, most: BatchLimits): Uint32Array[] {
  const batches: Uint32Array[] = [];
  for (let from = 0, to = 1; from < users.length; from = to++) {
    let size = followups[users[from]];
    while (to < users.length && to - from < most.users && (size += followups[users[to]]) <= most.followups)
      to++;
    batches.push(users.subarray(from, to));
  }
  return batches;
}
