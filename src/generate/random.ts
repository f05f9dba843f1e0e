import { xoroshiro128plus, type RandomGenerator } from 'pure-rand';

/** All of the generator's random numbers come from here, so that one seed always gives the same dataset. */
export class Random {
  private readonly source: RandomGenerator;

  constructor(seed: number) {
    this.source = xoroshiro128plus(seed);
    // Without this jump, nearby seeds would start from nearby states and share their first draws.
    this.source.unsafeJump?.();
  }

  /** Draws uniformly between 0 and 1, but never either of them, so that the logarithm is finite. */
  fraction(): number {
    return ((this.source.unsafeNext() >>> 0) + 0.5) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.fraction();
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Draws a whole number below `limit`. The further `skew` is above 1, the more it favours small numbers. */
  skewedBelow(limit: number, skew: number): number {
    return Math.floor(this.fraction() ** skew * limit);
  }

  pick<Item>(items: readonly Item[], skew = 1): Item {
    return items[this.skewedBelow(items.length, skew)];
  }

  /** Draws `count` different items in random order, or all of them if there are fewer. */
  sample<Item>(items: readonly Item[], count: number): Item[] {
    const order = this.shuffle(Uint32Array.from(items.keys()));
    return Array.from(order.subarray(0, count), (index) => items[index]);
  }

  exponential(mean: number): number {
    return -mean * Math.log(this.fraction());
  }

  logNormal(median: number, sigma: number): number {
    const normal = Math.sqrt(-2 * Math.log(this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
    return median * Math.exp(sigma * normal);
  }

  /** Draws how many trials fail before one succeeds, which is faster than drawing each trial. */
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
