import { firstPlace } from '../ordering';
import type { Graph } from './projection';
import type { Tally } from './reach';
import type { Limits } from './scope';

// The bit matrix never outgrows this (4 MB); a larger cascade is swept in slices of targets.
const MATRIX_WORDS = 1 << 20;

let matrix = new Int32Array(0);
let rowOf = new Int32Array(0);
let columnOf = new Int32Array(0);
let eventOf = new Int32Array(0);

/**
 * Counts what each event of one cascade reaches, as a row of bits: the OR of the rows of the events that
 * it propagated to. `parents` tells which events can be reached at all.
 */
export function sweep(
  graph: Graph,
  from: number,
  to: number,
  parents: Uint8Array,
  limits: Limits,
  tally: Tally,
) {
  const { arcStart } = graph;
  if (rowOf.length < to) [rowOf, columnOf, eventOf] = [0, 1, 2].map(() => new Int32Array(2 * to));
  let rows = 0;
  let columns = 0;
  for (let event = from; event < to; event++) {
    rowOf[event] = arcStart[event] < arcStart[event + 1] ? rows++ : -1;
    // An event that is no target holds the next column's number, complemented.
    columnOf[event] = parents[event] && tally.classOf[event] ? columns : ~columns;
    if (columnOf[event] >= 0) eventOf[columns++] = event;
  }
  tally.counts.fill(0, from * tally.classes, to * tally.classes);

  const width = Math.max(1, Math.min((columns + 31) >> 5, Math.floor(MATRIX_WORDS / rows)));
  if (matrix.length < rows * width) matrix = new Int32Array(Math.max(MATRIX_WORDS, rows * width));
  for (let first = 0; first < columns; first += 32 * width) {
    const slice = { first, end: Math.min(columns, first + 32 * width), width };
    const last = eventOf[slice.end - 1];
    matrix.fill(0, 0, rows * width);
    if (limits.maxHops === Infinity) {
      for (let event = last - 1; event >= from; event--) extendRow(graph, event, slice, true);
    } else {
      // Going forward, each row reads rows that are still one hop short, so a round adds exactly one hop.
      for (let hop = 0; hop < limits.maxHops; hop++) {
        for (let event = from; event < last; event++) extendRow(graph, event, slice, false);
      }
    }
    countRows(graph, from, last, slice, limits, tally);
  }
}

interface Slice {
  first: number;
  end: number;
  width: number;
}

/** An event reaches only later ones, so its row is empty before this word. */
function firstWord(event: number, slice: Slice): number {
  const column = columnOf[event];
  return Math.max(0, (column < 0 ? ~column : column) - slice.first) >> 5;
}

function extendRow({ arcStart, arcs }: Graph, event: number, slice: Slice, rowsAreWhole: boolean): void {
  const bits = matrix;
  const { first, end, width } = slice;
  const row = rowOf[event] * width;
  for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) {
    const child = arcs[arc];
    const column = columnOf[child];
    if (column >= end) break;
    if (column >= first) {
      const word = row + ((column - first) >> 5);
      const bit = 1 << (column - first);
      // An earlier child already brought this one, and with it all that it reaches.
      if (rowsAreWhole && bits[word] & bit) continue;
      bits[word] |= bit;
    }
    if (rowOf[child] < 0) continue;
    const childRow = rowOf[child] * width;
    for (let word = firstWord(child, slice); word < width; word++) bits[row + word] |= bits[childRow + word];
  }
}

function countRows(graph: Graph, from: number, last: number, slice: Slice, { within }: Limits, tally: Tally) {
  const bits = matrix;
  const { time } = graph;
  const { first, width } = slice;
  const { classOf, classes, counts } = tally;
  const masks = new Int32Array(classes * width);
  for (let column = first; column < slice.end; column++) {
    masks[(classOf[eventOf[column]] - 1) * width + ((column - first) >> 5)] |= 1 << (column - first);
  }
  for (let event = from; event < last; event++) {
    if (rowOf[event] < 0) continue;
    const row = rowOf[event] * width;
    let end = width;
    if (within !== Infinity) {
      const inTime = firstPlace(first, slice.end, (column) => time[eventOf[column]] - time[event] > within);
      end = (inTime - first + 31) >> 5;
      if ((inTime - first) & 31) bits[row + end - 1] &= ~(-1 << (inTime - first));
    }
    for (let word = firstWord(event, slice); word < end; word++) {
      const reached = bits[row + word];
      if (reached === 0) continue;
      for (let c = 0; c < classes; c++)
        counts[event * classes + c] += bitCount(reached & masks[c * width + word]);
    }
  }
}

function bitCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
