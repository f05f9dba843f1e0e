import type { CampaignRoute } from '../routing/route';

export const without = (ids: string[], id: string): string[] => ids.filter((other) => other !== id);

/**
 * Returns the campaign with these users kept as seeds. The seed count grows to
 * hold them, and they are no longer excluded.
 */
export const withKeptSeeds = (route: CampaignRoute, keep: string[]): CampaignRoute => ({
  ...route,
  keep,
  count: Math.max(route.count, keep.length),
  exclude: route.exclude.filter((id) => !keep.includes(id)),
});

/**
 * Returns the campaign with one seed replaced. All other seeds become kept
 * seeds, so that the swap changes nobody else.
 */
export function withSwappedSeed(
  route: CampaignRoute,
  seeds: string[],
  leaving: string,
  coming: string,
): CampaignRoute {
  const keep = seeds.map((id) => (id === leaving ? coming : id));
  return withKeptSeeds({ ...route, exclude: [...route.exclude, leaving], swap: undefined }, keep);
}
