import type { WorkBudget } from './budget';
import type { WeightedPoints } from './points';

/**
 * Finds the groups of followups that have all of some features, by intersecting one lazily built bitset per feature.
 */
export class PointIndex {
  private readonly bitsets = new Map<number, Int32Array>();

  constructor(
    private readonly points: WeightedPoints,
    private readonly budget: WorkBudget,
  ) {}

  pointsWith(features: number[]): number[] {
    const bitsets = features.map((feature) => this.bitsetOf(feature));
    const found: number[] = [];
    for (let word = 0; word < bitsets[0].length; word++) {
      let bits = -1;
      for (const bitset of bitsets) bits &= bitset[word];
      for (; bits !== 0; bits &= bits - 1) found.push(32 * word + 31 - Math.clz32(bits & -bits));
    }
    this.budget.spend(bitsets.length * bitsets[0].length + 2 * found.length);
    return found;
  }

  private bitsetOf(feature: number): Int32Array {
    let bitset = this.bitsets.get(feature);
    if (bitset) return bitset;
    const { start, items, weights } = this.points;
    bitset = new Int32Array((weights.length + 31) >>> 5);
    for (let at = items.indexOf(feature), point = 0; at >= 0; at = items.indexOf(feature, at + 1)) {
      while (start[point + 1] <= at) point++;
      bitset[point >>> 5] |= 1 << point;
    }
    this.budget.spend(items.length / 2);
    this.bitsets.set(feature, bitset);
    return bitset;
  }
}
