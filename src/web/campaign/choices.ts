import type { CampaignRoute } from '../routing/route';

export const isPlan = ({ budget, fees }: CampaignRoute): boolean => budget !== undefined || fees === true;

export const without = (ids: string[], id: string): string[] => ids.filter((other) => other !== id);

/**
 * Returns the campaign with these users kept as seeds. The seed count grows to
 * hold them, and they are no longer excluded.
 */
const withKeptSeeds = (route: CampaignRoute, keep: string[]): CampaignRoute => ({
  ...route,
  keep,
  count: Math.max(route.count, keep.length),
  exclude: route.exclude.filter((id) => !keep.includes(id)),
  swap: undefined,
});

export const withKept = (route: CampaignRoute, id: string): CampaignRoute =>
  withKeptSeeds(route, [...without(route.keep, id), id]);

export const withLeftOut = (route: CampaignRoute, id: string): CampaignRoute => ({
  ...route,
  keep: without(route.keep, id),
  exclude: [...without(route.exclude, id), id],
  swap: undefined,
});

/** A swap leaves one person out and keeps another. Everyone else stays free to be picked or dropped on merit. */
export const withSwappedSeed = (route: CampaignRoute, leaving: string, coming: string): CampaignRoute =>
  withKept(withLeftOut(route, leaving), coming);
