import { EVERYTHING, type Scope } from '../cascades/scope';
import { ProxiError } from '../errors';
import { type Attribute, caseless, type Dictionary, type Feature } from '../features/dictionary';
import { conjoin, type Conjunction } from '../features/feature-index';
import { didYouMean } from '../input/did-you-mean';
import type { Micros, Side } from '../input/tables';
import { keyOf } from '../store/catalog';
import type { Snapshot } from '../store/snapshot';

// From the ids and numbers in a request to keys and feature numbers, or to an error that says what is wrong.

export const badInput = (message: string): ProxiError => new ProxiError('BAD_USER_INPUT', message);

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw badInput(`"${name}" must be a whole number from ${least} to ${most}, not ${value}.`);
}

const quoted = (id: string) => JSON.stringify(id.length > 200 ? `${id.slice(0, 200)}…` : id);

export function findKey(snapshot: Snapshot, side: Side, id: string): number {
  const key = keyOf(snapshot[side], id);
  if (key === undefined) throw new ProxiError('UNKNOWN_ID', `There is no ${side} with the id ${quoted(id)}.`);
  return key;
}

const folded = (id: string) => caseless(id.trim().normalize('NFC'));
const featuresById = new WeakMap<Dictionary, Map<string, Feature>>();

export function findFeatures({ dictionary }: Snapshot, ids: readonly string[]): Conjunction {
  if (ids.length === 0) return [];
  const byId =
    featuresById.get(dictionary) ??
    new Map(dictionary.features.map((feature) => [folded(feature.id), feature]));
  featuresById.set(dictionary, byId);
  const find = (id: string) => {
    const feature = byId.get(folded(id));
    if (feature) return feature.number;
    const hint = didYouMean(
      id,
      dictionary.features.map((known) => known.id),
    );
    throw new ProxiError('UNKNOWN_FEATURE', `There is no feature ${quoted(id)}.${hint}`);
  };
  return conjoin(ids.map(find));
}

export function findAttribute({ dictionary }: Snapshot, id: string): Attribute {
  const attribute = dictionary.attributes.find((known) => folded(known.id) === folded(id));
  if (attribute) return attribute;
  const ids = dictionary.attributes.map((known) => known.id);
  const withSide = dictionary.attributes.find((known) => known.name === folded(id));
  const hint = withSide ? ` Did you mean "${withSide.id}"?` : didYouMean(id, ids);
  throw new ProxiError('UNKNOWN_ATTRIBUTE', `There is no attribute ${quoted(id)}.${hint}`);
}

export interface ScopeRequest {
  features?: readonly string[] | null;
  from?: Micros | null;
  until?: Micros | null;
  maxHops?: number | null;
  withinSeconds?: number | null;
}

export function findScope(snapshot: Snapshot, request: ScopeRequest | null | undefined): Scope {
  const scope = {
    features: findFeatures(snapshot, request?.features ?? []),
    from: request?.from ?? EVERYTHING.from,
    until: request?.until ?? EVERYTHING.until,
    maxHops: request?.maxHops ?? EVERYTHING.maxHops,
    within: wholeMicros(request?.withinSeconds ?? EVERYTHING.within),
  };
  if (scope.from > scope.until) throw badInput('"from" must not be later than "until".');
  if (scope.maxHops < 1) throw badInput(`"maxHops" must be at least 1, not ${scope.maxHops}.`);
  if (scope.within < 0) throw badInput(`"withinSeconds" must be at least 0, not ${request?.withinSeconds}.`);
  return scope;
}

/** The longest delay that reads as at most that many seconds. Multiplying alone can be a microsecond off. */
function wholeMicros(seconds: number): Micros {
  const micros = Math.round(seconds * 1e6);
  return micros / 1e6 > seconds ? micros - 1 : micros;
}
