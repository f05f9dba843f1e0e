import { ALWAYS, type Follows, type LogTable, type Micros } from '../model/tables';
import { MutualRows } from './columns/mutual-rows';
import { warnOfPlaceholderIds } from './columns/placeholder-ids';
import { RowDoubts } from './columns/row-doubts';
import { UserColumn } from './columns/user-column';
import type { SourceRow } from './formats/source';
import { GrowingArray } from './growing-array';
import { BadRow } from './problems';
import type { TableReader } from './table-reader';
import type { TextNumbering } from './text-numbering';
import { TimeColumn } from './times/time-column';
import { SMALL_SECONDS } from './times/time-reader';

/** `loners` are the users whose row has an empty list. They exist, though no follow names them. */
export async function readFollows(
  table: TableReader,
  users: TextNumbering,
  log: LogTable,
): Promise<{ follows: Follows; loners: number[] }> {
  // Beside a log that counts seconds from some start, a `since` of 2010 is no year.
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
  const doubts = new RowDoubts(table);
  const loners: number[] = [];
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
    doubts.add(row);
    if (typeof from === 'number' && typeof to === 'number') return add(row, from, to, time);
    const [fromKeys, toKeys] = [keysOf(from), keysOf(to)];
    for (const one of fromKeys) for (const other of toKeys) add(row, one, other, time);
    if (fromKeys.length === 0 || toKeys.length === 0)
      for (const key of fromKeys.concat(toKeys)) loners.push(key);
  });
  doubts.warn();
  const ends = { follower: follower.finish(), followee: followee.finish() };
  warnOfPlaceholderIds(table.choice, users, ends, knownUsers);
  return { follows: mutual.complete({ ...ends, since: since.finish() }), loners };
}
