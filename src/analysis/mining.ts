import { cubeOfFollowups, type WeightedCube } from '../cascades/weighted-cube';
import type { Cube } from '../explain/cube';
import { distinctive } from '../explain/distinctive';
import { mine, type MiningOptions } from '../explain/mine';
import { upperBound } from '../explain/upper-bound';
import { pickLists } from '../features/distinct-lists';
import { entityCount, type FeatureIndex, type FeatureLists } from '../features/feature-index';
import { countRows, countRowsByKind, kindsIn } from './count-rows';
import { countKeys, renumberKeys } from './keys';
import type { SelectedFollowups } from './selection';

// These functions hand a selection of followups to the algorithms in src/explain. In all of them, `allowed`
// holds a 1 for each feature that an explanation may use.

export function explainSelection(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  options: MiningOptions,
) {
  const { kinds, cube, features } = cubeOfKinds(index, selection, allowed);
  const rows = mine(cube, options).map((row) => row.map((feature) => features[feature]));
  return countRowsByKind(kinds, rows);
}

export function boundSelection(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  options: Omit<MiningOptions, 'algorithm'>,
) {
  return { upperBound: upperBound(cubeOfKinds(index, selection, allowed).cube, options) };
}

export function distinguishSelection(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  network: WeightedCube,
  { k, l }: Pick<MiningOptions, 'k' | 'l'>,
) {
  return countRows(
    index,
    selection,
    distinctive({ index, own: cubeOfFollowups(selection), network, allowed }, k, l),
  );
}

/** No algorithm can tell apart two followers who have the same features, so the cube merges such followers. */
function cubeOfKinds(index: FeatureIndex, selection: SelectedFollowups, allowed: Uint8Array) {
  const kinds = kindsIn(index, selection);
  const { lists: user, ofFollowup: follower } = kinds.followers;
  return { kinds, ...cubeOf({ ...index, user }, { action: selection.action, follower }, allowed) };
}

/**
 * Builds the algorithms' input, in which the actions, followers and features that occur are numbered from 0.
 * `features` leads from the new numbers back to the dataset's.
 */
export function cubeOf(
  index: FeatureIndex,
  selection: Pick<SelectedFollowups, 'action' | 'follower'>,
  allowed: Uint8Array,
) {
  const actions = compact(selection.action, index.action, allowed);
  const followers = compact(selection.follower, index.user, allowed);
  const usedBy = ({ items }: FeatureLists) => countKeys(items, index.featureCount).distinct.sort();
  const features = Uint32Array.from([...usedBy(actions.lists), ...usedBy(followers.lists)]);
  const renumber = ({ start, items }: FeatureLists) => ({
    start,
    items: renumberKeys(items, index.featureCount, features),
  });
  const cube: Cube = {
    featureCount: features.length,
    action: actions.rows,
    follower: followers.rows,
    actionFeatures: renumber(actions.lists),
    followerFeatures: renumber(followers.lists),
  };
  return { cube, features };
}

/** Numbers the users or actions that occur from 0, and lists the allowed features of each. */
function compact(keys: Uint32Array, all: FeatureLists, allowed: Uint8Array) {
  const { distinct } = countKeys(keys, entityCount(all));
  const { start, items } = pickLists(all, distinct);
  let kept = 0;
  for (let row = 1, at = 0; row < start.length; row++) {
    for (const end = start[row]; at < end; at++) if (allowed[items[at]]) items[kept++] = items[at];
    start[row] = kept;
  }
  const lists = { start, items: items.subarray(0, kept) };
  return { rows: renumberKeys(keys, entityCount(all), distinct), lists };
}
