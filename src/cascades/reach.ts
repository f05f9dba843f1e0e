import type { Events, Graph } from './projection';
import type { Limits } from './scope';
import { sweep } from './sweep';
import { Walker } from './walk';

/** What to count. Each event has a class from 1 to `classes`, or 0 if it is not to be counted. */
export interface Tally {
  classOf: Uint8Array;
  classes: number;
  /** Event `e` reaches `counts[e * classes + c - 1]` events of class `c`. */
  counts: Uint32Array;
}

// Walks may spend this share of a sweep's word operations, counted in arcs, before they give way to it.
const WALK_SHARE = 1 / 8;

const walker = new Walker();
let parents = new Uint8Array(0);
let isTree = new Uint8Array(0);

/**
 * Counts the events that each event of one cascade reaches. Trees are summed, sparse cascades are walked
 * and dense ones are swept; `tally.counts` must be zero for these events.
 */
export function countReach(graph: Graph, from: number, to: number, limits: Limits, tally: Tally): void {
  const { time, arcStart, arcs } = graph;
  const { classOf, classes, counts } = tally;
  if (parents.length < to) [parents, isTree] = [new Uint8Array(2 * to), new Uint8Array(2 * to)];
  for (let event = from; event < to; event++) parents[event] = 0;
  let targets = 0;
  for (let arc = arcStart[from]; arc < arcStart[to]; arc++) {
    const child = arcs[arc];
    if (parents[child] === 0 && classOf[child]) targets++;
    parents[child] = parents[child] ? 2 : 1;
  }
  if (targets === 0) return;

  const maxHops = limits.maxHops < to - from - 1 ? limits.maxHops : Infinity;
  const within = limits.within < time[to - 1] - time[from] ? limits.within : Infinity;
  const rounds = maxHops === Infinity ? 1 : maxHops;
  const sweepCost = rounds * (arcStart[to] - arcStart[from]) * (16 + (targets >> 5));
  const walkUntil = walker.work + sweepCost * WALK_SHARE;

  for (let event = to - 1; event >= from; event--) {
    const first = arcStart[event];
    const end = arcStart[event + 1];
    let tree = 1;
    for (let arc = first; tree && arc < end; arc++) tree = parents[arcs[arc]] === 1 ? isTree[arcs[arc]] : 0;
    isTree[event] = tree;
    if (first === end) continue;

    const row = event * classes;
    if ((tree || end - first === 1) && maxHops === Infinity && within === Infinity) {
      // No two children share a descendant, so their counts add up.
      for (let arc = first; arc < end; arc++) {
        const child = arcs[arc];
        if (classOf[child]) counts[row + classOf[child] - 1]++;
        for (let c = 0; c < classes; c++) counts[row + c] += counts[child * classes + c];
      }
    } else if (walker.work <= walkUntil) {
      const count = walker.walk(graph, event, limits);
      const { reached } = walker;
      for (let place = 1; place <= count; place++) {
        if (classOf[reached[place]]) counts[row + classOf[reached[place]] - 1]++;
      }
    } else {
      sweep(graph, from, to, parents, { maxHops, within }, tally);
      return;
    }
  }
}

/** For each event, how many events reach it: the same count, on the graph with time running backwards. */
export function countAncestors(graph: Graph & Events, limits: Limits): Uint32Array {
  const { eventStart } = graph;
  const length = graph.time.length;
  const backwards = reversed(graph);
  const tally = { classOf: new Uint8Array(length).fill(1), classes: 1, counts: new Uint32Array(length) };
  for (let slot = 0; slot + 1 < eventStart.length; slot++) {
    countReach(backwards, length - eventStart[slot + 1], length - eventStart[slot], limits, tally);
  }
  return tally.counts.reverse();
}

function reversed({ time, arcStart, arcs }: Graph): Graph {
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
