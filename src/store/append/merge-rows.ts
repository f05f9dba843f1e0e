import { type FollowGraph, mergeFollows } from '../../cascades/follow-graph';
import { bothWays, indexFollows } from '../../cascades/follow-index';
import { linkEvents } from '../../cascades/link-events';
import type { AttributeSetting } from '../../model/attribute-setting';
import { userColumnsOf } from '../../model/event-table';
import { type Entities, NOBODY, type Side, type Tables } from '../../model/tables';
import { recordReader } from '../catalog';
import { CatalogEditor } from '../catalog-editor';
import { describedRecord } from '../changes/catalog-draft';
import type { DatasetContents, Snapshot } from '../snapshot';
import { mergedLogs } from './merged-logs';
import { entityRowReader, type NewRows, NOT_STORED } from './new-rows';

/**
 * Merges a large append into the dataset. The result equals that of `planChange`, which serves small changes, but no
 * object is made per row. Events are linked a group of actions at a time, so the whole log is never copied.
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
  const parts = mergedLogs(before, tables.log, rows, keys, { user, action });
  const { projection, followups } = await linkEvents(parts, follows, (done) =>
    onShare?.(done / action.ids.length),
  );
  return { user, action, projection, follows, followups };
}

/**
 * Returns a flag for each user in the appended files, which is 1 if a row that is being added names the user. A new
 * user who appears only in ignored rows (self-follows and duplicates) is thus not created.
 */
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
