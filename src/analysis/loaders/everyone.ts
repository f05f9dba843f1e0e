import { userKeyCount } from '../../cascades/network';
import type { Ranking } from '../../cascades/ranking';
import { type Scope, scopeKey } from '../../cascades/scope';
import { alsoRequiring } from '../../features/feature-filter';
import type { Conjunction } from '../../features/feature-index';
import type { Micros } from '../../model/tables';
import { bytesForTimings } from '../../statistics/test-everyone';
import type { RequestWork } from '../work/request-work';
import { spreadPass } from '../work/spread-pass';

// These functions make passes over the whole network, and cache the results, which many rows of an answer read.

// A worker gets through this many events and propagations in about a tenth of a second.
const COUNTED_PER_TASK = 3_000_000;
const TESTED_PER_TASK = 500_000;

export async function rankInScope(work: RequestWork, scope: Scope): Promise<Ranking> {
  const { scheduler, snapshot } = work;
  const counted = await spreadPass(work, {
    partSize: COUNTED_PER_TASK,
    bytes: Uint32Array.BYTES_PER_ELEMENT * userKeyCount(snapshot.network),
    addPart: (sums, part) => scheduler.inWorker('addFollowups', sums, part, scope),
  });
  return scheduler.inWorker('rankCounted', counted, snapshot.user.place);
}

export const everyonesTests = (work: RequestWork, scope: Scope, window: Micros) => {
  const { cache, scheduler, snapshot } = work;
  // The chance test ignores the limits on hops and delay, so scopes that differ only in those limits share a result.
  const tested = { ...scope, maxHops: Infinity, within: Infinity };
  return cache.perVersionPinned(`tests:${scopeKey(tested)}:${window}`, async () => {
    // The chance test compares followers with other people, so a dataset without follows can skip the pass.
    const timings =
      snapshot.follows.followee.length === 0
        ? []
        : await spreadPass(work, {
            partSize: TESTED_PER_TASK,
            bytes: bytesForTimings(snapshot.network),
            addPart: (sums, part) => scheduler.inWorker('addTimings', sums, part, scope, window),
          });
    return scheduler.inWorker('testEveryone', snapshot.network, timings);
  });
};

export const everyonesDirectCounts = ({ cache, scheduler, snapshot }: RequestWork, scope: Scope) =>
  cache.perVersionPinned(`direct:${scopeKey(scope)}`, () =>
    scheduler.inWorker('countDirectFollowups', snapshot.network, scope),
  );

export function everyonesFollowups(work: RequestWork, scope: Scope, features: Conjunction) {
  const { cache, memory, scheduler, snapshot } = work;
  const narrowed = alsoRequiring(scope, features);
  const key = `cube:${scopeKey(narrowed)}`;
  const build = () => scheduler.inWorker('cubeOfNetwork', snapshot.network, narrowed);
  // Every batch of a long job needs the followup counts of the whole scope, so those are pinned in the cache. Counts
  // narrowed to some features are not pinned, because there can be very many of them.
  const find = () =>
    features.length === 0 ? cache.perVersionPinned(key, build) : cache.perVersion(key, build);
  return cache.perRequest(key, async () => memory.holdNetwork(await find()));
}

export const everyonesActivity = ({ cache, scheduler, snapshot }: RequestWork, before: Micros = Infinity) =>
  cache.perVersionPinned(`activity:${before}`, () =>
    scheduler.inWorker('activityOfEveryone', snapshot.network, before),
  );
