import { ALWAYS, type Follows, type LogTable, type Micros } from '../model/tables';
import { MutualRows } from './columns/mutual-rows';
import { warnOfPlaceholderIds } from './columns/placeholder-ids';
import { SuspectRows } from './columns/suspect-rows';
import { UserColumn } from './columns/user-column';
import type { SourceRow } from './formats/source';
import { GrowingArray } from './growing-array';
import { BadRow } from './problems';
import type { TableReader } from './table-reader';
import type { TextNumbering } from './text-numbering';
import { TimeColumn } from './times/time-column';
import { SMALL_SECONDS } from './times/time-reader';

/**
 * Reads the follows. A user whose row lists nobody appears in no follow but still exists, so such users are returned
 * as `isolatedUsers`.
 */
export async function readFollows(
  table: TableReader,
  users: TextNumbering,
  log: LogTable,
): Promise<{ follows: Follows; isolatedUsers: number[] }> {
  // If the log's times are small numbers, they count seconds from an arbitrary start. A follow's `since` of 2010 then
  // means 2010 seconds too, and not the year.
  const countsFromStart =
    log.time.length > 0 && log.time.every((time) => Math.abs(time) < SMALL_SECONDS * 1e6);
  const times = await TimeColumn.open(table, 'since', countsFromStart ? 'seconds' : 'either');
  const follower = new GrowingArray(Uint32Array);
  const followee = new GrowingArray(Uint32Array);
  const since = new GrowingArray(Float64Array);
  await table.findFloatIds([...table.columnsOf('follower'), ...table.columnsOf('followee')], users);
  const followers = new UserColumn(table, 'follower', users);
  const followees = new UserColumn(table, 'followee', users);
  const mutual = new MutualRows(table);
  const suspects = new SuspectRows(table);
  const isolatedUsers: number[] = [];
  const knownUsers = users.texts.length;
  let count = 0;

  const add = (row: SourceRow, from: number, to: number, time: Micros) => {
    follower.push(from);
    followee.push(to);
    since.push(time);
    mutual.add(row, count++);
  };
  const keysOf = (found: number | string[]) =>
    typeof found === 'number' ? [found] : found.map((id) => users.keyOf(id));

  await table.read((row) => {
    const from = followers.read(row);
    const to = followees.read(row);
    if (typeof from === 'object' && typeof to === 'object' && from.length > 1 && to.length > 1)
      throw new BadRow('The follower and the followee are both lists.');
    const time = times.read(row, ALWAYS);
    suspects.add(row);
    if (typeof from === 'number' && typeof to === 'number') return add(row, from, to, time);
    const [fromKeys, toKeys] = [keysOf(from), keysOf(to)];
    for (const one of fromKeys) for (const other of toKeys) add(row, one, other, time);
    if (fromKeys.length === 0 || toKeys.length === 0)
      for (const key of fromKeys.concat(toKeys)) isolatedUsers.push(key);
  });
  suspects.warn();
  const ends = { follower: follower.finish(), followee: followee.finish() };
  warnOfPlaceholderIds(table.choice, users, ends, knownUsers);
  return { follows: mutual.complete({ ...ends, since: since.finish() }), isolatedUsers };
}
