import { firstPlace } from '../model/ordering';
import type { AttributeColumn, Entities, Side } from '../model/tables';
import { extendStarts, haveSameStart, sharedIntegers } from '../runtime/shared-memory';
import { ITEMS_PER_STEP } from '../runtime/turns';
import { conjoin, entityCount, type FeatureLists } from './feature-index';
import { type AttributeKinds, labeller } from './kinds';

/**
 * Holds the users, or the actions, as they were before the dataset changed, with the feature list of each. `features`
 * lists all features known at that time, in order of id.
 */
interface EarlierSide {
  entities: Entities;
  lists: FeatureLists;
  features: readonly { id: string; attribute: { id: string } }[];
}

/**
 * Appends the feature lists of a few new users or actions to the earlier lists, which saves rebuilding the
 * dictionary. It returns null if anything else has changed, or if a new feature or spelling occurs, since that could
 * renumber or rename features.
 */
export function extendLists(
  side: Side,
  { ids, columns }: Entities,
  kinds: AttributeKinds,
  { entities, lists, features }: EarlierSide,
): FeatureLists | null {
  if (columns.size !== entities.columns.size) return null;
  const added = new Map<number, number[]>();
  let room = ITEMS_PER_STEP;
  for (const [name, column] of columns) {
    const before = entities.columns.get(name);
    if (before === column) continue;
    if (!before || (room -= column.entity.length - before.entity.length) < 0 || !continues(column, before))
      return null;
    const attribute = `${side}.${name}`;
    const label = labeller(kinds[attribute] ?? { kind: 'category' });
    for (let entry = before.entity.length; entry < column.entity.length; entry++) {
      const [entity, value] = [column.entity[entry], label(column.values[column.value[entry]])];
      if (value === null) continue;
      const id = `${attribute}=${value}`;
      const number = firstPlace(0, features.length, (at) => features[at].id >= id);
      const found = features.at(number);
      if (entity < entityCount(lists) || found?.id !== id || found.attribute.id !== attribute) return null;
      added.set(entity, [...(added.get(entity) ?? []), number]);
    }
  }
  if (added.size > 0) return withLists(lists, ids.length, added);
  return entityCount(lists) >= ids.length
    ? lists
    : { ...lists, start: extendStarts(lists.start, ids.length) };
}

const continues = (column: AttributeColumn, before: AttributeColumn) =>
  haveSameStart(column.entity, before.entity) &&
  haveSameStart(column.value, before.value) &&
  before.values.every((text, at) => column.values[at] === text);

function withLists(lists: FeatureLists, entities: number, added: Map<number, number[]>): FeatureLists {
  const start = sharedIntegers(entities + 1);
  start.set(lists.start);
  const more: number[] = [];
  for (let entity = entityCount(lists); entity < entities; entity++) {
    const features = added.get(entity);
    if (features) more.push(...conjoin(features));
    start[entity + 1] = lists.items.length + more.length;
  }
  const items = sharedIntegers(start[entities]);
  items.set(lists.items);
  items.set(more, lists.items.length);
  return { start, items };
}
