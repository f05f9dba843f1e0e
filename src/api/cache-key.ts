import { createHash } from 'node:crypto';
import { type ClassType, FieldResolver, ID, Resolver, Root } from 'type-graphql';
import type { FollowupSet } from '../analysis/followup-set';
import type { Scope } from '../cascades/scope';
import { foldCase } from '../features/dictionary';
import { Action, User } from './entity';
import { Attribute, Feature } from './feature';
import { Influencer } from './influencer';

// A page of influencers shares one scope, which may list thousands of features, so it is hashed only once.
const scopeHashes = new WeakMap<Scope, string>();

/** Features are hashed by id, because a change to the data can give their numbers to other features. */
function hashScope({ scope, view }: FollowupSet): string {
  const known = scopeHashes.get(scope);
  if (known) return known;
  const { features, anyOf, noneOf, ...limits } = scope;
  const idsOf = (list: readonly number[]) =>
    JSON.stringify(list.map((at) => foldCase(view.snapshot.dictionary.features[at].id)).sort());
  const parts = [
    idsOf(features),
    anyOf.map(idsOf).sort(),
    idsOf(noneOf),
    Object.entries(limits).map(String).sort(),
  ];
  const hash = createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 22);
  scopeHashes.set(scope, hash);
  return hash;
}

/** An influencer's answers depend on the scope, and on the chance test's window that their list was given. */
const influencerKey = ({ id, set }: Influencer): string => [id, hashScope(set), set.window].join(':');

function cacheKeyResolver<Item extends { id: string }>(type: ClassType<Item>, keyOf = ({ id }: Item) => id) {
  @Resolver(() => type)
  class CacheKeyResolver {
    @FieldResolver(() => ID, {
      description:
        "Opaque text by which a client's cache should identify this object. Unlike `id`, it differs between types and between scopes.",
    })
    cacheKey(@Root() item: Item): string {
      return `${type.name}:${keyOf(item)}`;
    }
  }
  return CacheKeyResolver;
}

/** A key leaves out the dataset's version, so that a newer answer updates the object in a client's cache. */
export const cacheKeyResolvers = [
  cacheKeyResolver(Action),
  cacheKeyResolver(Attribute),
  cacheKeyResolver(Feature),
  cacheKeyResolver(User),
  cacheKeyResolver(Influencer, influencerKey),
];
