import { EventFinder } from '../../cascades/first-events';
import { followedSince } from '../../cascades/follow-graph';
import { sinceOrNull } from '../../cascades/follow-index';
import { cascadeOf } from '../../cascades/projection';
import type { AttributeSetting } from '../../model/attribute-setting';
import { groupRows } from '../../model/ordering';
import type { Entities, Side, Tables } from '../../model/tables';
import { keyOf, recordReader } from '../catalog';
import { describedRecord } from '../changes/catalog-draft';
import type { Addition, EntityRow } from '../changes/change';
import { timeAndViaAt, takesPrecedence } from '../changes/event-rows';
import type { Snapshot } from '../snapshot';
import { findNewValues, type NewValues, NO_NEW_VALUES } from './new-values';

export const NOT_STORED = -1;

// For the progress bar, comparing one user or action with the stored data counts as this many events or follows.
const ENTITY_WEIGHT = 20;
const REPORT_EVERY = 50_000;

/**
 * This lists the rows of an append that would change the dataset. It holds only row numbers, so millions take little
 * memory.
 */
export interface NewRows {
  /** This maps each key of the appended tables to the stored key, or to NOT_STORED. */
  storedKeys: Record<Side, Int32Array>;
  /** These users and actions are new, or get a new name or attributes. They are numbered as in the appended tables. */
  described: Record<Side, Uint32Array>;
  /** These are the numbers of the appended log rows that become events, at most one for each user and action. */
  events: Uint32Array;
  values: NewValues;
  follows: Uint32Array;
}

export const newRowCount = ({ described, events, values, follows }: NewRows): number =>
  described.user.length +
  described.action.length +
  Math.max(events.length, values.row.length) +
  follows.length;

export function findNewRows(
  snapshot: Snapshot,
  tables: Tables,
  settings: Record<string, AttributeSetting>,
  onShare?: (share: number) => void,
): NewRows {
  const entityCount = tables.listedUsers.length + tables.actions.ids.length;
  const hasValues = snapshot.settings.hasValues ?? tables.log.value !== null;
  const logWork = (hasValues ? 2 : 1) * tables.log.user.length;
  const allWork = ENTITY_WEIGHT * entityCount + logWork + tables.follows.since.length;
  let [work, reported] = [0, 0];
  const onWork = (rows: number) => {
    if ((work += rows) - reported >= REPORT_EVERY) onShare?.((reported = work) / allWork);
  };
  const keysOf = (side: Side, { ids }: Entities) =>
    new Int32Array(ids.length).map((_, key) => keyOf(snapshot[side], ids[key]) ?? NOT_STORED);
  const storedKeys = { user: keysOf('user', tables.users), action: keysOf('action', tables.actions) };
  const described = (side: Side, entities: Entities, listed: Uint32Array) => {
    if (listed.length === 0) return listed;
    const [rowOf, storedRecord] = [entityRowReader(entities), recordReader(snapshot[side])];
    return keepRows(listed, (key) => {
      onWork(ENTITY_WEIGHT);
      if (storedKeys[side][key] === NOT_STORED) return true;
      const before = storedRecord(storedKeys[side][key]);
      return describedRecord(side, before, [rowOf(key)], settings) !== before;
    });
  };
  const { follower, followee, since } = tables.follows;
  const isNewFollow = (row: number) => {
    onWork(1);
    const [from, to] = [storedKeys.user[follower[row]], storedKeys.user[followee[row]]];
    if (follower[row] === followee[row]) return false;
    return from === NOT_STORED || to === NOT_STORED || since[row] < followedSince(snapshot.follows, from, to);
  };
  return {
    storedKeys,
    described: {
      user: described('user', tables.users, tables.listedUsers.slice()),
      action: described('action', tables.actions, everyRow(tables.actions.ids.length)),
    },
    events: newEvents(snapshot, tables, storedKeys, onWork),
    values: hasValues ? findNewValues(snapshot.projection, tables.log, storedKeys, onWork) : NO_NEW_VALUES,
    follows: keepRows(everyRow(since.length), isNewFollow),
  };
}

const everyRow = (length: number) => new Uint32Array(length).map((_, row) => row);

/** Filters rows in place, because a typed array's own `filter` first gathers the kept rows on the JavaScript heap. */
function keepRows(rows: Uint32Array, keep: (row: number) => boolean): Uint32Array {
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (keep(rows[at])) rows[count++] = rows[at];
  return rows.subarray(0, count);
}

function newEvents(
  snapshot: Snapshot,
  { log, users, actions }: Tables,
  storedKeys: NewRows['storedKeys'],
  onWork: (rows: number) => void,
) {
  const { start, rows } = groupRows(log.action, actions.ids.length);
  const given = (row: number) => timeAndViaAt(log, row, users.ids);
  // For each user, this holds the number of their earliest row in the action being scanned. The array is not cleared
  // between actions, so an entry that points to another action's row is ignored.
  const earliest = new Int32Array(users.ids.length).fill(-1);
  const finder = new EventFinder();
  let count = 0;
  for (let action = 0; action < actions.ids.length; action++) {
    for (let at = start[action]; at < start[action + 1]; at++) {
      const other = earliest[log.user[rows[at]]];
      if (other < 0 || log.action[other] !== action || takesPrecedence(given(rows[at]), given(other)))
        earliest[log.user[rows[at]]] = rows[at];
    }
    onWork(start[action + 1] - start[action]);
    const key = storedKeys.action[action];
    const cascade = key === NOT_STORED ? null : cascadeOf(snapshot.projection, key);
    if (cascade) finder.open(cascade.block.user, cascade.from, cascade.to);
    for (let at = start[action]; at < start[action + 1]; at++) {
      const row = rows[at];
      if (earliest[log.user[row]] !== row) continue;
      const event = cascade ? finder.find(storedKeys.user[log.user[row]]) : -1;
      const stored = cascade && event >= 0 ? timeAndViaAt(cascade.block, event, snapshot.user.ids) : null;
      if (!stored || takesPrecedence(given(row), stored)) rows[count++] = row;
    }
  }
  return rows.subarray(0, count);
}

/** Returns a function that gives a user's or an action's row in the form that `addData` takes. */
export function entityRowReader(entities: Entities): (key: number) => EntityRow {
  const recordOf = recordReader(entities);
  return (key) => {
    const { id, name, attributes } = recordOf(key);
    return { id, name, attributes: attributes.map(([attribute, values]) => ({ name: attribute, values })) };
  };
}

/** Turns the new rows into the input of a change. It makes an object for each row, so it suits only small appends. */
export function asAddition({ users, actions, log, follows }: Tables, rows: NewRows): Addition {
  const keyAt = (row: number) => ({ user: users.ids[log.user[row]], action: actions.ids[log.action[row]] });
  const events = Array.from(rows.events, (row) => ({ ...keyAt(row), ...timeAndViaAt(log, row, users.ids) }));
  const { values } = rows;
  const amounts = Array.from(values.row, (row, at) => ({
    ...keyAt(row),
    time: log.time[row],
    value: values.value[at],
  }));
  return {
    users: Array.from(rows.described.user, entityRowReader(users)),
    actions: Array.from(rows.described.action, entityRowReader(actions)),
    events: [...events, ...amounts],
    follows: Array.from(rows.follows, (row) => ({
      follower: users.ids[follows.follower[row]],
      followee: users.ids[follows.followee[row]],
      since: sinceOrNull(follows.since[row]),
    })),
  };
}
