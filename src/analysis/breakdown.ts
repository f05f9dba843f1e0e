import { cubeOfFollowups, type WeightedCube } from '../cascades/weighted-cube';
import { rankDistinctiveFeatures } from '../explain/distinctive';
import { entityCount, type FeatureIndex } from '../features/feature-index';
import type { Side } from '../model/tables';
import { countKeys } from './keys';
import type { SelectedFollowups } from './selection';

/** A breakdown lists the features that occur in a set, each with the counts of the set narrowed to it. */
export interface Breakdown {
  feature: Uint32Array;
  followupCount: Uint32Array;
  /** A holder is a follower who has a user feature, or an action that has an action feature. */
  holderCount: Uint32Array;
}

export const FEATURE_ORDERS = ['FOLLOWUPS', 'DISTINCTIVE'] as const;

export type FeatureOrder = (typeof FEATURE_ORDERS)[number];

/**
 * Lists the features with the most followups first. If it is given the whole network's followups, it lists only
 * the features that set the selection apart from the network, the most distinctive first.
 */
export function breakDown(
  index: FeatureIndex,
  selection: SelectedFollowups,
  allowed: Uint8Array,
  network: WeightedCube | null,
): Breakdown {
  const countByFeature = (keysOn: Record<Side, Uint32Array>) => {
    const totals = new Map<number, number>();
    for (const side of ['action', 'user'] as const) {
      const { start, items } = index[side];
      const { distinct, counts } = countKeys(keysOn[side], entityCount(index[side]));
      distinct.forEach((key, place) => {
        for (let at = start[key]; at < start[key + 1]; at++)
          if (allowed[items[at]]) totals.set(items[at], (totals.get(items[at]) ?? 0) + counts[place]);
      });
    }
    return totals;
  };
  const followups = countByFeature({ action: selection.action, user: selection.follower });
  const holders = countByFeature({ action: selection.performed, user: selection.audience });
  const followupsWith = (feature: number) => followups.get(feature) ?? 0;
  const feature = network
    ? rankDistinctiveFeatures({ index, own: cubeOfFollowups(selection), network, allowed })
    : Uint32Array.from(followups.keys()).sort((a, b) => followupsWith(b) - followupsWith(a) || a - b);
  return {
    feature,
    followupCount: feature.map(followupsWith),
    holderCount: feature.map((number) => holders.get(number) ?? 0),
  };
}
