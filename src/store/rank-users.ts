import { byRank, placeInRanking, stepsOfMostFirst } from '../cascades/most-first';
import { haveSameStart } from '../runtime/shared-memory';
import { finishInTurns, inSpans, ITEMS_PER_STEP } from '../runtime/turns';
import type { Catalog } from './catalog';
import { withKeys, withoutPlaces } from './edit-order';

interface CountedUsers {
  user: Catalog;
  followups: Uint32Array;
}

// If more than this many users have a new followup count, sorting all users again is as fast as moving each to a new
// rank.
const MOST_MOVED = ITEMS_PER_STEP;

/**
 * Returns the users who have followups, most first. Given an earlier version of the same import, it moves only the
 * users whose counts differ. The others keep their order, because a change never alters an id.
 */
export async function rankUsers(
  { user, followups }: CountedUsers,
  earlier?: CountedUsers & { ranked: Uint32Array },
): Promise<Uint32Array> {
  const moved = earlier && (await differingKeys(earlier.followups, followups));
  if (!earlier || !moved) return finishInTurns(stepsOfMostFirst(followups, user.place));

  const before = { order: earlier.ranked, followups: earlier.followups };
  const left = moved
    .filter((key) => key < before.followups.length && before.followups[key] > 0)
    .map((key) => placeInRanking(before, earlier.user.place, key));
  const compare = byRank(followups, user.place);
  const entered = moved.filter((key) => followups[key] > 0).sort(compare);
  return withKeys(await withoutPlaces(earlier.ranked, left), entered, compare);
}

/**
 * Returns the keys whose counts differ, or null if there are too many. A key that `before` lacks had a count of zero.
 */
async function differingKeys(before: Uint32Array, after: Uint32Array): Promise<number[] | null> {
  const keys: number[] = [];
  await inSpans(after.length, (from, to) => {
    if (keys.length > MOST_MOVED || haveSameStart(before.subarray(from), after.subarray(from, to))) return;
    for (let key = from; key < to; key++)
      if (after[key] !== (key < before.length ? before[key] : 0)) keys.push(key);
  });
  return keys.length > MOST_MOVED ? null : keys;
}
