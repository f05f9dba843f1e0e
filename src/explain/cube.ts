import type { FeatureLists } from '../features/feature-index';

/**
 * A cube is the miners' input: a set of followups, seen as a grid of actions by followers. Followup `i` has the
 * features in list `action[i]` of `actionFeatures` and in list `follower[i]` of `followerFeatures`.
 *
 * Features are numbered from 0 in order of id, so a tie goes to the smaller number, and every action feature comes
 * before every follower feature. No answer depends on the order of the followups or of the lists.
 */
export interface Cube {
  featureCount: number;
  action: Uint32Array;
  follower: Uint32Array;
  actionFeatures: FeatureLists;
  followerFeatures: FeatureLists;
}
