import { allSlotsOf, joinSlotRanges, type SlotRange } from '../../cascades/blocks';
import { type CascadeEdit, packEdit } from '../../cascades/edit';
import { editFollowGraph, type FollowEdits, type FollowGraph } from '../../cascades/follow-graph';
import {
  type Block,
  blockPlaceOf,
  type Cascade,
  cascadeOf,
  EVENTS_PER_BLOCK,
  type Projection,
  slotCount,
} from '../../cascades/projection';
import { ALWAYS, type Micros, type Side } from '../../model/tables';
import { sharedIntegers } from '../../runtime/shared-memory';
import { eachInTurns, groupInTurns, sortInTurns } from '../../runtime/turns';
import type { Catalog, EntityRecord } from '../catalog';
import { CatalogEditor } from '../catalog-editor';
import type { DatasetContents } from '../snapshot';
import { runStoreTask } from '../work/tasks';

export interface CatalogEdit {
  keyCount: number;
  put: EntityRecord[];
  removed: number[];
}

/**
 * A delta records what a change did, as plain JSON for the change log. It holds final values, not increments, so
 * applying it is safe even to data that already includes part of the change.
 */
export interface ChangeDelta extends Record<Side, CatalogEdit> {
  cascades: CascadeEdit[];
  /** The first release did not log the follows, so its deltas lack this key. */
  follows?: {
    put: [follower: number, followee: number, since: Micros | null][];
    removed: [follower: number, followee: number][];
  };
}

/** Returns the contents after a delta. Only the actions that the delta touches are rebuilt and recounted. */
export async function applyDelta(
  before: DatasetContents,
  delta: ChangeDelta,
  follows?: FollowGraph,
): Promise<DatasetContents> {
  const followups = sharedIntegers(delta.user.keyCount);
  followups.set(before.followups);
  const removed = new Set(delta.action.removed);
  const edits = new Map<number, CascadeEdit>();
  const touch = (action: number) => edits.set(action, { action, users: [], events: [], arcs: [] });
  await eachInTurns(removed, touch);
  await eachInTurns(delta.action.put, ({ key }) => key >= before.action.ids.length && touch(key));
  await eachInTurns(delta.cascades, (edit) => edits.set(edit.action, edit));

  const drafts: Block[] = [];
  for (const edit of await sortInTurns([...edits.values()], (a, b) => a.action - b.action)) {
    const old = cascadeOf(before.projection, edit.action);
    const kept = removed.has(edit.action) ? null : old;
    const size = sizeOf(old) + edit.events.length + edit.arcs.length;
    drafts.push(await runStoreTask('rebuildCascade', [old, kept, await packEdit(edit), followups], size));
  }
  return {
    user: await editCatalog(before.user, delta.user),
    action: await editCatalog(before.action, delta.action),
    projection: await splice(before.projection, drafts),
    follows: follows ?? (await editFollows(before, delta)),
    followups,
  };
}

function sizeOf(cascade: Cascade | null): number {
  if (!cascade) return 0;
  const { block, from, to } = cascade;
  return to - from + block.arcStart[to] - block.arcStart[from];
}

async function editFollows({ follows }: DatasetContents, delta: ChangeDelta): Promise<FollowGraph> {
  const edits: FollowEdits = { put: [], removed: [] };
  await eachInTurns(delta.follows?.put ?? [], ([follower, followee, since]) =>
    edits.put.push({ follower, followee, since: since ?? ALWAYS }),
  );
  await eachInTurns(delta.follows?.removed ?? [], ([follower, followee]) =>
    edits.removed.push({ follower, followee }),
  );
  return editFollowGraph(follows, delta.user.keyCount, edits, delta.user.removed);
}

async function editCatalog(catalog: Catalog, { keyCount, put, removed }: CatalogEdit): Promise<Catalog> {
  if (put.length + removed.length === 0) return catalog;
  const editor = new CatalogEditor(catalog, keyCount);
  await eachInTurns(put, (record) => editor.put(record));
  await eachInTurns(removed, (key) => editor.remove(key));
  return editor.finish();
}

/**
 * Returns the in-memory events with some actions replaced. `drafts` holds one block of events for each rebuilt action,
 * in order of action. Blocks with no rebuilt action are reused without copying.
 */
async function splice(projection: Projection, drafts: Block[]): Promise<Projection> {
  if (projection.length === 0) return joinInBlockSizes(drafts.map(allSlotsOf));
  const draftsIn = await groupInTurns(drafts, (draft) => blockPlaceOf(projection, draft.firstAction));
  const spliced: Block[] = [];
  for (const [place, block] of projection.entries()) {
    const runs: SlotRange[] = [];
    let fromSlot = 0;
    for (const draft of draftsIn.get(place) ?? []) {
      const slot = draft.firstAction - block.firstAction;
      if (fromSlot < slot) runs.push({ block, fromSlot, toSlot: slot });
      runs.push(allSlotsOf(draft));
      fromSlot = slot + 1;
    }
    if (runs.length > 0 && fromSlot < slotCount(block))
      runs.push({ block, fromSlot, toSlot: slotCount(block) });
    spliced.push(...(runs.length > 0 ? await joinInBlockSizes(runs) : [block]));
  }
  return spliced;
}

// Joins ranges of actions into blocks of events. A block may grow to twice the usual size before it is split, because
// otherwise every addition to a full block would split off a tiny one.
async function joinInBlockSizes(runs: SlotRange[]): Promise<Block[]> {
  const groups: SlotRange[][] = [];
  let events = Infinity;
  for (const run of runs) {
    if (events >= 2 * EVENTS_PER_BLOCK) {
      groups.push([]);
      events = 0;
    }
    groups[groups.length - 1].push(run);
    events += run.block.eventStart[run.toSlot] - run.block.eventStart[run.fromSlot];
  }
  const blocks: Block[] = [];
  for (const group of groups) blocks.push(await joinSlotRanges(group));
  return blocks;
}
