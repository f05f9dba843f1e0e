import { sourcesOfArcs } from './arc-sources';
import type { CascadeGraph } from './projection';
import type { ReachCounts } from './reach-counts';
import type { ChainLimits } from './scope';

/** A sweep tracks this many target events at a time, as the bits of four 32-bit words. Such a batch is a slice. */
export const TARGETS_PER_SLICE = 128;

// All calls share these arrays, which is safe only while every function in this file is synchronous.
const scratch = scratchFor(0);
/**
 * Events are counted by class. Each class has a 128-bit mask here, which marks its events in the batch being counted.
 */
const masks = new Int32Array(4 * 256);

function scratchFor(events: number) {
  const rows = new Int32Array(4 * events);
  return {
    /** Senders are the events that propagated to at least one other. */
    senders: new Int32Array(events),
    /** Targets are the events that have a parent and are to be counted as followups. */
    targets: new Int32Array(events),
    /** Each event has a row of 128 bits, which marks the events that it reaches in the batch being counted. */
    rows,
    /**
     * This array views the bitsets in `rows` as 64-bit words, which V8 ORs in registers without allocating a BigInt.
     */
    rowHalves: new BigInt64Array(rows.buffer),
  };
}

/** Returns 1 for a count above zero and 0 for zero, without a branch. */
const isPositive = (count: number) => (0 - count) >>> 31;

/**
 * Counts the events that each event of one cascade reaches. An event's bitset of reached events is the OR of its
 * children's bitsets. Only 128 target events are tracked at a time, so memory stays linear however large the cascade.
 * `parents` is non-zero for the events that can be reached at all.
 */
export function sweep(
  graph: CascadeGraph,
  from: number,
  to: number,
  parents: Uint8Array,
  limits: ChainLimits,
  tally: ReachCounts,
): void {
  if (scratch.senders.length < to) Object.assign(scratch, scratchFor(2 * to));
  const { senders, targets, rows } = scratch;
  const { arcStart, arcs } = graph;
  const { classOf, classes } = tally;
  let senderCount = 0;
  let targetCount = 0;
  for (let event = from, arc = arcStart[from]; event < to; event++) {
    const next = arcStart[event + 1];
    senders[senderCount] = targets[targetCount] = event;
    senderCount = (senderCount + isPositive(next - arc)) | 0;
    targetCount = (targetCount + isPositive(Math.imul(parents[event], classOf[event]))) | 0;
    arc = next;
  }
  const sources = sourcesOfArcs(graph, from, to);
  // The bitsets need clearing only once, because `countSlice` empties them again after each batch of targets.
  rows.fill(0, 4 * from, 4 * to);

  for (let first = 0, sendersBefore = 0; first < targetCount; first += TARGETS_PER_SLICE) {
    const end = Math.min(targetCount, first + TARGETS_PER_SLICE);
    const last = targets[end - 1];
    while (sendersBefore < senderCount && senders[sendersBefore] < last) sendersBefore++;
    for (let word = 0; word < 4 * classes; word++) masks[word] = 0;
    for (let bit = 0; bit < end - first; bit++) {
      const target = targets[first + bit];
      masks[4 * (classOf[target] - 1) + (bit >> 5)] |= 1 << bit;
      rows[4 * target + (bit >> 5)] = 1 << bit;
    }
    // Each arc ORs a child's bitset into its parent's. Going backwards in time, the child's is already complete, so one
    // pass is enough. Going forwards, the child's is not updated yet, so each pass adds exactly one hop.
    if (limits.maxHops === Infinity) joinRows(sources, arcs, arcStart[last] - 1, arcStart[from] - 1, -1);
    else
      for (let hop = 0; hop < limits.maxHops; hop++)
        joinRows(sources, arcs, arcStart[from], arcStart[last], 1);
    // No event is its own followup.
    for (let bit = 0; bit < end - first; bit++) rows[4 * targets[first + bit] + (bit >> 5)] &= ~(1 << bit);
    countSlice(graph.time, sendersBefore, first, end, limits.within, tally);
  }
}

/** Takes the arcs from `first` to `end` in turn, and ORs the row of each arc's target into the row of its source. */
function joinRows(
  sources: Int32Array,
  arcs: CascadeGraph['arcs'],
  first: number,
  end: number,
  step: number,
): void {
  const { rowHalves } = scratch;
  for (let arc = first; arc !== end; arc += step) {
    const row = sources[arc] << 1;
    const child = arcs[arc] << 1;
    rowHalves[row] |= rowHalves[child];
    rowHalves[row | 1] |= rowHalves[child | 1];
  }
}

/** Adds the number of bits set in each propagating event's bitset to that event's counts, and clears those bitsets. */
function countSlice(
  time: Float64Array,
  senderCount: number,
  first: number,
  end: number,
  within: number,
  { classOf, classes, counts }: ReachCounts,
): void {
  const { senders, targets, rows } = scratch;
  const isTimed = within !== Infinity;
  for (let place = senderCount - 1, inTime = end - 1; place >= 0; place--) {
    const event = senders[place];
    // The loop goes back in time, so a target beyond this event's delay limit can be masked out
    // for all remaining events.
    for (; isTimed && inTime >= first && time[targets[inTime]] - time[event] > within; inTime--)
      masks[4 * (classOf[targets[inTime]] - 1) + ((inTime - first) >> 5)] &= ~(1 << (inTime - first));
    const row = event << 2;
    for (let at = 0; at < classes; at++) {
      const mask = at << 2;
      counts[event * classes + at] += bitCount(
        rows[row] & masks[mask],
        rows[row | 1] & masks[mask | 1],
        rows[row | 2] & masks[mask | 2],
        rows[row | 3] & masks[mask | 3],
      );
    }
    rows[row] = rows[row | 1] = rows[row | 2] = rows[row | 3] = 0;
  }
}

function bitCount(a: number, b: number, c: number, d: number): number {
  const inBytes = (bitsByByte(a, b) + bitsByByte(c, d)) | 0;
  return Math.imul(inBytes, 0x01010101) >>> 24;
}

/** Each byte of the result counts the bits of that byte in both words (Warren, "Hacker's Delight", chapter 5). */
function bitsByByte(a: number, b: number): number {
  a = (a - ((a >>> 1) & 0x55555555)) | 0;
  b = (b - ((b >>> 1) & 0x55555555)) | 0;
  const nibbles =
    ((a & 0x33333333) + ((a >>> 2) & 0x33333333) + (b & 0x33333333) + ((b >>> 2) & 0x33333333)) | 0;
  return (nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f);
}
