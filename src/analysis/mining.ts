import { cubeOfFollowups, type WeightedCube } from '../cascades/weighted-cube';
import type { Cube } from '../explain/cube';
import { distinctive } from '../explain/distinctive';
import { mine, type MiningOptions } from '../explain/mine';
import { upperBound } from '../explain/upper-bound';
import { pickLists } from '../features/distinct-lists';
import { entityCount, type FeatureIndex, type FeatureLists } from '../features/feature-index';
import { countRows, countRowsByKind, kindsIn } from './count-rows';
import { numberKeys } from './key-numbers';
import type { SelectedFollowups } from './selection';

/** `allowed` is 1 for each feature that an explanation may use. */
export function explainSelection(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  options: MiningOptions,
) {
  const kinds = kindsIn(index, selection);
  // The miners do not tell followers of one kind apart, so each follower's features are looked up only once.
  const { lists: user, ofFollowup: follower } = kinds.followers;
  const { cube, features } = cubeOf({ ...index, user }, { action: selection.action, follower }, allowed);
  const rows = mine(cube, options).map((row) => row.map((feature) => features[feature]));
  return countRowsByKind(kinds, rows);
}

export function boundSelection(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  options: Omit<MiningOptions, 'algorithm'>,
) {
  return { upperBound: upperBound(cubeOf(index, selection, allowed).cube, options) };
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

/** The miners' view of a set, renumbered to just what occurs in it; `features` numbers it back. */
export function cubeOf(
  index: FeatureIndex,
  selection: Pick<SelectedFollowups, 'action' | 'follower'>,
  allowed: Uint8Array,
) {
  const actions = compact(selection.action, index.action);
  const followers = compact(selection.follower, index.user);
  // First 1 for each feature that is used, and then its new number plus 1.
  const numberAfter = new Uint32Array(index.featureCount);
  for (const { lists } of [actions, followers]) markAllowed(lists.items, allowed, numberAfter);
  const features: number[] = [];
  for (let feature = 0; feature < numberAfter.length; feature++)
    if (numberAfter[feature] > 0) numberAfter[feature] = features.push(feature);
  const cube: Cube = {
    featureCount: features.length,
    action: actions.rows,
    follower: followers.rows,
    actionFeatures: renumber(actions.lists, numberAfter),
    followerFeatures: renumber(followers.lists, numberAfter),
  };
  return { cube, features };
}

function compact(keys: Uint32Array, lists: FeatureLists) {
  const { distinct, places } = numberKeys(keys, entityCount(lists));
  return { rows: places, lists: pickLists(lists, distinct) };
}

function markAllowed(items: Uint32Array, allowed: Uint8Array, marks: Uint32Array): void {
  for (let at = 0; at < items.length; at++) marks[items[at]] = allowed[items[at]];
}

/** In place. It drops the features that have no new number. */
function renumber({ start, items }: FeatureLists, numberAfter: Uint32Array): FeatureLists {
  let kept = 0;
  for (let row = 1, at = 0; row < start.length; row++) {
    for (const end = start[row]; at < end; at++) {
      const after = numberAfter[items[at]];
      if (after > 0) items[kept++] = after - 1;
    }
    start[row] = kept;
  }
  return { start, items: items.subarray(0, kept) };
}
