import type { FollowupCells } from '../cascades/cells';
import { inPeriod, type Scope } from '../cascades/scope';
import { filterOf, lazyMaskOf } from '../features/feature-filter';
import { type Conjunction, entityCount, type FeatureIndex } from '../features/feature-index';
import type { SetCounts } from '../model/set-counts';

/** What a set of followups consists of. Its three counts are the lengths of these lists. */
export interface SelectedFollowups {
  /** The followups: their places in the influencer's cells, their actions and their followers. */
  cell: Uint32Array;
  action: Uint32Array;
  follower: Uint32Array;
  /** The influencer's followers who have the set's user features, whichever actions they followed up. */
  audience: Uint32Array;
  /** The influencer's actions that have the set's action features, followed up or not. */
  performed: Uint32Array;
}

export const countsOf = ({ performed, audience, cell }: SelectedFollowups): SetCounts => ({
  actionCount: performed.length,
  followerCount: audience.length,
  followupCount: cell.length,
});

/** About how much work it is to go through some followups once. */
export const stepsToRead = ({ action, performed }: Pick<SelectedFollowups, 'action' | 'performed'>): number =>
  action.length + performed.length;

export function gather(column: Uint32Array, places: Uint32Array): Uint32Array {
  const gathered = new Uint32Array(places.length);
  for (let at = 0; at < places.length; at++) gathered[at] = column[places[at]];
  return gathered;
}

export function placesWhere(length: number, holds: (place: number) => boolean): Uint32Array {
  const places = new Uint32Array(length);
  let count = 0;
  for (let place = 0; place < length; place++) if (holds(place)) places[count++] = place;
  return count < length ? places.slice(0, count) : places;
}

/** How often each user or action occurs, by key. */
export function occurrences(keys: Uint32Array, keyCount: number): Uint32Array {
  const counts = new Uint32Array(keyCount);
  for (let at = 0; at < keys.length; at++) counts[keys[at]]++;
  return counts;
}

/** The keys that occur, each once, in no set order. */
export function distinctKeys(keys: Uint32Array, keyCount: number): Uint32Array {
  const seen = new Uint8Array(keyCount);
  const found = new Uint32Array(Math.min(keys.length, keyCount) + 1);
  let count = 0;
  for (let at = 0; at < keys.length; at++) {
    found[count] = keys[at];
    count += 1 - seen[keys[at]];
    seen[keys[at]] = 1;
  }
  return found.slice(0, count);
}

/** An influencer's followups inside a scope. */
export function selectFollowups(index: FeatureIndex, cells: FollowupCells, scope: Scope): SelectedFollowups {
  const isAction = lazyMaskOf(index, 'action', scope);
  const isFollower = lazyMaskOf(index, 'user', scope);
  const cell = placesWhere(
    cells.action.length,
    (at) =>
      cells.hops[at] <= scope.maxHops &&
      cells.delay[at] <= scope.within &&
      inPeriod(scope, cells.time[at]) &&
      isAction(cells.action[at]) &&
      isFollower(cells.follower[at]),
  );
  return selectionAt(index, cells, scope, cell);
}

type CellKeys = Pick<FollowupCells, 'action' | 'follower' | 'performed' | 'performedAt'>;

/** For cells that all lie inside the scope, as a group's do. */
export const selectAllFollowups = (index: FeatureIndex, cells: CellKeys, scope: Scope): SelectedFollowups =>
  selectionAt(
    index,
    cells,
    scope,
    placesWhere(cells.action.length, () => true),
  );

function selectionAt(
  index: FeatureIndex,
  cells: CellKeys,
  scope: Scope,
  cell: Uint32Array,
): SelectedFollowups {
  const isAction = lazyMaskOf(index, 'action', scope);
  const follower = gather(cells.follower, cell);
  const action = gather(cells.action, cell);
  // An action from before the period counts once it is followed up inside it.
  const isFollowedUp = new Uint8Array(entityCount(index.action));
  for (let at = 0; at < action.length; at++) isFollowedUp[action[at]] = 1;
  const performed = cells.performed.filter(
    (key, at) => isFollowedUp[key] === 1 || (inPeriod(scope, cells.performedAt[at]) && isAction(key)),
  );
  return { cell, action, follower, audience: distinctKeys(follower, entityCount(index.user)), performed };
}

export function narrowFollowups(
  index: FeatureIndex,
  selection: SelectedFollowups,
  features: Conjunction,
): SelectedFollowups {
  const { cell, action, follower, audience, performed } = selection;
  const isAction = lazyMaskOf(index, 'action', filterOf(features));
  const isFollower = lazyMaskOf(index, 'user', filterOf(features));
  const kept = placesWhere(cell.length, (at) => isAction(action[at]) && isFollower(follower[at]));
  return {
    cell: gather(cell, kept),
    action: gather(action, kept),
    follower: gather(follower, kept),
    audience: audience.filter(isFollower),
    performed: performed.filter(isAction),
  };
}
