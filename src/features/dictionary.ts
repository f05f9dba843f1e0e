import { byText } from '../model/ordering';
import type { AttributeColumn, Entities, Side } from '../model/tables';
import { sharedIntegers } from '../runtime/shared-memory';
import { eachInTurns, inSpans, sortInTurns } from '../runtime/turns';
import { extendLists } from './extend-lists';
import type { FeatureIndex, FeatureLists } from './feature-index';
import { type AttributeKinds, labeller, parserOf } from './kinds';

export interface Attribute {
  id: string;
  side: Side;
  name: string;
  featureCount: number;
}

export interface Feature {
  id: string;
  attribute: Attribute;
  value: string;
  /** This is the feature's index in the dictionary's `features`. */
  number: number;
}

/** The dictionary lists, in order of id, the attributes (`user.age`) and features (`user.age=25-34`) that occur. */
export interface FeatureDictionary {
  attributes: Attribute[];
  features: Feature[];
  index: FeatureIndex;
}

/**
 * Gives one form for texts that differ only in case. Lower-casing alone would leave "ß" and "ς" apart from "ss" and
 * "σ".
 */
export const foldCase = (text: string): string =>
  text.toLowerCase().replaceAll('ß', 'ss').replaceAll('ς', 'σ');

interface ReadColumn {
  attribute: Attribute;
  column: AttributeColumn;
  /** `featureOf[i]` is the feature that `column.values[i]` gives, if it gives one. */
  featureOf: (Feature | undefined)[];
  features: Feature[];
}

/**
 * Holds a previously built feature dictionary, with the users and actions that it was built from. It can be reused only
 * if no attribute has changed its kind (category, number, date and so on) since.
 */
type Earlier = Record<Side, Entities> & { dictionary: FeatureDictionary };

/**
 * Builds the dictionary of all features, such as `user.age=25-34`. To save time, it reuses the `earlier` dictionary's
 * feature lists for the users, or the actions, if their features have not changed.
 */
export async function buildDictionary(
  tables: Record<Side, Entities>,
  kinds: AttributeKinds,
  earlier?: Earlier,
): Promise<FeatureDictionary> {
  const keptLists = (side: Side) => {
    if (!earlier) return null;
    const { index, features } = earlier.dictionary;
    return extendLists(side, tables[side], kinds, { entities: earlier[side], lists: index[side], features });
  };
  const [action, user] = [keptLists('action'), keptLists('user')];
  if (earlier && action && user) {
    const { dictionary } = earlier;
    const isSame = action === dictionary.index.action && user === dictionary.index.user;
    return isSame ? dictionary : { ...dictionary, index: { ...dictionary.index, action, user } };
  }

  const read = async (side: Side) => {
    const columns: ReadColumn[] = [];
    for (const [name, column] of tables[side].columns)
      columns.push(await readColumn(side, name, column, kinds));
    return columns;
  };
  const [ofActions, ofUsers] = [await read('action'), await read('user')];
  const columns = [...ofActions, ...ofUsers];
  const unsorted = new Array<Feature>().concat(...columns.map((column) => column.features));
  const features = await sortInTurns(unsorted, (a, b) => byText(a.id, b.id));
  await eachInTurns(features, (feature, number) => (feature.number = number));
  const firstUserFeature = ofActions.reduce((sum, column) => sum + column.features.length, 0);
  const keepsUserNumbers = firstUserFeature === earlier?.dictionary.index.firstUserFeature;
  return {
    attributes: columns
      .map((column) => column.attribute)
      .filter((attribute) => attribute.featureCount > 0)
      .sort((a, b) => byText(a.id, b.id)),
    features,
    index: {
      action: action ?? (await listFeatures(tables.action.ids.length, ofActions)),
      user: user && keepsUserNumbers ? user : await listFeatures(tables.user.ids.length, ofUsers),
      firstUserFeature,
      featureCount: features.length,
    },
  };
}

async function readColumn(
  side: Side,
  name: string,
  column: AttributeColumn,
  kinds: AttributeKinds,
): Promise<ReadColumn> {
  const attribute: Attribute = { id: `${side}.${name}`, side, name, featureCount: 0 };
  const kind = kinds[attribute.id] ?? { kind: 'category' };
  const label = labeller(kind);
  const isOwnValue = 'cuts' in kind && kind.cuts.length === 0;
  const identity = isOwnValue ? parserOf(kind.kind) : foldCase;
  const uses = new Uint32Array(column.values.length);
  await inSpans(column.value.length, (from, to) => {
    for (let entry = from; entry < to; entry++) uses[column.value[entry]]++;
  });

  const spellings = new Map<unknown, { feature: Feature; uses: number }>();
  const features: Feature[] = [];
  const featureOf = new Array<Feature | undefined>(column.values.length);
  await eachInTurns(column.values, (text, at) => {
    const value = uses[at] > 0 ? label(text) : null;
    if (value === null) return;
    const folded = identity(value);
    const usual = spellings.get(folded) ?? { feature: { id: '', attribute, value, number: 0 }, uses: 0 };
    if (usual.uses === 0) features.push(usual.feature);
    spellings.set(folded, usual);
    if (uses[at] > usual.uses || (uses[at] === usual.uses && value < usual.feature.value)) {
      usual.uses = uses[at];
      usual.feature.value = value;
      usual.feature.id = `${attribute.id}=${value}`;
    }
    featureOf[at] = usual.feature;
  });
  attribute.featureCount = spellings.size;
  return { attribute, column, featureOf, features };
}

async function listFeatures(entities: number, columns: ReadColumn[]): Promise<FeatureLists> {
  const start = sharedIntegers(entities + 1);
  for (const { column, featureOf } of columns) {
    const { entity, value } = column;
    await inSpans(entity.length, (from, to) => {
      for (let entry = from; entry < to; entry++) if (featureOf[value[entry]]) start[entity[entry] + 1]++;
    });
  }
  await inSpans(entities, (from, to) => {
    for (let entity = from; entity < to; entity++) start[entity + 1] += start[entity];
  });
  const items = sharedIntegers(start[entities]);
  const end = start.slice();
  // Columns are visited in order of id, so that a user or action with one value per attribute needs no sorting.
  for (const { column, featureOf } of columns.toSorted((a, b) => byText(a.attribute.id, b.attribute.id))) {
    const { entity, value } = column;
    await inSpans(entity.length, (from, to) => {
      for (let entry = from; entry < to; entry++) {
        const feature = featureOf[value[entry]];
        if (feature) items[end[entity[entry]]++] = feature.number;
      }
    });
  }

  // Repeats are removed, since two spellings, or two numbers in one range, give the same feature twice.
  let kept = 0;
  await inSpans(entities, (first, last) => {
    for (let entity = first; entity < last; entity++) {
      const [from, to] = [start[entity], end[entity]];
      let sortedUntil = from + 1;
      while (sortedUntil < to && items[sortedUntil - 1] <= items[sortedUntil]) sortedUntil++;
      if (sortedUntil < to) items.subarray(from, to).sort();
      start[entity] = kept;
      for (let at = from; at < to; at++) {
        if (kept === start[entity] || items[at] !== items[kept - 1]) items[kept++] = items[at];
      }
    }
  });
  start[entities] = kept;
  return { start, items: items.subarray(0, kept) };
}
