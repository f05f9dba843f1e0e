export interface TailShape {
  /** The skew is the power law's exponent: the size at quantile `q` from the top is proportional to `q ** -skew`. */
  skew: number;
  /**
   * The largest sizes level off instead of following the power law, and `plateau` is the fraction of all sizes that do
   * so. A fraction, unlike a count, suits datasets of any size.
   */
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
