import { sourcesOfArcs } from './arc-sources';
import type { CascadeGraph } from './projection';
import type { ReachCounts } from './reach-counts';
import type { ChainLimits } from './scope';

/** A sweep tracks this many target events at a time, as the bits of four 32-bit words. Such a batch is a slice. */
export const TARGETS_PER_SLICE = 128;

// All calls share these arrays, which is safe only while every function in this file is synchronous.
const scratch = scratchFor(0);
/** Each class has four words here, whose bits mark the slice's targets of that class. */
const masks = new Int32Array(4 * 256);

function scratchFor(events: number) {
  const rows = new Int32Array(4 * events);
  return {
    /** Senders are the events that propagated to at least one other. */
    senders: new Int32Array(events),
    /** Targets are the events that count when they are reached. */
    targets: new Int32Array(events),
    /** Each event has a row of four words, whose bits mark the slice's targets that it reaches. */
    rows,
    /** This views the same rows as 64-bit words. V8 ORs them in registers without allocating a BigInt. */
    rowHalves: new BigInt64Array(rows.buffer),
  };
}

/** Returns 1 for a count above zero and 0 for zero, without a branch. */
const isPositive = (count: number) => (0 - count) >>> 31;

/**
 * Counts what each event of one cascade reaches, as a row of bits: the OR of the rows of the events that it
 * propagated to. It takes the targets a slice at a time, so memory stays linear however large the cascade.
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
  // The rows need clearing only once, because counting a slice leaves them empty again.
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
    // When the arcs are taken backwards, each row reads rows that are already complete. When they are taken forwards,
    // each row reads rows that are still one hop short, so a round adds exactly one hop.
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

/** Adds the bits in the rows of the first `senderCount` senders to the tally, and empties those rows. */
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
    // A target that is too late for this event is too late for all earlier ones.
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
