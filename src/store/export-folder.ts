import { firstFollows, roomForFollows } from '../cascades/follow-index';
import { eventCount, slotCount } from '../cascades/projection';
import { writeFolder } from '../input/write-folder';
import { allocateEvents, columnsOf, copyEvents, renumber, userColumnsOf } from '../model/event-table';
import type { Progress } from '../model/progress';
import { ALWAYS, type Entities, type Follows } from '../model/tables';
import { duringStage } from '../runtime/stages';
import type { Catalog } from './catalog';
import { attributeSettings, type Snapshot } from './snapshot';

/** Writes the stored tables and settings, such that importing them gives the same answers. */
export function exportFolder(out: string, snapshot: Snapshot, progress?: Progress): Promise<void> {
  const { settings } = snapshot;
  return duringStage(progress, 'Writing the tables', (onShare) =>
    writeFolder(out, tablesOf(snapshot), { ...settings, attributes: attributeSettings(settings) }, onShare),
  );
}

function tablesOf(snapshot: Snapshot) {
  const { user, action, projection } = snapshot;
  const events = eventCount(projection);
  const log = { ...allocateEvents(events, columnsOf(projection)), action: new Uint32Array(events) };
  let row = 0;
  for (const block of projection) {
    copyEvents(block, 0, block.user.length, log, row);
    for (let slot = 0; slot < slotCount(block); slot++) {
      log.action.fill(
        action.place[block.firstAction + slot],
        row + block.eventStart[slot],
        row + block.eventStart[slot + 1],
      );
    }
    row += block.user.length;
  }
  // The exported tables number the users by their place in order of id, because removals leave gaps in the keys.
  for (const keys of userColumnsOf(log)) renumber(keys, user.place);
  return { users: withoutGaps(user), actions: withoutGaps(action), log, follows: followsByPlace(snapshot) };
}

/** An undirected follow is stored both ways, and written once. */
function followsByPlace({ follows: { start, followee, since }, user, settings }: Snapshot): Follows {
  const table = roomForFollows(followee.length);
  let count = 0;
  for (let follower = 0; follower + 1 < start.length; follower++) {
    for (let at = start[follower]; at < start[follower + 1]; at++) {
      if (settings.undirected && followee[at] < follower) continue;
      table.follower[count] = user.place[follower];
      table.followee[count] = user.place[followee[at]];
      table.since[count++] = since ? since[at] : ALWAYS;
    }
  }
  return firstFollows(table, count);
}

function withoutGaps({ ids, names, columns, order, place }: Catalog): Entities {
  return {
    ids: Array.from(order, (key) => ids[key]),
    names: Array.from(order, (key) => names[key]),
    columns: new Map(
      Array.from(columns, ([name, column]) => [
        name,
        { ...column, entity: column.entity.map((key) => place[key]) },
      ]),
    ),
  };
}
