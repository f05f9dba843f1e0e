export interface TailShape {
  /** The size at quantile `q` from the top grows as `q` to the power of `-skew`. */
  skew: number;
  /** The sizes level off within this top share of the ranks. A share, unlike a count, suits every scale. */
  plateau: number;
  least: number;
}

/**
 * Splits `total` into `count` power-law sizes of at most `most`, largest first.
 * They are quantiles rather than draws, so neither the sum nor the largest depends on the seed.
 */
export function heavyTail(count: number, total: number, most: number, tail: TailShape): Uint32Array {
  const { skew, plateau, least } = tail;
  const floor = (1 + plateau) ** -skew;
  const weightAt = (rank: number) => ((rank + 0.5) / count + plateau) ** -skew - floor;
  let weightLeft = 0;
  for (let rank = 0; rank < count; rank++) weightLeft += weightAt(rank);

  let spare = total - least * count;
  return new Uint32Array(count).map((_, rank) => {
    const weight = weightAt(rank);
    const extra = Math.min(Math.round(spare * (weight / Math.max(weightLeft, weight))), most - least);
    spare -= extra;
    weightLeft -= weight;
    return least + extra;
  });
}
