import { formatTime } from '../model/iso-time';
import type { LogTable } from '../model/tables';
import { warnOfSingleAction } from './columns/action-role';
import { warnOfActionLists } from './columns/action-lists';
import { warnOfPlaceholderIds } from './columns/placeholder-ids';
import { SuspectRows } from './columns/suspect-rows';
import { ViaColumn } from './columns/via-column';
import { GrowingArray } from './growing-array';
import { ValueColumn } from './money/value-column';
import type { TableReader } from './table-reader';
import type { TextNumbering } from './text-numbering';
import { TimeColumn } from './times/time-column';

/** If the log has no action column, all of its events get this action id. */
const ONLY_ACTION = 'all';
export const EARLY_1970 = Date.UTC(1970, 3) * 1000;
const YEAR_2000 = Date.UTC(2000, 0) * 1000;

export async function readLog(
  table: TableReader,
  users: TextNumbering,
  actions: TextNumbering,
): Promise<LogTable> {
  const [userColumns, actionColumns, viaColumns] = ['user', 'action', 'via'].map((role) =>
    table.columnsOf(role),
  );
  const times = await TimeColumn.open(table, 'time', 'either');
  const user = new GrowingArray(Uint32Array);
  const action = new GrowingArray(Uint32Array);
  const time = new GrowingArray(Float64Array);
  const via = new ViaColumn(users, table);
  const value = table
    .columnsOf('value')
    .map((column) => new ValueColumn(table, column))
    .at(0);
  const suspects = new SuspectRows(table);
  const [listedUsers, listedActions] = [users.texts.length, actions.texts.length];
  await table.findFloatIds(userColumns, users);
  await table.findFloatIds(actionColumns, actions);

  await table.read((row) => {
    const userId = table.id(row, userColumns);
    const actionId = actionColumns.length > 0 ? table.id(row, actionColumns) : ONLY_ACTION;
    const viaId = table.optionalId(row, viaColumns);
    const amount = value?.read(row);
    time.push(times.read(row));
    user.push(users.keyOf(userId));
    action.push(actions.keyOf(actionId));
    if (viaColumns.length > 0) via.push(viaId);
    if (amount) value?.push(row, amount);
    suspects.add(row);
  });
  suspects.warn();

  const { first = 0, last = 0 } = table.report.times ?? {};
  if (Math.abs(first) < EARLY_1970 && last > YEAR_2000) {
    table.file.warn(
      `The first time is ${formatTime(first)}. If that stands for an unknown time, remove such rows: they precede all others.`,
    );
  }

  const log = {
    user: user.finish(),
    action: action.finish(),
    time: time.finish(),
    via: via.finish(),
    value: value?.finish() ?? emptyValues(table),
  };
  warnOfPlaceholderIds(table.choice, users, { user: log.user }, listedUsers);
  warnOfPlaceholderIds(table.choice, actions, { action: log.action }, Infinity);
  if (actionColumns.length === 1) warnOfActionLists(table.choice, actions, listedActions);
  if (actionColumns.length === 0 && log.user.length > 0) {
    table.report.format.push(`all one action, "${ONLY_ACTION}"`);
    const rowsOf = new Uint8Array(users.texts.length);
    warnOfSingleAction(
      table.choice,
      log.user.some((key) => rowsOf[key]++ > 0),
    );
  }
  return log;
}

/**
 * Returns an empty value column for a log with no rows whose dataset.json names such a column, and otherwise null. An
 * empty JSON file has no header, so only the setting can show that the column exists.
 */
function emptyValues({ file, report }: TableReader): Float64Array | null {
  return report.rows === 0 && file.settings.columns?.value ? new Float64Array() : null;
}
