import type { CampaignRoute } from '../routing/route';

export const without = (ids: string[], id: string): string[] => ids.filter((other) => other !== id);

/** Makes room for those who are kept, and no longer leaves any of them out. */
export const keeping = (route: CampaignRoute, keep: string[]): CampaignRoute => ({
  ...route,
  keep,
  count: Math.max(route.count, keep.length),
  exclude: route.exclude.filter((id) => !keep.includes(id)),
});

/** Keeps the other seeds where they are, so that a swap changes one seed and no more. */
export function swapping(
  route: CampaignRoute,
  seeds: string[],
  leaving: string,
  coming: string,
): CampaignRoute {
  const keep = seeds.map((id) => (id === leaving ? coming : id));
  return keeping({ ...route, exclude: [...route.exclude, leaving], swap: undefined }, keep);
}
