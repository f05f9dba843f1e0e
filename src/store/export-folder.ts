import { firstFollows, roomForFollows } from '../cascades/follow-index';
import { forEachRowOf, LogBuilder, roomForRowsOf } from '../cascades/log-rows';
import { cascadeOf } from '../cascades/projection';
import { writeFolder } from '../input/write-folder';
import { renumber, userColumnsOf } from '../model/event-table';
import { sum } from '../model/numbers';
import type { Progress } from '../model/progress';
import { ALWAYS, type Entities, type Follows } from '../model/tables';
import { duringStage } from '../runtime/stages';
import type { Catalog } from './catalog';
import { attributeSettings, type Snapshot } from './snapshot';

/** Writes the stored tables and settings as a folder whose import gives the same answers. */
export function exportFolder(out: string, snapshot: Snapshot, progress?: Progress): Promise<void> {
  const { settings } = snapshot;
  return duringStage(progress, 'Writing the tables', (onShare) =>
    writeFolder(out, tablesOf(snapshot), { ...settings, attributes: attributeSettings(settings) }, onShare),
  );
}

function tablesOf(snapshot: Snapshot) {
  const { user, action, projection, settings } = snapshot;
  const room = sum(projection.map((block) => roomForRowsOf({ block, from: 0, to: block.user.length })));
  const rows = new LogBuilder(
    room,
    projection.some(({ via }) => via),
    settings.hasValues ?? false,
  );
  for (let key = 0; key < action.ids.length; key++) {
    const cascade = cascadeOf(projection, key);
    if (cascade) forEachRowOf(cascade, rows.adderFor(action.place[key]));
  }
  const log = rows.finish();
  // Removed users leave gaps in the numeric keys, so the export renumbers the users 0, 1, 2… in order of id.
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
