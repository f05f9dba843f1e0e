import { eventCount, propagationCount } from '../../cascades/projection';
import type { EventTuple } from '../../model/event-table';
import type { ChangePlan } from '../changes/plan-change';
import type { Snapshot } from '../snapshot';
import type { RunQuery } from './connection';
import { describeSnapshot, updateDatasetNode } from './dataset-node';
import type { HeldDataset } from './replica';
import { charactersIn, entityRow, eventRow, followRow, inBatches } from './rows';
import { CHARACTER_BYTES, ELEMENT_BYTES } from './transaction-size';

/** Counts a dataset's nodes and relationships. An event is a node and two relationships. */
export const elementsOf = ({ user, action, followCount, projection }: Snapshot) =>
  user.order.length +
  action.order.length +
  followCount +
  3 * eventCount(projection) +
  propagationCount(projection);

/** Estimates the memory that Neo4j needs to store a plan. The count stops early once it passes `roomBytes`. */
export async function transactionBytes(
  run: RunQuery,
  { snapshot: before, generation }: HeldDataset,
  { delta, follows, next }: ChangePlan,
  roomBytes: number,
): Promise<number> {
  let made = delta.user.put.length + delta.action.put.length + follows.put.length;
  for (const { events, arcs } of delta.cascades) made += 3 * events.length + arcs.length;
  // Removing a user or an action also deletes nodes and relationships that the plan does not list, so the number
  // deleted is computed as the total before, plus those created, minus the total after.
  const deleted = elementsOf(before) + made - elementsOf(next);
  let bytes = (made + deleted) * ELEMENT_BYTES;
  if (bytes > roomBytes) return bytes;

  // New text is stored twice: in its node, and in the log.
  for (const record of [...delta.user.put, ...delta.action.put])
    bytes += 2 * charactersIn(entityRow(record)) * CHARACTER_BYTES;
  const [users, actions] = (['user', 'action'] as const).map((side) =>
    [...delta[side].put.map(({ key }) => key), ...delta[side].removed].filter(
      (key) => key < before[side].ids.length,
    ),
  );
  if (users.length + actions.length > 0) {
    const [replaced] = await run<{ characters: number }>('entity-text', { generation, users, actions });
    bytes += replaced.characters * CHARACTER_BYTES;
  }
  return bytes;
}

/** Stores a plan and logs it for other servers. The transaction must hold the lock on the Dataset node. */
export async function writeChange(
  run: RunQuery,
  { snapshot: before, generation }: HeldDataset,
  plan: ChangePlan,
  id: string,
): Promise<void> {
  for (const [query, table] of writesOf(plan)) {
    for (const rows of inBatches(table)) await run(query, { generation, rows });
  }
  await run('create-change', {
    generation,
    version: plan.next.version,
    id,
    previous: before.changeId ?? null,
    delta: JSON.stringify(plan.delta),
  });
  await updateDatasetNode(run, describeSnapshot(plan.next, generation));
}

function* lazily<Item, Row>(items: Iterable<Item>, rowsOf: (item: Item) => Iterable<Row>): Generator<Row> {
  for (const item of items) yield* rowsOf(item);
}

/** Splits one action's rows into a group for each user. A user's rows must be adjacent. */
function* byUser(rows: EventTuple[]): Generator<EventTuple[]> {
  for (let from = 0, to = 1; to <= rows.length; to++)
    if (rows[to]?.[0] !== rows[from][0]) yield rows.slice(from, (from = to));
}

/**
 * Lists the queries that store a plan, in order. Their rows are made lazily, so that a large change does not block
 * other requests.
 */
function writesOf({ delta, follows }: ChangePlan): [query: string, rows: Iterable<unknown>][] {
  const edits = delta.cascades;
  return [
    ['delete-events', lazily(edits, ({ action, users }) => lazily(users, (user) => [[action, user]]))],
    [
      'delete-follows',
      lazily([...follows.removed, ...follows.put], ({ follower, followee }) => [[follower, followee]]),
    ],
    ['delete-users', delta.user.removed],
    ['delete-actions', delta.action.removed],
    ['put-users', lazily(delta.user.put, (record) => [entityRow(record)])],
    ['put-actions', lazily(delta.action.put, (record) => [entityRow(record)])],
    [
      'create-follows',
      lazily(follows.put, ({ follower, followee, since }) => [followRow(follower, followee, since)]),
    ],
    [
      'create-events',
      lazily(edits, ({ action, events }) => lazily(byUser(events), (rows) => [eventRow(action, rows)])),
    ],
    ['create-propagations', lazily(edits, ({ action, arcs }) => lazily(arcs, (arc) => [[action, ...arc]]))],
  ];
}
