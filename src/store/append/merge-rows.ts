import { type FollowGraph, mergeFollows } from '../../cascades/follow-graph';
import { bothWays, indexFollows } from '../../cascades/follow-index';
import { linkEvents, type LogPart } from '../../cascades/link-events';
import { cascadeOf, EVENTS_PER_BLOCK } from '../../cascades/projection';
import type { AttributeSetting } from '../../model/attribute-setting';
import { allocateEvents, columnsOf, copyRows, renumber, userColumnsOf } from '../../model/event-table';
import { type Entities, type LogTable, NOBODY, type Side, type Tables } from '../../model/tables';
import { recordReader } from '../catalog';
import { CatalogEditor } from '../catalog-editor';
import { describedRecord } from '../changes/catalog-draft';
import type { DatasetContents, Snapshot } from '../snapshot';
import { entityRowReader, type NewRows, NOT_STORED } from './new-rows';

/**
 * The contents that `planChange` would arrive at, without its object for each row and without a delta. Stored
 * keys stay, and the cascades are worked out again a block at a time, so the whole log is never copied.
 */
export async function mergeRows(
  before: Snapshot,
  tables: Tables,
  rows: NewRows,
  settings: Record<string, AttributeSetting>,
  onShare?: (share: number) => void,
): Promise<DatasetContents> {
  const mergeCatalog = async (side: Side, entities: Entities, isNamed: Uint8Array) => {
    const keys = rows.storedKeys[side].slice();
    let keyCount = before[side].ids.length;
    keys.forEach((stored, key) => stored === NOT_STORED && isNamed[key] && (keys[key] = keyCount++));
    if (keyCount === before[side].ids.length && rows.described[side].length === 0)
      return { keys, catalog: before[side] };

    const editor = new CatalogEditor(before[side], keyCount);
    const [rowOf, storedRecord] = [entityRowReader(entities), recordReader(before[side])];
    const isNew = (key: number) => keys[key] >= before[side].ids.length;
    const bare = (key: number) => ({ key: keys[key], id: entities.ids[key], name: null, attributes: [] });
    for (const key of rows.described[side])
      editor.put(
        describedRecord(side, isNew(key) ? bare(key) : storedRecord(keys[key]), [rowOf(key)], settings),
      );
    for (let key = 0; key < keys.length; key++) if (isNew(key)) editor.put(bare(key));
    return { keys, catalog: await editor.finish() };
  };
  const users = await mergeCatalog('user', tables.users, namedUsers(tables, rows));
  const actions = await mergeCatalog(
    'action',
    tables.actions,
    new Uint8Array(tables.actions.ids.length).fill(1),
  );
  const [user, action] = [users.catalog, actions.catalog];
  const follows = await withNewFollows(before, tables, rows, users.keys, user.ids.length);

  const keys = { user: users.keys, action: actions.keys };
  const parts = mergedLogs(before, tables.log, rows.events, keys, { user, action });
  const { projection, followups } = await linkEvents(parts, follows, (done) =>
    onShare?.(done / action.ids.length),
  );
  return { user, action, projection, follows, followups };
}

/** A user whom only self-follows and later repeats name does not come to exist. */
function namedUsers({ users, log, follows }: Tables, rows: NewRows): Uint8Array {
  const isNamed = new Uint8Array(users.ids.length);
  for (const key of rows.described.user) isNamed[key] = 1;
  for (const row of rows.follows) isNamed[follows.follower[row]] = isNamed[follows.followee[row]] = 1;
  for (const keys of userColumnsOf(log)) {
    for (const row of rows.events) if (keys[row] !== NOBODY) isNamed[keys[row]] = 1;
  }
  return isNamed;
}

function withNewFollows(
  before: Snapshot,
  { follows }: Tables,
  rows: NewRows,
  userKey: Int32Array,
  userKeys: number,
): Promise<FollowGraph> {
  const added = {
    follower: rows.follows.map((row) => userKey[follows.follower[row]]),
    followee: rows.follows.map((row) => userKey[follows.followee[row]]),
    since: new Float64Array(rows.follows).map((row) => follows.since[row]),
  };
  const directed = before.settings.undirected ? bothWays(added) : added;
  return mergeFollows(before.follows, userKeys, indexFollows(directed, userKeys));
}

/** The new events and the stored ones that they do not replace, in runs of actions about the size of a block. */
function* mergedLogs(
  { projection }: Snapshot,
  given: LogTable,
  newEvents: Uint32Array,
  keys: Record<Side, Int32Array>,
  after: Record<Side, Entities>,
): Generator<LogPart> {
  const actionKeys = after.action.ids.length;
  const [firstNew, newCount] = [new Uint32Array(actionKeys), new Uint32Array(actionKeys)];
  newEvents.forEach((row, at) => {
    const action = keys.action[given.action[row]];
    if (newCount[action]++ === 0) firstNew[action] = at;
  });
  // By user: the last action in which they have a new event.
  const replacedIn = new Int32Array(after.user.ids.length).fill(-1);
  const columns = columnsOf([given, ...projection]);

  for (let firstAction = 0, end = 0; firstAction < actionKeys; firstAction = end) {
    let room = 0;
    for (; end < actionKeys && room < EVENTS_PER_BLOCK; end++) {
      const stored = cascadeOf(projection, end);
      room += newCount[end] + (stored ? stored.to - stored.from : 0);
    }
    const [events, slot, rows] = [
      allocateEvents(room, columns),
      new Uint32Array(room),
      new Uint32Array(room),
    ];
    // The new events come first, so that their users can be given their stored keys in one pass.
    let count = 0;
    for (let action = firstAction; action < end; action++) {
      for (let at = 0; at < newCount[action]; at++, count++) {
        rows[count] = newEvents[firstNew[action] + at];
        slot[count] = action - firstAction;
      }
    }
    copyRows(given, rows.subarray(0, count), events, 0);
    for (const users of userColumnsOf(events)) renumber(users.subarray(0, count), keys.user);

    for (let action = firstAction, added = 0; action < end; action++) {
      for (let at = 0; at < newCount[action]; at++) replacedIn[events.user[added++]] = action;
      const stored = cascadeOf(projection, action);
      if (!stored) break;
      let kept = 0;
      for (let event = stored.from; event < stored.to; event++)
        if (replacedIn[stored.block.user[event]] !== action) rows[kept++] = event;
      copyRows(stored.block, rows.subarray(0, kept), events, count);
      slot.fill(action - firstAction, count, (count += kept));
    }
    yield { firstAction, slots: end - firstAction, log: { ...events, action: slot.subarray(0, count) } };
  }
}
