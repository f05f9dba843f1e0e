import { type FeatureFilter, filterOf } from '../features/feature-filter';
import type { Micros } from '../model/tables';

/** These limits of a scope apply to the chain between the influencer's event and the follower's. */
export interface ChainLimits {
  maxHops: number;
  within: Micros;
}

/** A scope says which followups to keep. A chain may still pass through events outside the scope. */
export interface Scope extends ChainLimits, FeatureFilter {
  from: Micros;
  until: Micros;
}

export const EVERYTHING: Scope = {
  ...filterOf([]),
  from: -Infinity,
  until: Infinity,
  maxHops: Infinity,
  within: Infinity,
};

export const isUnlimited = ({ maxHops, within }: ChainLimits): boolean =>
  maxHops === Infinity && within === Infinity;

export const inPeriod = (scope: Scope, time: Micros): boolean => time >= scope.from && time < scope.until;

export function scopeKey({ features, anyOf, noneOf, from, until, maxHops, within, keys }: Scope): string {
  const audience = anyOf.length + noneOf.length > 0 ? [anyOf.join('&'), noneOf.join()] : [];
  const named = keys ? [`users ${keys.user?.join()}`, `actions ${keys.action?.join()}`] : [];
  return [features.join(), from, until, maxHops, within, ...audience, ...named].join(';');
}

export const isEverything = (scope: Scope): boolean => scopeKey(scope) === scopeKey(EVERYTHING);
