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

/** Conditions on features. Each list is ascending and without repeats. */
export interface FeatureFilter {
  /** All of these. */
  features: Conjunction;
  /** At least one from each list. A list is on one side, and is not empty. */
  anyOf: readonly (readonly number[])[];
  noneOf: readonly number[];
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

/** Whether a user or action meets the conditions on its side; null if there are none. */
export function conditionOn(
  index: FeatureIndex,
  side: Side,
  filter: FeatureFilter,
): ((entity: number) => boolean) | null {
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

/** 1 for each user or action that meets the conditions on its side. */
export function maskOf(index: FeatureIndex, side: Side, filter: FeatureFilter): Uint8Array {
  const holds = conditionOn(index, side, filter);
  const mask = new Uint8Array(entityCount(index[side]));
  if (!holds) return mask.fill(1);
  for (let entity = 0; entity < mask.length; entity++) mask[entity] = +holds(entity);
  return mask;
}

const [UNKNOWN, MEETS, FAILS] = [0, 1, 2];

// Testing one user or action takes about as long as allocating this many bytes of a mask.
const BYTES_PER_TEST = 64;

/**
 * Returns a test of whether a user or action meets the conditions on its side. The test remembers its answers,
 * unless it will be asked so few `questions` that a place for every user or action would cost more than it saves.
 */
export function lazyMaskOf(
  index: FeatureIndex,
  side: Side,
  filter: FeatureFilter,
  questions = Infinity,
): (entity: number) => boolean {
  const holds = conditionOn(index, side, filter);
  if (!holds) return () => true;
  if (questions * BYTES_PER_TEST < entityCount(index[side])) return holds;
  const known = new Uint8Array(entityCount(index[side]));
  return (entity) => {
    if (known[entity] === UNKNOWN) known[entity] = holds(entity) ? MEETS : FAILS;
    return known[entity] === MEETS;
  };
}
