import type { FollowGraph } from '../../cascades/follow-graph';
import { sinceOrNull } from '../../cascades/follow-index';
import { type Block, slotCount } from '../../cascades/projection';
import { rowsOfEvent } from '../../cascades/repeats';
import type { EventTuple } from '../../model/event-table';
import { ALWAYS, NOBODY } from '../../model/tables';
import { sumOfValues } from '../../model/value-sums';
import { type Catalog, type EntityRecord, recordReader } from '../catalog';

// This module makes the rows that the writing queries in cypher/ unwind. Rows are lists, which cost less to send than
// maps.

export const entityRow = ({ key, id, name, attributes }: EntityRecord) =>
  [key, id, name, attributes.length > 0 ? JSON.stringify(attributes) : null] as const;

/**
 * Returns the list from which Cypher creates one Event node: [action, user, time, via]. A value is appended if there is
 * one. If the user repeated the action, the total value, all the times and all the values are appended.
 */
export function eventRow(action: number, rows: EventTuple[]) {
  const [[user, time, via, value]] = rows;
  const cells = [action, user, time, via === NOBODY ? null : via];
  if (rows.length === 1) return value ? [...cells, value] : cells;
  const values = rows.map((row) => row[3] ?? 0);
  return [...cells, sumOfValues(values) || null, rows.map((row) => row[1]), values];
}

export const followRow = (follower: number, followee: number, since: number) =>
  [follower, followee, sinceOrNull(since)] as const;

export function* entityRows(catalog: Catalog) {
  const recordOf = recordReader(catalog);
  for (const key of catalog.order) yield entityRow(recordOf(key));
}

export function* followRows({ start, followee, since }: FollowGraph) {
  for (let user = 0; user + 1 < start.length; user++) {
    for (let at = start[user]; at < start[user + 1]; at++)
      yield followRow(user, followee[at], since ? since[at] : ALWAYS);
  }
}

function* eventsOf(projection: readonly Block[]) {
  for (const block of projection) {
    for (let slot = 0; slot < slotCount(block); slot++) {
      for (let event = block.eventStart[slot]; event < block.eventStart[slot + 1]; event++) {
        yield { block, action: block.firstAction + slot, event };
      }
    }
  }
}

export function* eventRows(projection: readonly Block[]) {
  for (const { block, action, event } of eventsOf(projection))
    yield eventRow(action, rowsOfEvent(block, event));
}

export function* propagationRows(projection: readonly Block[]) {
  for (const { block, action, event } of eventsOf(projection)) {
    for (let arc = block.arcStart[event]; arc < block.arcStart[event + 1]; arc++) {
      yield [action, block.user[event], block.user[block.arcs[arc]]] as const;
    }
  }
}

/** Returns the length of the text in a row. A number in a list takes as much room as 8 characters. */
export const charactersIn = (row: readonly unknown[]): number =>
  row.reduce(
    (sum: number, cell) =>
      sum + (typeof cell === 'string' ? cell.length : Array.isArray(cell) ? 8 * cell.length : 0),
    0,
  );

/** Groups rows into batches that weigh at most `most()`. A heavier row gets a batch of its own. */
export function* inBatches<Row>(
  rows: Iterable<Row>,
  weigh: (row: Row) => number = () => 1,
  most = () => 10_000,
): Generator<Row[]> {
  let batch: Row[] = [];
  let total = 0;
  for (const row of rows) {
    const weight = weigh(row);
    if (batch.length > 0 && total + weight > most()) {
      yield batch;
      [batch, total] = [[], 0];
    }
    batch.push(row);
    total += weight;
  }
  if (batch.length > 0) yield batch;
}

/** Counts a dataset's nodes and relationships, without the two relationships that come with each event. */
export const rowCount = (
  counts: Record<`${'user' | 'action' | 'follow' | 'event' | 'propagation'}Count`, number>,
) => counts.userCount + counts.actionCount + counts.followCount + counts.eventCount + counts.propagationCount;
