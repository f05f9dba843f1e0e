import type { WorkBudget } from './budget';
import { compareRows, type PickedRow } from './pick';
import type { WeightedPoints } from './points';
import { zeros } from './slab';

/** Each node of the search tree is charged this many steps, on top of one for each feature that it reads. */
const NODE_STEPS = 30;

export interface SearchResult {
  /**
   * These are the features of the conjunction with the largest total weight, or undefined if
   * none weighs at least `floor`.
   */
  features: number[] | undefined;
  /** No conjunction weighs more than this. If the search finished and found one, this is its weight. */
  ceiling: number;
  finished: boolean;
}

/**
 * A level holds the groups of alike followups at one depth of the search tree. For group `i`, the features that may
 * still be chosen lie in `items`, from index `start[i]` up to `end[i]`.
 */
interface Level {
  weights: Float64Array;
  start: Uint32Array;
  end: Uint32Array;
  items: Uint32Array;
  /** This lists the groups of followups in the search node's first branch, then those in its second, and so on. */
  members: Uint32Array;
}

/**
 * Finds the heaviest conjunction of `l` features: the one whose points (groups of alike followups) weigh the most.
 * Adding a feature can only lose points, so a partial conjunction that is already lighter than the best one so far
 * need not be completed. That is branch and bound. Of equals, the smallest sorted list wins.
 *
 * A node has chosen some features, and holds the points that have them. It branches on the others, heaviest first,
 * and each branch may add only features that came before it. So every conjunction is met once, heavy ones early, and
 * the first feature that is too light ends the node. Points are dealt out to the branches as in LCM (Uno, Kiyomi and
 * Arimura, 2004).
 *
 * A feature that all of a node's points have is chosen without branching. This keeps ties cheap: a point with 300
 * features is one node, not every `l` of the 300, and its smallest list is simply the first `l`.
 */
export class ExactSearch {
  private readonly levels: Level[] = [];
  private readonly chosen: number[] = [];
  // All nodes share these four scratch arrays, so a node clears them before it branches.
  private readonly support: Float64Array;
  private readonly pointCounts: Uint32Array;
  private readonly nextMember: Int32Array;
  private readonly seen: Uint32Array;
  private seenCount = 0;

  private floor = 0;
  private bannedFeature = -1;
  private best: number[] | undefined;
  private unexplored = 0;
  /** The shortlist exists only while `heaviestMany` gathers several conjunctions instead of the single best. */
  private shortlist: { rows: PickedRow[]; count: number } | undefined;

  constructor(
    private readonly points: WeightedPoints,
    private readonly l: number,
    private readonly budget: WorkBudget,
  ) {
    this.support = zeros(Float64Array, points.featureCount);
    this.pointCounts = zeros(Uint32Array, points.featureCount);
    this.nextMember = zeros(Int32Array, points.featureCount).fill(-1);
    this.seen = zeros(Uint32Array, points.featureCount);
    const members = zeros(Uint32Array, points.weights.length);
    this.levels.push({ ...points, end: points.start.subarray(1), members });
  }

  /**
   * Finds the conjunction whose followups have the largest total weight, which must be at least `floor`. Weights must
   * be whole numbers, so that sums are exact in any order.
   */
  heaviest(weights: Float64Array, floor: number, bannedFeature = -1): SearchResult {
    this.bannedFeature = bannedFeature;
    const root = this.levels[0];
    root.weights = weights;
    let count = 0;
    for (let point = 0; point < weights.length; point++)
      if (weights[point] > 0) root.members[count++] = point;
    this.budget.spend(weights.length);
    this.floor = Math.max(floor, 1);
    this.best = undefined;
    this.unexplored = 0;
    this.visit(0, 0, count);
    return {
      features: this.best,
      ceiling: Math.max(this.unexplored, this.best ? this.floor : this.floor - 1),
      finished: this.unexplored === 0,
    };
  }

  /**
   * Lists up to `count` conjunctions by falling weight. It may skip one whose followups another conjunction covers too.
   */
  heaviestMany(weights: Float64Array, floor: number, count: number): number[][] {
    const rows: PickedRow[] = [];
    this.shortlist = { rows, count };
    this.heaviest(weights, floor);
    this.shortlist = undefined;
    return keepHeaviest(rows, count).map((row) => row.features);
  }

  private visit(depth: number, from: number, to: number): void {
    const { chosen, support, pointCounts, seen } = this;
    const inherited = chosen.length;
    const weight = this.weigh(this.levels[depth], from, to);
    let branches: number[] = [];
    if (weight >= this.floor) {
      for (let at = 0; at < this.seenCount; at++) {
        if (seen[at] === this.bannedFeature) continue;
        if (support[seen[at]] === weight) chosen.push(seen[at]);
        else if (support[seen[at]] >= this.floor) branches.push(seen[at]);
      }
      if (chosen.length >= this.l) this.offer(weight);
    }
    const missing = this.l - chosen.length;
    if (missing <= 0 || branches.length < missing) {
      this.clear();
    } else if (missing === 1 && this.shortlist) {
      for (const feature of branches.sort((a, b) => a - b)) {
        chosen.push(feature);
        this.offer(support[feature]);
        chosen.pop();
      }
      this.clear();
    } else {
      branches.sort((a, b) => support[b] - support[a] || a - b);
      if (missing === 1) branches = branches.filter((feature) => support[feature] === support[branches[0]]);
      const bounds = branches.map((feature) => support[feature]);
      const sizes = branches.map((feature) => pointCounts[feature]);
      this.clear();
      this.deal(depth, from, to, this.l - inherited, branches, sizes);
      this.branch(depth + 1, branches, bounds, sizes);
    }
    while (chosen.length > inherited) chosen.pop();
  }

