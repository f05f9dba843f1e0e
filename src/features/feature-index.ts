import type { Side } from '../model/tables';

/** User or action `i` has the features `items[start[i]]` up to `items[start[i + 1]]`, ascending and without repeats. */
export interface FeatureLists {
  start: Uint32Array;
  items: Uint32Array;
}

/**
 * The index lists each user's and each action's features. Features are numbered in alphabetical order of id, so all
 * `action.…` features come before all `user.…` features.
 */
export interface FeatureIndex extends Record<Side, FeatureLists> {
  firstUserFeature: number;
  featureCount: number;
}

/** A conjunction is a set of features that must all be present, held as ascending feature numbers. */
export type Conjunction = readonly number[];

export const conjoin = (...parts: Conjunction[]): Conjunction =>
  [...new Set(parts.flat())].sort((a, b) => a - b);

export const onSide = (index: FeatureIndex, side: Side, features: Conjunction): Conjunction =>
  features.filter((feature) => feature >= index.firstUserFeature === (side === 'user'));

export const entityCount = (lists: FeatureLists): number => lists.start.length - 1;

export const featuresOf = ({ start, items }: FeatureLists, entity: number): Uint32Array =>
  items.subarray(start[entity], start[entity + 1]);

export function hasAll({ start, items }: FeatureLists, entity: number, features: Conjunction): boolean {
  let found = 0;
  for (let at = start[entity]; found < features.length && at < start[entity + 1]; at++) {
    if (items[at] === features[found]) found++;
    else if (items[at] > features[found]) return false;
  }
  return found === features.length;
}
