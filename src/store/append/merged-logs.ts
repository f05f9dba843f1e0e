import type { LogPart } from '../../cascades/link-events';
import { cascadeOf, EVENTS_PER_BLOCK } from '../../cascades/projection';
import { forEachRowOf, LogBuilder, roomForRowsOf, type VisitRow } from '../../cascades/log-rows';
import { groupRows } from '../../model/ordering';
import { type Entities, type LogTable, NOBODY, type Side } from '../../model/tables';
import type { Snapshot } from '../snapshot';
import type { NewRows } from './new-rows';

/**
 * Yields the stored rows together with the new ones, in runs of actions about the size of a block. `keys` gives the
 * stored key of each user and action of the given log. Linking then picks each event's first row and adds up its values.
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
  // For each user, this holds the last action in which a new row has become their event.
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
      // All stored rows are added below, so this negative row cancels the stored value that is being replaced.
      if (values.stored[at] !== 0) add(user, time, NOBODY, -values.stored[at]);
    }
    const stored = cascadeOf(projection, action);
    if (!stored) return;
    // An event that a new row replaces loses its `via`, so that it cannot win a tie in time.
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
