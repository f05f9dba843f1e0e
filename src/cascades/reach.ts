import { sumForest } from './forest';
import { type EventColumns, forEachCascade, type CascadeGraph } from './projection';
import type { ReachCounts } from './reach-counts';
import { isUnlimited, type ChainLimits } from './scope';
import { TARGETS_PER_SLICE, sweep } from './sweep';
import { ReachWalker } from './walk';

// How many events does each event of a cascade reach? A cascade is acyclic, and its events stand in time
// order, so every arc points forward. Three exact methods serve, and the choice among them changes no count:
//
// (A) Sum. Going back in time, an event whose children share no descendant reaches what they reach, added up.
//     In a forest that is every event (forest.ts).
// (B) Walk. Any other event gets a breadth-first search of its own (walk.ts).
// (C) Sweep. Each event ORs its children's rows of bits, for one slice of the targets at a time (sweep.ts).
//     This is the transitive closure by rows of Goralčíková and Koubek (1979), cut to keep memory linear.
//
// The cost of (C) is known in advance, and that of (B) is not. So (A) and (B) go first with the cost of (C) as
// their budget, and (C) starts over if they spend it. A cascade of a few slices goes straight to (C).

// One step of a breadth-first search costs about as much as this many steps of the bitset method in sweep.ts.
const WALK_STEP = 4;
// Where events have several parents, the bitset method in sweep.ts beats breadth-first search up to this many passes.
const FEWEST_PASSES_TO_WALK = 3;
// Breadth-first search seldom beats the bitset method in sweep.ts on a dense cascade, so there it gives up after this
// share of the bitset method's cost.
const DENSE_BUDGET_SHARE = 1 / 16;

// All calls on a thread share these arrays, so every function in this file must stay synchronous and call no
// callback.
const walker = new ReachWalker();
const scratch = { parents: new Uint8Array(0), isTree: new Uint8Array(0) };

/** Counts what each event of one whole cascade, `from` up to `to`, reaches. Their `tally.counts` must start at zero. */
export function countReach(
  graph: CascadeGraph,
  from: number,
  to: number,
  limits: ChainLimits,
  tally: ReachCounts,
): void {
  const { time, arcStart } = graph;
  const reachable = markParents(graph, from, to);

  // A limit on hops or delay that no chain in this cascade can exceed is dropped, as unlimited counting is faster.
  const binding = {
    maxHops: limits.maxHops < reachable ? limits.maxHops : Infinity,
    within: limits.within < time[to - 1] - time[from] ? limits.within : Infinity,
  };
  const arcCount = arcStart[to] - arcStart[from];
  const hasSingleParents = arcCount === reachable;
  if (hasSingleParents && isUnlimited(binding)) return sumForest(graph, from, to, tally);
  // Estimates the cost of `sweep`: half a pass over the cascade per 128 reachable events, times the hop limit if any.
  const passes =
    ((binding.maxHops === Infinity ? 1 : binding.maxHops) * (1 + reachable / TARGETS_PER_SLICE)) / 2;
  const isDense = arcCount > 2 * reachable && binding.maxHops > 2;
  const budget = ((passes * (arcCount + reachable)) / WALK_STEP) * (isDense ? DENSE_BUDGET_SHARE : 1);
  if (passes > (hasSingleParents ? 1 : FEWEST_PASSES_TO_WALK)) {
    if (sumAndWalk(graph, from, to, binding, tally, budget)) return;
    tally.counts.fill(0, from * tally.classes, to * tally.classes);
  }
  sweep(graph, from, to, scratch.parents, binding, tally);
}

function scratchFor(events: number) {
  if (scratch.parents.length < events)
    Object.assign(scratch, { parents: new Uint8Array(2 * events), isTree: new Uint8Array(2 * events) });
  return scratch;
}

/** Sets `parents` to 0 for no parent, 1 for one and 3 for more, and returns how many events have any. */
function markParents({ arcStart, arcs }: CascadeGraph, from: number, to: number): number {
  const { parents } = scratchFor(to);
  parents.fill(0, from, to);
  let reachable = 0;
  for (let arc = arcStart[from], end = arcStart[to]; arc < end; arc++) {
    const child = arcs[arc];
    const before = parents[child];
    reachable += ~before & 1;
    parents[child] = ((before << 1) | 1) & 3;
  }
  return reachable;
}

/**
 * Counts by summing where it can and by walking elsewhere. `isTree` marks the events whose descendants all have one
 * parent. Under limits nothing is summed, because what a child reaches need not count for its parent. The function
 * gives up and returns false once its walks have looked at more arcs than the budget allows.
 */
function sumAndWalk(
  graph: CascadeGraph,
  from: number,
  to: number,
  limits: ChainLimits,
  tally: ReachCounts,
  budget: number,
): boolean {
  const { parents, isTree } = scratch;
  const { arcStart, arcs } = graph;
  const { classOf, classes, counts } = tally;
  const walkUntil = walker.work + budget;
  const canSum = isUnlimited(limits);
  for (let event = to - 1; event >= from; event--) {
    const first = arcStart[event];
    const end = arcStart[event + 1];
    let tree = 1;
    for (let arc = first; tree && arc < end; arc++) tree = parents[arcs[arc]] === 1 ? isTree[arcs[arc]] : 0;
    isTree[event] = tree;
    if (first === end) continue;

    const row = event * classes;
    if (canSum && (tree || end - first === 1)) {
      // No two children share a descendant, so their counts add up.
      for (let arc = first; arc < end; arc++) {
        const child = arcs[arc];
        if (classOf[child]) counts[row + classOf[child] - 1]++;
        for (let c = 0; c < classes; c++) counts[row + c] += counts[child * classes + c];
      }
      continue;
    }
    if (walker.work > walkUntil) return false;
    const count = walker.walk(graph, event, limits);
    const { reached } = walker;
    for (let place = 1; place <= count; place++) {
      if (classOf[reached[place]]) counts[row + classOf[reached[place]] - 1]++;
    }
  }
  return true;
}

/** Counts how many events reach each event, by counting reach on the graph with time and arcs reversed. */
export function countAncestors(graph: CascadeGraph & EventColumns, limits: ChainLimits): Uint32Array {
  const length = graph.time.length;
  const backwards = reversed(graph);
  const tally = { classOf: new Uint8Array(length).fill(1), classes: 1, counts: new Uint32Array(length) };
  forEachCascade({ ...graph, firstAction: 0 }, (_, from, to) =>
    countReach(backwards, length - to, length - from, limits, tally),
  );
  return tally.counts.reverse();
}

function reversed({ time, arcStart, arcs }: CascadeGraph): CascadeGraph {
  const last = time.length - 1;
  const backwards = {
    time: new Float64Array(time.length),
    arcStart: new Uint32Array(arcStart.length),
    arcs: new Uint32Array(arcs.length),
  };
  for (let arc = 0; arc < arcs.length; arc++) backwards.arcStart[last - arcs[arc] + 1]++;
  for (let event = 0; event <= last; event++) backwards.arcStart[event + 1] += backwards.arcStart[event];
  const next = backwards.arcStart.slice();
  for (let event = last; event >= 0; event--) {
    backwards.time[last - event] = -time[event];
    for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) {
      backwards.arcs[next[last - arcs[arc]]++] = last - event;
    }
  }
  return backwards;
}
