import { columnsOf, copyEvents, eventTable, type Numbers, withoutEmptyColumns } from '../model/event-table';
import { sum } from '../model/numbers';
import type { EventColumn } from '../model/tables';
import { sharedBuffer } from '../runtime/shared-memory';
import { finishAtOnce, finishInTurns, ITEMS_PER_STEP } from '../runtime/turns';
import { type Block, type EventColumns, type BlockIntegers, slotCount } from './projection';
import type { Arcs } from './propagate';
import { countAncestors } from './reach';
import { repeatsOf } from './repeats';
import { EVERYTHING } from './scope';

const COPIED_PER_STEP = 16 * ITEMS_PER_STEP;

/** A repeat takes 8 bytes for its time, 8 for its value and 4 for its event. */
export const REPEAT_BYTES = 20;

/** A slot range covers a block's actions from `fromSlot` up to `toSlot`. */
export interface SlotRange {
  block: Block;
  fromSlot: number;
  toSlot: number;
}

export const allSlotsOf = (block: Block): SlotRange => ({ block, fromSlot: 0, toSlot: slotCount(block) });

/** Indexes arcs by their source event, and sorts each source's arcs by target. */
export function indexArcs(eventCount: number, { from, to }: Arcs): Pick<Block, 'arcStart' | 'arcs'> {
  const arcStart = new Uint32Array(eventCount + 1);
  const arcs = new Uint32Array(from.length);
  for (let at = 0; at < arcs.length; at++) arcStart[from[at]]++;
  for (let event = 0, end = 0; event <= eventCount; event++) arcStart[event] = end += arcStart[event];
  // The loop fills each event's list of arcs backwards, which moves `arcStart` from the list's end to its start.
  let isSorted = true;
  for (let at = arcs.length - 1, later = eventCount; at >= 0; at--) {
    const target = to[at];
    arcs[--arcStart[from[at]]] = target;
    if (target > later) isSorted = false;
    later = target;
  }
  for (let event = 0; !isSorted && event < eventCount; event++) {
    if (arcStart[event + 1] - arcStart[event] > 1) arcs.subarray(arcStart[event], arcStart[event + 1]).sort();
  }
  return { arcStart, arcs };
}

/** Builds a block in ordinary memory, which is cheaper for a block that will soon be copied into a shared one. */
export function draftBlock(firstAction: number, events: EventColumns, arcs: Arcs): Block {
  const graph = { ...events, ...withoutEmptyColumns(events), ...indexArcs(events.user.length, arcs) };
  return blockOf(firstAction, graph, countAncestors(graph, EVERYTHING));
}

export const sharedBlock = (firstAction: number, events: EventColumns, arcs: Arcs): Block =>
  finishAtOnce(stepsOfJoining([allSlotsOf(draftBlock(firstAction, events, arcs))]));

/** Copies the slots of consecutive actions into one block in shared memory. */
export const joinSlotRanges = (runs: SlotRange[]): Promise<Block> => finishInTurns(stepsOfJoining(runs));

/**
 * Rebuilds a block that came from another thread or from disk, so that V8 sees the same object shape in every block.
 */
export const adoptBlock = (block: Block): Block => blockOf(block.firstAction, block, block.ancestors);

