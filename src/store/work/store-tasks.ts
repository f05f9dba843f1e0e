import { sharedBlock } from '../../cascades/blocks';
import { countBlock, followupsBy } from '../../cascades/count-followups';
import { arcsOfEdit, rebuildCascade } from '../../cascades/edit';
import { firstRows } from '../../cascades/first-events';
import type { Projection } from '../../cascades/projection';
import { locateArcs, type UserArcs } from '../../cascades/propagate';
import { decideKinds } from '../../features/decide-kinds';
import type { AttributeSetting } from '../../model/attribute-setting';
import { pickEvents } from '../../model/event-table';
import type { Entities, LogTable, Side } from '../../model/tables';

/** True for the first thread that asks for a place. */
export const claimBlock = (claims: Uint32Array, place: number): boolean =>
  Atomics.exchange(claims, place, 1) === 0;

/** The store's work that cannot be cut into short steps. Large arguments and results lie in typed arrays. */
export const storeTasks = {
  arcsOfEdit,
  rebuildCascade,

  /** Counts the blocks that no other thread has claimed. */
  countBlocks(projection: Projection, followups: Uint32Array, claims: Uint32Array): void {
    projection.forEach((block, place) => {
      if (claimBlock(claims, place)) countBlock(block, followups);
    });
  },

  /** The log's actions are slots, counted from `firstAction`. */
  storedBlock(firstAction: number, slots: number, log: LogTable, arcs: UserArcs) {
    const { eventStart, rows } = firstRows(log, slots);
    const events = { eventStart, ...pickEvents(log, rows) };
    return sharedBlock(firstAction, events, locateArcs(events, arcs));
  },

  kindsOfColumns: (
    tables: Record<Side, Pick<Entities, 'columns'> & { keyCount: number }>,
    settings: Record<string, AttributeSetting>,
    projection: Projection,
  ) => decideKinds(tables, settings, (side) => followupsBy(projection, side, tables[side].keyCount)),
};

export type StoreTasks = typeof storeTasks;
