import type { FollowupCells } from '../cascades/cells';
import { inPeriod, type Scope } from '../cascades/scope';
import { filterOf, lazyMaskOf } from '../features/feature-filter';
import { type Conjunction, entityCount, type FeatureIndex } from '../features/feature-index';
import type { SetCounts } from '../model/set-counts';
import { countKeys, gather, placesWhere } from './keys';

/** A selection holds the followups of one set, picked from all followups of its influencer or group. */
export interface SelectedFollowups {
  /** These three arrays give each selected followup's place in the `FollowupCells`, its action and its follower. */
  cell: Uint32Array;
  action: Uint32Array;
  follower: Uint32Array;
  /** The audience is the influencer's followers who have the set's user features, whatever they followed up. */
  audience: Uint32Array;
  /** These are the influencer's actions that have the set's action features, whether followed up or not. */
  performed: Uint32Array;
}

export const countsOf = ({ performed, audience, cell }: SelectedFollowups): SetCounts => ({
  actionCount: performed.length,
  followerCount: audience.length,
  followupCount: cell.length,
});

/** Estimates the work of reading some followups once, which decides whether a worker thread is worth using. */
export const stepsToRead = ({ action, performed }: Pick<SelectedFollowups, 'action' | 'performed'>): number =>
  action.length + performed.length;

/** Selects the followups of an influencer that lie inside a scope. */
export function selectFollowups(index: FeatureIndex, cells: FollowupCells, scope: Scope): SelectedFollowups {
  const isAction = lazyMaskOf(index, 'action', scope, stepsToRead(cells));
  const isFollower = lazyMaskOf(index, 'user', scope, stepsToRead(cells));
  const cell = placesWhere(
    cells.action.length,
    (at) =>
      cells.hops[at] <= scope.maxHops &&
      cells.delay[at] <= scope.within &&
      inPeriod(scope, cells.time[at]) &&
      isAction(cells.action[at]) &&
      isFollower(cells.follower[at]),
  );
  return selectPlaces(index, cells, scope, cell, isAction);
}

/**
 * Selects the followups at the indexes in `cell`. The default is all, which suits a group: its followups are
 * already filtered by the scope.
 */
export function selectPlaces(
  index: FeatureIndex,
  cells: Pick<FollowupCells, 'action' | 'follower' | 'performed' | 'performedAt'>,
  scope: Scope,
  cell = placesWhere(cells.action.length, () => true),
  isAction = lazyMaskOf(index, 'action', scope, cells.performed.length),
): SelectedFollowups {
  const follower = gather(cells.follower, cell);
  const action = gather(cells.action, cell);
  let followedUp: Set<number> | undefined;
  // An action that the influencer performed before the scope's period still counts if it has a followup in the period.
  const performed = cells.performed.filter((key, at) =>
    inPeriod(scope, cells.performedAt[at]) ? isAction(key) : (followedUp ??= new Set(action)).has(key),
  );
  const audience = countKeys(follower, entityCount(index.user)).distinct;
  return { cell, action, follower, audience, performed };
}

export function narrowFollowups(
  index: FeatureIndex,
  selection: SelectedFollowups,
  features: Conjunction,
): SelectedFollowups {
  const { cell, action, follower, audience, performed } = selection;
  const isAction = lazyMaskOf(index, 'action', filterOf(features), stepsToRead(selection));
  const isFollower = lazyMaskOf(index, 'user', filterOf(features), stepsToRead(selection));
  const kept = placesWhere(cell.length, (at) => isAction(action[at]) && isFollower(follower[at]));
  return {
    cell: gather(cell, kept),
    action: gather(action, kept),
    follower: gather(follower, kept),
    audience: audience.filter(isFollower),
    performed: performed.filter(isAction),
  };
}