function* stepsOfJoining(runs: SlotRange[]): Generator<void, Block> {
  const spans = runs.map(({ block, fromSlot, toSlot }) => {
    const [from, to] = [block.eventStart[fromSlot], block.eventStart[toSlot]];
    const [fromArc, toArc] = [block.arcStart[from], block.arcStart[to]];
    return { block, fromSlot, toSlot, from, to, fromArc, toArc, repeats: repeatsOf(block, from, to) };
  });
  const joined = allocate(
    runs[0].block.firstAction + runs[0].fromSlot,
    sum(spans.map((span) => span.toSlot - span.fromSlot)),
    sum(spans.map((span) => span.to - span.from)),
    sum(spans.map((span) => span.toArc - span.fromArc)),
    sum(spans.map((span) => span.repeats.event.length)),
    columnsOf(runs.map(({ block }) => block)),
  );
  let [slot, event, arc, repeat] = [0, 0, 0, 0];
  for (const { block, fromSlot, toSlot, from, to, fromArc, toArc, repeats } of spans) {
    for (let at = from; at < to; at += COPIED_PER_STEP) {
      const [end, target] = [Math.min(to, at + COPIED_PER_STEP), event + at - from];
      copyEvents(block, at, end, joined, target);
      joined.ancestors.set(block.ancestors.subarray(at, end), target);
      copyShifted(block.arcStart.subarray(at, end + 1), joined.arcStart, target, arc - fromArc);
      yield;
    }
    for (let at = fromArc; at < toArc; at += COPIED_PER_STEP) {
      const end = Math.min(toArc, at + COPIED_PER_STEP);
      copyShifted(block.arcs.subarray(at, end), joined.arcs, arc + at - fromArc, event - from);
      yield;
    }
    copyShifted(block.eventStart.subarray(fromSlot, toSlot + 1), joined.eventStart, slot, event - from);
    if (joined.repeats) {
      copyShifted(repeats.event, joined.repeats.event, repeat, event - from);
      joined.repeats.time.set(repeats.time, repeat);
      joined.repeats.value.set(repeats.value, repeat);
    }
    repeat += repeats.event.length;
    slot += toSlot - fromSlot;
    event += to - from;
    arc += toArc - fromArc;
  }
  return joined;
}

function copyShifted(source: BlockIntegers, target: BlockIntegers, at: number, shift: number): void {
  for (let i = 0; i < source.length; i++) target[at + i] = source[i] + shift;
}

/** All arrays of a block share one buffer, because handing a block to a worker takes time for each buffer. */
function allocate(
  firstAction: number,
  slots: number,
  events: number,
  arcs: number,
  repeats: number,
  columns: EventColumn[],
): Block {
  const Small = Math.max(events, arcs) <= 0xffff ? Uint16Array : Uint32Array;
  const columnBytes = sum(columns.map(({ Type }) => padded(Type.BYTES_PER_ELEMENT * events)));
  const buffer = sharedBuffer(
    REPEAT_BYTES * repeats +
      columnBytes +
      4 * (slots + 1) +
      Small.BYTES_PER_ELEMENT * (2 * events + 1 + arcs),
  );
  let used = 0;
  const take = <View extends ArrayBufferView>(
    Type: new (buffer: SharedArrayBuffer, at: number, length: number) => View,
    length: number,
  ) => {
    const view = new Type(buffer, used, length);
    used += view.byteLength;
    return view;
  };
  const table = eventTable((column) => {
    const values = columns.includes(column) ? take<Numbers>(column.Type, events) : null;
    used = padded(used);
    return values;
  });
  const takeRepeats = () => ({
    time: take(Float64Array, repeats),
    value: take(Float64Array, repeats),
    event: take(Uint32Array, repeats),
  });
  const parts = {
    ...table,
    repeats: repeats > 0 ? takeRepeats() : null,
    eventStart: take(Uint32Array, slots + 1),
    arcStart: take<BlockIntegers>(Small, events + 1),
    arcs: take<BlockIntegers>(Small, arcs),
  };
  return blockOf(firstAction, parts, take<BlockIntegers>(Small, events));
}

/** An array of 8-byte numbers must start at a multiple of 8 bytes. */
const padded = (bytes: number) => 8 * Math.ceil(bytes / 8);

/** Every block gets its properties in the same order, so that V8 compiles the counting loops for one object shape. */
function blockOf(
  firstAction: number,
  parts: Omit<Block, 'firstAction' | 'ancestors'>,
  ancestors: BlockIntegers,
): Block {
  const { eventStart, arcStart, arcs, repeats } = parts;
  const events = eventTable(({ name }) => parts[name]);
  return Object.assign({ firstAction, eventStart, arcStart, arcs, ancestors, repeats }, events);
}
