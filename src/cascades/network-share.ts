import {
  type Conjunction,
  entityCount,
  type FeatureIndex,
  type FeatureLists,
  hasAll,
  onSide,
} from '../features/feature-index';
import { groupBy } from '../model/ordering';
import { type Network, ScopeFilter, userKeyCount } from './network';
import { type Block, cascadeOf } from './projection';
import { countAncestors } from './reach';
import { isUnlimited, type Scope } from './scope';

/** Counts, for each conjunction, the whole network's followups inside the scope that have all its features. */
export function countInNetwork(network: Network, scope: Scope, conjunctions: Conjunction[]): number[] {
  const { features, projection } = network;
  const targets = new ScopeFilter(network, scope);
  const actionsWith = holderFinder(features, features.action, conjunctions);
  const usersWith = holderFinder(features, features.user, conjunctions);
  const limited = new Map<Block, Uint32Array>();
  const ancestorsIn = (block: Block) => {
    if (isUnlimited(scope)) return block.ancestors;
    const ancestors = limited.get(block) ?? countAncestors(block, scope);
    limited.set(block, ancestors);
    return ancestors;
  };

  // Conjunctions with the same action features share one pass over those actions' events.
  const byActionPart = groupBy(conjunctions.keys(), (place) =>
    onSide(features, 'action', conjunctions[place]).join(),
  );

  const counts = conjunctions.map(() => 0);
  const byFollower = new Float64Array(userKeyCount(network));
  for (const places of byActionPart.values()) {
    const followers: number[] = [];
    for (const action of actionsWith(onSide(features, 'action', conjunctions[places[0]]))) {
      const cascade = targets.actions[action] ? cascadeOf(projection, action) : null;
      if (!cascade) continue;
      const { block, from, to } = cascade;
      const ancestors = ancestorsIn(block);
      for (let event = from; event < to; event++) {
        if (ancestors[event] === 0 || !targets.has(block, event)) continue;
        if (byFollower[block.user[event]] === 0) followers.push(block.user[event]);
        byFollower[block.user[event]] += ancestors[event];
      }
    }
    for (const place of places) {
      const userPart = onSide(features, 'user', conjunctions[place]);
      for (const user of userPart.length > 0 ? usersWith(userPart) : followers)
        counts[place] += byFollower[user];
    }
    for (const user of followers) byFollower[user] = 0;
  }
  return counts;
}

/**
 * Returns a function that lists the users or actions having all the given features, which must occur in these
 * conjunctions.
 */
function holderFinder(index: FeatureIndex, lists: FeatureLists, conjunctions: Conjunction[]) {
  const holders = new Array<number[] | null>(index.featureCount).fill(null);
  for (const feature of conjunctions.flat()) holders[feature] = [];
  for (let entity = 0; entity < entityCount(lists); entity++) {
    for (let at = lists.start[entity]; at < lists.start[entity + 1]; at++)
      holders[lists.items[at]]?.push(entity);
  }
  return (features: Conjunction): Iterable<number> => {
    if (features.length === 0) return new Uint32Array(entityCount(lists)).keys();
    const fewest = features
      .map((feature) => holders[feature] ?? [])
      .reduce((a, b) => (a.length < b.length ? a : b));
    return fewest.filter((entity) => hasAll(lists, entity, features));
  };
}
