import type { UncoveredFollowups } from './search/uncovered';

/** MOST_POPULAR is a baseline. It ranks the features by how many followups have them, and cuts the list into rows. */
export function mostPopular({ support, l }: UncoveredFollowups, k: number): number[][] {
  const ranked = [...support.keys()]
    .filter((feature) => support[feature] > 0)
    .sort((a, b) => support[b] - support[a] || a - b);
  return Array.from({ length: Math.min(k, Math.floor(ranked.length / l)) }, (_, row) =>
    ranked.slice(row * l, (row + 1) * l).sort((a, b) => a - b),
  );
}
