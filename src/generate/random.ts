import { xoroshiro128plus, type RandomGenerator } from 'pure-rand';

/** The seeded source of every draw that the generator makes. */
export class Random {
  private readonly source: RandomGenerator;

  constructor(seed: number) {
    this.source = xoroshiro128plus(seed);
    // Nearby seeds start from nearby states, and would share their first draws.
    this.source.unsafeJump?.();
  }

  /** Uniform between 0 and 1, and never either, so that its logarithm is finite. */
  fraction(): number {
    return ((this.source.unsafeNext() >>> 0) + 0.5) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Like `below`, but the larger `skew` is above 1, the more the small numbers are favoured. */
  skewedBelow(limit: number, skew: number): number {
    return Math.floor(this.fraction() ** skew * limit);
  }

  pick<Item>(items: readonly Item[], skew = 1): Item {
    return items[this.skewedBelow(items.length, skew)];
  }

  logNormal(median: number, sigma: number): number {
    const normal = Math.sqrt(-2 * Math.log(this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
    return median * Math.exp(sigma * normal);
  }

  /** How many trials fail before one succeeds: one draw in place of one for each trial. */
  failures(probability: number): number {
    return Math.floor(Math.log(this.fraction()) / Math.log1p(-probability));
  }

  shuffle(items: Uint32Array): Uint32Array {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}
