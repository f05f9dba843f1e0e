import type { LogPart } from '../../cascades/link-events';
import { cascadeOf, EVENTS_PER_BLOCK } from '../../cascades/projection';
import { forEachRowOf, LogBuilder, roomForRowsOf, type VisitRow } from '../../cascades/log-rows';
import { groupRows } from '../../model/ordering';
import { type Entities, type LogTable, NOBODY, type Side } from '../../model/tables';
import type { Snapshot } from '../snapshot';
import type { NewRows } from './new-rows';

/**
 * Yields the stored log rows together with the appended ones, for a group of actions at a time. `keys` maps the
 * appended log's user and action numbers to the stored dataset's. A user may have several rows for one action: the
 * caller keeps the earliest as the event, and adds up their values.
 */
export function* mergedLogs(
  { projection, settings }: Snapshot,
  given: LogTable,
  { events, values }: NewRows,
  keys: Record<Side, Int32Array>,
  after: Record<Side, Entities>,
): Generator<LogPart> {
  const actionKeys = after.action.ids.length;
  const byAction = (rows: Uint32Array) => {
    const grouped = groupRows(
      rows.map((row) => keys.action[given.action[row]]),
      actionKeys,
    );
    return (action: number) => grouped.rows.subarray(grouped.start[action], grouped.start[action + 1]);
  };
  const [newEventsOf, newValuesOf] = [byAction(events), byAction(values.row)];
  // `replacedIn[user] === action` means that an appended row supersedes any stored event of that user and action.
  const replacedIn = new Int32Array(after.user.ids.length).fill(-1);

  const addRowsOf = (action: number, add: VisitRow) => {
    for (const at of newEventsOf(action)) {
      const row = events[at];
      const [user, via] = [keys.user[given.user[row]], given.via?.[row] ?? NOBODY];
      add(user, given.time[row], via === NOBODY ? NOBODY : keys.user[via], 0);
      replacedIn[user] = action;
    }
    for (const at of newValuesOf(action)) {
      const [user, time] = [keys.user[given.user[values.row[at]]], given.time[values.row[at]]];
      add(user, time, NOBODY, values.value[at]);
      // The stored rows are all copied below, so an old value is replaced by adding its negative: 5 + 7 - 5 leaves 7.
      if (values.stored[at] !== 0) add(user, time, NOBODY, -values.stored[at]);
    }
    const stored = cascadeOf(projection, action);
    if (!stored) return;
    // If two rows have the same time, one with a `via` (a referring user) is preferred. So a superseded stored row
    // loses its `via`, and cannot be preferred to the new row.
    forEachRowOf(stored, (user, time, via, value) =>
      add(user, time, replacedIn[user] === action ? NOBODY : via, value),
    );
  };
  const mostRowsOf = (action: number) => {
    const stored = cascadeOf(projection, action);
    return newEventsOf(action).length + 2 * newValuesOf(action).length + (stored ? roomForRowsOf(stored) : 0);
  };

  const hasVia = [given, ...projection].some(({ via }) => via);
  const hasValues = settings.hasValues ?? given.value !== null;
  for (let firstAction = 0, end = 0; firstAction < actionKeys; firstAction = end) {
    let room = 0;
    while (end < actionKeys && room < EVENTS_PER_BLOCK) room += mostRowsOf(end++);
    const log = new LogBuilder(room, hasVia, hasValues);
    for (let action = firstAction; action < end; action++)
      addRowsOf(action, log.adderFor(action - firstAction));
    yield { firstAction, slots: end - firstAction, log: log.finish() };
  }
}