  /**
   * Sums each feature's weight over the followups with enough features left to complete a row, and returns their total.
   */
  private weigh({ weights, start, end, items, members }: Level, from: number, to: number): number {
    const { support, pointCounts, seen } = this;
    const missing = this.l - this.chosen.length;
    let total = 0;
    let seenCount = 0;
    let steps = NODE_STEPS + to - from;
    for (let member = from; member < to; member++) {
      const point = members[member];
      const first = start[point];
      const last = end[point];
      if (last - first < missing) continue;
      const weight = weights[point];
      total += weight;
      steps += last - first;
      for (let at = first; at < last; at++) {
        const feature = items[at];
        if (pointCounts[feature]++ === 0) seen[seenCount++] = feature;
        support[feature] += weight;
      }
    }
    this.seenCount = seenCount;
    this.budget.spend(steps + seenCount);
    return total;
  }

  private clear(): void {
    const { support, pointCounts, seen } = this;
    for (let at = 0; at < this.seenCount; at++) support[seen[at]] = pointCounts[seen[at]] = 0;
  }

  /**
   * Copies a search node's groups of followups one level down, and lists each group under every
   * branch feature that it has.
   */
  private deal(
    depth: number,
    from: number,
    to: number,
    missing: number,
    branches: number[],
    sizes: number[],
  ) {
    const { nextMember } = this;
    let itemCount = 0;
    for (let branch = 0; branch < branches.length; branch++) {
      nextMember[branches[branch]] = itemCount;
      itemCount += sizes[branch];
    }
    const { weights, start, end, items, members } = this.levels[depth];
    const next = this.levelWithRoom(depth + 1, to - from, itemCount);
    let filled = 0;
    let steps = NODE_STEPS * branches.length + itemCount;
    for (let copy = 0; copy < to - from; copy++) {
      const point = members[from + copy];
      const first = start[point];
      const last = end[point];
      if (last - first < missing) continue;
      next.weights[copy] = weights[point];
      next.start[copy] = next.end[copy] = filled;
      steps += last - first;
      for (let at = first; at < last; at++) {
        if (nextMember[items[at]] < 0) continue;
        next.members[nextMember[items[at]]++] = copy;
        filled++;
      }
    }
    for (const feature of branches) nextMember[feature] = -1;
    this.budget.spend(steps);
  }

  private branch(depth: number, branches: number[], bounds: number[], sizes: number[]): void {
    const { end, items, members } = this.levels[depth];
    const missing = this.l - this.chosen.length;
    for (let branch = 0, from = 0; branch < branches.length && bounds[branch] >= this.floor; branch++) {
      const feature = branches[branch];
      const to = from + sizes[branch];
      if (branch >= missing - 1) {
        if (this.budget.isSpent) {
          this.unexplored = Math.max(this.unexplored, bounds[branch]);
          return;
        }
        this.chosen.push(feature);
        this.visit(depth, from, to);
        this.chosen.pop();
      }
      // Only later branches may add this feature. So the search meets {a, b} under one of its two
      // features, never under both.
      for (; from < to; from++) items[end[members[from]]++] = feature;
    }
  }

  private offer(weight: number): void {
    const features = this.chosen.toSorted((a, b) => a - b).slice(0, this.l);
    this.budget.spend(NODE_STEPS * this.chosen.length);
    if (this.shortlist) {
      const { rows, count } = this.shortlist;
      if (rows.push({ features, gain: weight }) === 2 * count)
        this.floor = Math.max(this.floor, keepHeaviest(rows, count)[count - 1].gain + 1);
      return;
    }
    if (this.best && weight === this.floor && compareRows(features, this.best) >= 0) return;
    this.best = features;
    this.floor = weight;
  }

  private levelWithRoom(depth: number, pointCount: number, itemCount: number): Level {
    const level = this.levels.at(depth);
    if (level && level.weights.length >= pointCount && level.items.length >= itemCount) return level;
    const pointRoom = Math.min(2 * pointCount, this.points.weights.length);
    const itemRoom = Math.min(2 * itemCount, this.points.items.length);
    return (this.levels[depth] = {
      weights: zeros(Float64Array, Math.max(pointRoom, level?.weights.length ?? 0)),
      start: zeros(Uint32Array, Math.max(pointRoom, level?.weights.length ?? 0)),
      end: zeros(Uint32Array, Math.max(pointRoom, level?.weights.length ?? 0)),
      items: zeros(Uint32Array, Math.max(itemRoom, level?.items.length ?? 0)),
      members: zeros(Uint32Array, Math.max(itemRoom, level?.items.length ?? 0)),
    });
  }
}

function keepHeaviest(rows: PickedRow[], count: number): PickedRow[] {
  rows.sort((a, b) => b.gain - a.gain || compareRows(a.features, b.features)).splice(count);
  return rows;
}
