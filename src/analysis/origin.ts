import { createHash } from 'node:crypto';
import type { Conjunction } from '../features/feature-index';
import type { Micros } from '../model/tables';

/** The origin says whose followups a set holds. */
export interface FollowupOrigin {
  kind: 'influencer' | 'group';
  members: Uint32Array;
  /**
   * If a group was defined as "all users with these features", this holds the features. Its members are listed by rank.
   */
  features?: Conjunction;
  /** The members were picked with this window for the chance test, so their own tests use the same window. */
  window?: Micros;
  key: string;
}

export const influencerOrigin = (user: number, window?: Micros): FollowupOrigin => ({
  kind: 'influencer',
  members: Uint32Array.of(user),
  window,
  key: `influencer:${user}`,
});

export function groupOrigin(members: Uint32Array, features?: Conjunction): FollowupOrigin {
  const name = features ? `having ${features.join()}` : createHash('sha256').update(members).digest('base64');
  return { kind: 'group', members, features, key: `group:${name}` };
}
