import { allocateEvents, columnsOf, copyEvents, type EventTuple } from '../model/event-table';
import { pickEvents, withoutEmptyColumns } from '../model/event-table';
import { EVENT_COLUMNS, type LogTable } from '../model/tables';
import { inSpans } from '../runtime/turns';
import { draftBlock, sharedBlock } from './blocks';
import { recountCascade } from './count-followups';
import type { FollowGraph } from './follow-graph';
import { eventsOfLog } from './log-events';
import { type Block, type Cascade, type EventColumns, EVENTS_PER_BLOCK } from './projection';
import { type Arcs, locateArcs, propagate } from './propagate';
import { RepeatsBuilder, repeatsOf } from './repeats';

/** An edit replaces some users' events in one action, along with every propagation to or from those events. */
export interface CascadeEdit {
  action: number;
  users: number[];
  /** These are all log rows of the edited users, grouped by user. A user with no row here has their event deleted. */
  events: EventTuple[];
  arcs: [from: number, to: number][];
}

/** A packed edit holds an edit in typed arrays, which pass between threads far faster than lists of tuples do. */
export interface PackedEdit {
  action: number;
  users: Uint32Array;
  log: LogTable;
  arcs: Uint32Array;
}

export async function packEdit({ action, users, events, arcs }: CascadeEdit): Promise<PackedEdit> {
  const table = allocateEvents(events.length, EVENT_COLUMNS);
  await inSpans(events.length, (from, to) => {
    for (const [place, { name, empty }] of EVENT_COLUMNS.entries()) {
      const values = table[name];
      for (let at = from; values && at < to; at++) values[at] = events[at][place] ?? empty ?? 0;
    }
  });
  const pairs = new Uint32Array(2 * arcs.length);
  await inSpans(arcs.length, (from, to) => {
    for (let at = from; at < to; at++) pairs.set(arcs[at], 2 * at);
  });
  const value = events.some((row) => row[3] !== undefined) ? table.value : null;
  const log = { ...withoutEmptyColumns(table), value, action: new Uint32Array(events.length) };
  return { action, users: new Uint32Array(users), log, arcs: pairs };
}

/** Merges the edit's events with the stored ones that it does not replace, in time order. */
function editedEvents(cascade: Cascade | null, { log }: PackedEdit, replaced: Set<number>): EventColumns {
  const events = eventsOfLog(log, 1);
  const addedCount = events.user.length;
  const total = addedCount + (cascade ? cascade.to - cascade.from : 0);
  const all = allocateEvents(total, columnsOf(cascade ? [events, cascade.block] : [events]));
  copyEvents(events, 0, addedCount, all, 0);
  if (cascade) copyEvents(cascade.block, cascade.from, cascade.to, all, addedCount);

  const { user, time } = all;
  const rows = new Uint32Array(total);
  let [count, next] = [0, 0];
  for (let stored = addedCount; stored < total; stored++) {
    if (replaced.has(user[stored])) continue;
    while (next < addedCount && time[next] < time[stored]) rows[count++] = next++;
    rows[count++] = stored;
  }
  while (next < addedCount) rows[count++] = next++;

  const repeats = new RepeatsBuilder();
  for (let event = 0; (events.repeats ?? cascade?.block.repeats) && event < count; event++) {
    const row = rows[event];
    const [source, at] =
      cascade && row >= addedCount ? [cascade.block, cascade.from + row - addedCount] : [events, row];
    const own = repeatsOf(source, at, at + 1);
    repeats.add(event, own.time, own.value);
  }
  const picked = pickEvents(all, rows.subarray(0, count));
  return { eventStart: Uint32Array.of(0, count), ...picked, repeats: repeats.finish() };
}

/** Finds the propagations to and from the edit's users, and returns them as pairs of user keys laid end to end. */
export function arcsOfEdit(cascade: Cascade | null, edit: PackedEdit, follows: FollowGraph): Uint32Array {
  const replaced = new Set(edit.users);
  const events = editedEvents(cascade, edit, replaced);
  const { from, to } = propagate(events, follows);
  const arcs: number[] = [];
  from.forEach((event, arc) => {
    const source = events.user[event];
    const target = events.user[to[arc]];
    if (replaced.has(source) || replaced.has(target)) arcs.push(source, target);
  });
  return new Uint32Array(arcs);
}

/**
 * Returns the edited action as a block of its own, and brings `followups` up to date. The edit starts from `kept`,
 * which is the old cascade, or null if the action is being removed.
 */
export function rebuildCascade(
  old: Cascade | null,
  kept: Cascade | null,
  edit: PackedEdit,
  followups: Uint32Array,
): Block {
  const replaced = new Set(edit.users);
  const events = editedEvents(kept, edit, replaced);
  const arcs = editedArcs(kept, edit, events, replaced);
  // A large block is built on a worker thread, and shared memory brings it back to the main thread without a copy.
  const build = events.user.length + arcs.from.length > EVENTS_PER_BLOCK ? sharedBlock : draftBlock;
  const block = build(edit.action, events, arcs);
  if (old) recountCascade(old, followups, -1);
  recountCascade({ block, from: 0, to: events.user.length }, followups, 1);
  return block;
}

function editedArcs(
  cascade: Cascade | null,
  edit: PackedEdit,
  events: EventColumns,
  replaced: Set<number>,
): Arcs {
  const from: number[] = [];
  const to: number[] = [];
  if (cascade) {
    const { user, arcStart, arcs } = cascade.block;
    for (let event = cascade.from; event < cascade.to; event++) {
      if (replaced.has(user[event])) continue;
      for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) {
        if (replaced.has(user[arcs[arc]])) continue;
        from.push(user[event]);
        to.push(user[arcs[arc]]);
      }
    }
  }
  for (let at = 0; at < edit.arcs.length; at += 2) {
    from.push(edit.arcs[at]);
    to.push(edit.arcs[at + 1]);
  }
  return locateArcs(events, { slot: new Uint8Array(from.length), from, to });
}
