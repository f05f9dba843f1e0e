import { holds } from '../model/ordering';
import type { Side } from '../model/tables';
import {
  conjoin,
  type Conjunction,
  entityCount,
  type FeatureIndex,
  type FeatureLists,
  hasAll,
  onSide,
} from './feature-index';

/**
 * Restricts a filter to particular users or actions, given as ascending keys. If there is no `user` list, any user
 * passes, and likewise for `action`.
 */
export type Keys = Partial<Record<Side, Uint32Array>>;

/** A filter is a set of conditions on features. Each of its lists is ascending and has no repeats. */
export interface FeatureFilter {
  /** The filter requires every feature in this list. */
  features: Conjunction;
  /**
   * The filter requires at least one feature from each inner list: [[a, b], [c]] means (a or b) and c. No inner list is
   * empty, or mixes features of users and actions.
   */
  anyOf: readonly (readonly number[])[];
  noneOf: readonly number[];
  /** If `keys` is given, only the users or actions that it lists can pass the filter. */
  keys?: Keys;
}

export const filterOf = (features: Conjunction): FeatureFilter => ({ features, anyOf: [], noneOf: [] });

export const alsoRequiring = <Filter extends FeatureFilter>(
  filter: Filter,
  features: Conjunction,
): Filter => ({
  ...filter,
  features: conjoin(filter.features, features),
});

function hasAny({ start, items }: FeatureLists, entity: number, features: readonly number[]): boolean {
  for (let at = start[entity], wanted = 0; at < start[entity + 1] && wanted < features.length;) {
    if (items[at] === features[wanted]) return true;
    if (items[at] < features[wanted]) at++;
    else wanted++;
  }
  return false;
}

type Condition = (entity: number) => boolean;

/** Returns a test of the filter's conditions on users, or on actions, or null if it has no such conditions. */
export function conditionOn(index: FeatureIndex, side: Side, filter: FeatureFilter): Condition | null {
  const [keys, hasFeatures] = [filter.keys?.[side], conditionOnFeatures(index, side, filter)];
  return keys ? (entity) => holds(keys, entity) && (!hasFeatures || hasFeatures(entity)) : hasFeatures;
}

function conditionOnFeatures(index: FeatureIndex, side: Side, filter: FeatureFilter): Condition | null {
  const lists = index[side];
  const [all, none] = [onSide(index, side, filter.features), onSide(index, side, filter.noneOf)];
  const choices = filter.anyOf.filter((list) => onSide(index, side, list).length > 0);
  if (none.length + choices.length === 0)
    return all.length > 0 ? (entity) => hasAll(lists, entity, all) : null;
  return (entity) =>
    hasAll(lists, entity, all) &&
    !hasAny(lists, entity, none) &&
    choices.every((list) => hasAny(lists, entity, list));
}

/** Marks with 1 each user, or each action, that meets the filter's conditions. */
export function maskOf(index: FeatureIndex, side: Side, filter: FeatureFilter): Uint8Array {
  const meets = conditionOn(index, side, filter);
  const mask = new Uint8Array(entityCount(index[side]));
  if (!meets) return mask.fill(1);
  const keys = filter.keys?.[side];
  if (keys) for (const entity of keys) mask[entity] = +meets(entity);
  else for (let entity = 0; entity < mask.length; entity++) mask[entity] = +meets(entity);
  return mask;
}

const [UNKNOWN, MEETS, FAILS] = [0, 1, 2];

// Testing one user or action against a filter takes about as long as allocating this many bytes. The ratio decides
// whether a cache of test results is worth allocating.
const BYTES_PER_TEST = 64;

/**
 * Returns a test of the filter's conditions on users, or on actions. It caches its answers, unless it expects so few
 * `questions` that a cache with a byte for every user or action would cost more than it saves.
 */
export function lazyMaskOf(
  index: FeatureIndex,
  side: Side,
  filter: FeatureFilter,
  questions = Infinity,
): Condition {
  const meets = conditionOn(index, side, filter);
  if (!meets) return () => true;
  if (questions * BYTES_PER_TEST < entityCount(index[side])) return meets;
  const known = new Uint8Array(entityCount(index[side]));
  return (entity) => {
    if (known[entity] === UNKNOWN) known[entity] = meets(entity) ? MEETS : FAILS;
    return known[entity] === MEETS;
  };
}
