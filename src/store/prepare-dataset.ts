import { randomUUID } from 'node:crypto';
import { followupsBy } from '../cascades/count-followups';
import { followGraphOf } from '../cascades/follow-graph';
import { bothWays, indexFollows } from '../cascades/follow-index';
import { linkEvents } from '../cascades/link-events';
import { eventCount } from '../cascades/projection';
import { decideKinds } from '../features/decide-kinds';
import { conventionsOf } from '../input/conventions';
import type { DatasetSettings } from '../input/settings';
import { type Numbers, renumber, userColumnsOf } from '../model/event-table';
import { byText } from '../model/ordering';
import { type Entities, type Follows, NOBODY, type Tables } from '../model/tables';
import { type Catalog, catalogOf, UNUSED_ID } from './catalog';
import { type Snapshot, snapshotOf, type ImportSource } from './snapshot';

/** These counts say what became of the rows that did not turn into an event, a follow or a propagation. */
export interface UnusedRowCounts {
  repeatedEvents: number;
  repeatedFollows: number;
  selfFollows: number;
  equalTimes: number;
  vias: number;
  idleVias: number;
}

export interface PreparedDataset {
  snapshot: Snapshot;
  leftovers: UnusedRowCounts;
}

// Linking the events takes about this share of the time, and renumbering and sorting the follows take the rest.
const LINKING_SHARE = 0.8;

/**
 * Turns the tables as read into a dataset. It renumbers the tables in place, so the caller must not use them
 * afterwards.
 */
export async function prepareDataset(
  tables: Tables,
  settings: DatasetSettings & { name: string; currencyMark?: string },
  source: ImportSource,
  onShare?: (share: number) => void,
): Promise<PreparedDataset> {
  const selfFollows = countSelfFollows(tables.follows);
  const action = await inOrderOfId(tables.actions, [tables.log.action]);
  const { log } = tables;
  const userColumns = [tables.follows.follower, tables.follows.followee, tables.listedUsers];
  const named = await inOrderOfId(tables.users, [...userColumnsOf(log), ...userColumns]);
  const directions = settings.undirected ? 2 : 1;
  const follows = indexFollows(
    directions === 2 ? bothWays(tables.follows) : tables.follows,
    named.ids.length,
  );
  const graph = followGraphOf(follows, named.ids.length);
  const slots = action.ids.length;
  const { projection, followups, counts } = await linkEvents(
    [{ firstAction: 0, slots, log }],
    graph,
    (done) => onShare?.(1 - LINKING_SHARE * (1 - done / slots)),
  );
  const references = [follows.follower, follows.followee, tables.listedUsers];
  const user = await withoutUnusedUsers(named, [...projection.flatMap(userColumnsOf), ...references]);
  const leftovers = {
    repeatedEvents: log.user.length - eventCount(projection),
    repeatedFollows: tables.follows.since.length - selfFollows - follows.since.length / directions,
    selfFollows,
    ...counts,
  };

  const contents = { user, action, projection, follows: graph, followups };
  const { name, generated = false, undirected = false, windowSeconds, currency, currencyMark } = settings;
  const attributes = decideKinds(contents, settings.attributes ?? {}, (side) =>
    followupsBy(projection, side, contents[side].ids.length),
  );
  const undecided = Object.fromEntries(
    Object.entries(settings.attributes ?? {}).filter(([id]) => !(id in attributes)),
  );
  const head = {
    stamp: randomUUID(),
    version: 0,
    source,
    settings: {
      name,
      generated,
      undirected,
      windowSeconds,
      hasValues: log.value ? (true as const) : undefined,
      currency,
      currencyMark,
      attributes,
      undecided,
      conventions: conventionsOf(settings),
    },
    followCount: follows.since.length,
  };
  return { snapshot: await snapshotOf(head, contents), leftovers };
}

function countSelfFollows({ follower, followee }: Follows): number {
  let count = 0;
  for (let row = 0; row < follower.length; row++) if (follower[row] === followee[row]) count++;
  return count;
}

/** Renumbers users or actions in order of id, so that no result depends on the order of the rows. */
function inOrderOfId(entities: Entities, references: Numbers[]): Promise<Catalog> {
  const { ids, names, columns } = entities;
  const order = Array.from(ids.keys()).sort((a, b) => byText(ids[a], ids[b]));
  const renumbered = new Uint32Array(ids.length);
  order.forEach((key, place) => (renumbered[key] = place));
  for (const keys of [...references, ...Array.from(columns.values(), (column) => column.entity)])
    renumber(keys, renumbered);
  const sorted = { ids: order.map((key) => ids[key]), names: order.map((key) => names[key]), columns };
  return catalogOf(sorted, Uint32Array.from(order.keys()));
}

/** Drops the users who appear only in ignored rows (self-follows and duplicates), so that such rows create no users. */
function withoutUnusedUsers(users: Catalog, references: Numbers[]): Promise<Catalog> {
  const exists = new Uint8Array(users.ids.length);
  for (const keys of references) {
    for (let row = 0; row < keys.length; row++) if (keys[row] !== NOBODY) exists[keys[row]] = 1;
  }
  const ids = users.ids.map((id, key) => (exists[key] ? id : UNUSED_ID));
  return catalogOf(
    { ...users, ids },
    users.order.filter((key) => exists[key]),
  );
}
