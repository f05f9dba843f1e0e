import { type Attribute, type Feature, foldCase } from '../features/dictionary';
import { conjoin, type Conjunction } from '../features/feature-index';
import { didYouMean } from '../model/did-you-mean';
import { badInput, ProxiError } from '../model/errors';
import type { Side } from '../model/tables';
import { keyOf } from '../store/catalog';
import type { Snapshot } from '../store/snapshot';
import type { RequestWork } from './work/request-work';
import { firstPlace } from '../model/ordering';

// These functions turn a request's ids into keys and feature numbers, or throw an error that names the bad id.

const MOST_SUGGESTIONS = 3;

const quoted = (id: string) => JSON.stringify(id.length > 200 ? `${id.slice(0, 200)}…` : id);

export function findKey(snapshot: Snapshot, side: Side, id: string): number {
  const key = keyOf(snapshot[side], id);
  if (key === undefined) throw new ProxiError('UNKNOWN_ID', `There is no ${side} with the id ${quoted(id)}.`);
  return key;
}

const folded = (id: string) => foldCase(id.trim().normalize('NFC'));

const firstFrom = (features: Feature[], id: string) =>
  firstPlace(0, features.length, (at) => features[at].id >= id);

/**
 * Returns the range of feature numbers that holds an attribute's features, whose ids start with "attribute=". The range
 * holds other features too only if some attribute's name contains "=".
 */
export const featureRangeOf = (features: Feature[], { id }: Attribute) => ({
  from: firstFrom(features, `${id}=`),
  to: firstFrom(features, `${id}>`),
});

export async function findFeatures(work: RequestWork, ids: readonly string[]): Promise<Conjunction> {
  const { features } = work.snapshot.dictionary;
  const found: number[] = [];
  for (const id of ids) {
    const exact = features.at(firstFrom(features, id));
    const search = () => searchFeature(work, id);
    found.push(
      (exact?.id === id ? exact : await work.cache.perVersionPinned(`feature:${id}`, search)).number,
    );
  }
  return conjoin(found);
}

/** Looks up features of users. An action's feature is refused with an error that ends "so it cannot <purpose>". */
export async function findUserFeatures(
  work: RequestWork,
  ids: readonly string[],
  purpose: string,
): Promise<Conjunction> {
  const found = await findFeatures(work, ids);
  const { features, index } = work.snapshot.dictionary;
  if (found.length === 0 || found[0] >= index.firstUserFeature) return found;
  throw badInput(
    `"${features[found[0]].id}" is a feature of actions, so it cannot ${purpose}. Put it in the scope.`,
  );
}

/** Finds a feature whose id was typed in another letter case, or throws an error that suggests similar ids. */
async function searchFeature({ snapshot, scheduler }: RequestWork, id: string): Promise<{ number: number }> {
  const { features } = snapshot.dictionary;
  const wanted = folded(id);
  const same = (await scheduler.filter(features, (feature) => folded(feature.id) === wanted)).at(-1);
  if (same) return { number: same.number };
  const endsAlike = ({ attribute, value }: Feature) =>
    [value, `${attribute.name}=${value}`].some((ending) => folded(ending) === wanted);
  const meant = (await scheduler.filter(features, endsAlike)).slice(0, MOST_SUGGESTIONS);
  const isClose = (feature: Feature) => didYouMean(id, [feature.id]) !== '';
  const hint =
    meant.length > 0
      ? ` Did you mean ${meant.map((feature) => `"${feature.id}"`).join(' or ')}?`
      : didYouMean(
          id,
          (await scheduler.filter(features, isClose)).map((feature) => feature.id),
        );
  throw new ProxiError('UNKNOWN_FEATURE', `There is no feature ${quoted(id)}.${hint}`);
}

export const attributeNamed = (attributes: Attribute[], id: string): Attribute | undefined =>
  attributes.find((known) => folded(known.id) === folded(id));

export function findAttribute({ dictionary }: Snapshot, id: string): Attribute {
  const attribute = attributeNamed(dictionary.attributes, id);
  if (attribute) return attribute;
  const ids = dictionary.attributes.map((known) => known.id);
  const withSide = dictionary.attributes.find((known) => known.name === folded(id));
  const hint = withSide ? ` Did you mean "${withSide.id}"?` : didYouMean(id, ids);
  throw new ProxiError('UNKNOWN_ATTRIBUTE', `There is no attribute ${quoted(id)}.${hint}`);
}
