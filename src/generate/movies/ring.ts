import type { Random } from '../random';

const REGION_SIZE = 7_400;
const CIRCLE_SIZE = 60;

/**
 * Arranges the users in a circle, on which they meet people and films only within a neighbourhood of fixed size. Two
 * friends therefore watch the same film by chance equally often in a small dataset and a large one, which keeps the
 * number of followups per event steady across scales.
 */
export class Ring {
  private readonly size: number;
  /**
   * Holds the running total of the users' activity, for weighted random draws. The users are listed twice over, so a
   * range that passes the last user and continues with the first is still one slice of the array.
   */
  private readonly activityBefore: Float64Array;

  constructor(
    activity: Float64Array,
    private readonly random: Random,
  ) {
    this.size = activity.length;
    this.activityBefore = new Float64Array(2 * this.size + 1);
    for (let place = 0; place < 2 * this.size; place++) {
      this.activityBefore[place + 1] = this.activityBefore[place] + activity[place % this.size];
    }
  }

  /** Draws one of the nearest users, all equally likely. Circles overlap, so friends of friends are often friends. */
  inCircle(centre: number): number {
    return (centre + this.size - CIRCLE_SIZE / 2 + this.random.below(CIRCLE_SIZE + 1)) % this.size;
  }

  /** Draws a user of the wider region around `centre`, in proportion to their activity. */
  inRegion(centre: number, random = this.random): number {
    const { activityBefore, size } = this;
    const width = Math.min(REGION_SIZE, size);
    let low = (centre + size - (width >> 1)) % size;
    let high = low + width;
    const target = activityBefore[low] + random.fraction() * (activityBefore[high] - activityBefore[low]);
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (activityBefore[middle] <= target) low = middle;
      else high = middle;
    }
    return low % size;
  }
}
