import { firstPlace } from '../model/ordering';
import type { EventTable } from '../model/tables';
import { addValue, valueOfSum } from '../model/value-sums';

/**
 * When a user performs an action several times, the log rows merge into one event. Repeats keep all those rows, in
 * order of event and then of time.
 */
export interface Repeats {
  event: Uint32Array;
  time: Float64Array;
  value: Float64Array;
}

/**
 * These columns hold the events of consecutive actions, each action's in time order. An action's index here is its
 * slot.
 */
export interface EventColumns extends EventTable {
  /** The events of slot `s` are `eventStart[s]` up to `eventStart[s + 1]`. */
  eventStart: Uint32Array;
  /**
   * These are the log rows of users who repeated an action. A dataset with values keeps them to recompute their sums.
   */
  repeats: Repeats | null;
}

/** Most blocks are small enough for 16-bit indexes, which saves a quarter of their memory. */
export type BlockIntegers = Uint16Array | Uint32Array;

/**
 * An arc is a propagation. Event `e` propagated to the later events `arcs[arcStart[e]]` up to `arcs[arcStart[e +
 * 1]]`, which ascend.
 */
export interface CascadeGraph {
  time: Float64Array;
  arcStart: BlockIntegers;
  arcs: BlockIntegers;
}

/** A block never changes once it is built, so workers and several versions of the dataset can share it. */
export interface Block extends EventColumns, CascadeGraph {
  firstAction: number;
  /** For each event, this counts the earlier events from which a chain of propagations leads to it. */
  ancestors: BlockIntegers;
}

/** The projection is the copy in memory of every event and propagation. Its blocks cover the action keys in order. */
export type Projection = readonly Block[];

/** A cascade is one action's events, which are `from` up to `to` in `block`. */
export interface Cascade {
  block: Block;
  from: number;
  to: number;
}

/** A block of this size is cheap to copy for one change, and a dataset still has few blocks to hand to a worker. */
export const EVENTS_PER_BLOCK = 32_768;

export const slotCount = (events: EventColumns): number => events.eventStart.length - 1;

/** Estimates the work that a pass spends on a block. */
export const blockSize = (block: Block): number => block.user.length + block.arcs.length;

export const blockPlaceOf = (projection: Projection, action: number): number =>
  firstPlace(0, projection.length, (place) => projection[place].firstAction > action) - 1;

/** Returns an action's cascade, or null for an action that is newer than the projection. */
export function cascadeOf(projection: Projection, action: number): Cascade | null {
  const block = projection.at(blockPlaceOf(projection, action));
  if (!block || action >= block.firstAction + slotCount(block)) return null;
  const slot = action - block.firstAction;
  return { block, from: block.eventStart[slot], to: block.eventStart[slot + 1] };
}

/** Visits each action in which something propagated. */
export function forEachCascade(
  block: Pick<Block, 'eventStart' | 'arcStart' | 'firstAction'>,
  visit: (action: number, from: number, to: number) => void,
): void {
  const { eventStart, arcStart, firstAction } = block;
  for (let slot = 0; slot + 1 < eventStart.length; slot++) {
    const from = eventStart[slot];
    const to = eventStart[slot + 1];
    if (arcStart[from] < arcStart[to]) visit(firstAction + slot, from, to);
  }
}

/** Visits each event whose user is marked, in order of action. */
export function forEachEventOf(
  projection: Projection,
  marked: ArrayLike<number>,
  visit: (block: Block, event: number, action: number) => void,
): void {
  for (const block of projection) {
    const { eventStart, user, firstAction } = block;
    for (let event = 0, slot = 0; event < user.length; event++) {
      if (!marked[user[event]]) continue;
      while (eventStart[slot + 1] <= event) slot++;
      visit(block, event, firstAction + slot);
    }
  }
}

export const eventCount = (projection: Projection): number =>
  projection.reduce((sum, block) => sum + block.user.length, 0);

export const propagationCount = (projection: Projection): number =>
  projection.reduce((sum, block) => sum + block.arcs.length, 0);

// Each block's total value is cached, because a change replaces only a few blocks and leaves the rest as they are.
const blockSums = new WeakMap<Block, Float64Array>();

export function totalValue(projection: Projection): number {
  const total = new Float64Array(2);
  for (const block of projection) {
    const sum = blockSums.get(block) ?? new Float64Array(2);
    if (!blockSums.has(block)) block.value?.forEach((value) => addValue(sum, 0, value));
    blockSums.set(block, sum);
    total[0] += sum[0];
    total[1] += sum[1];
  }
  return valueOfSum(total, 0);
}
