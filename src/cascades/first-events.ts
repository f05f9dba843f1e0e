import { groupRows } from '../model/ordering';
import { type LogTable, NOBODY } from '../model/tables';
import { timeOrder } from '../model/time-order';
import { inSpans } from '../runtime/turns';
import type { Cascade } from './projection';

/** Finds a user's event within one action. Each entry is checked when it is read, so the index never needs clearing. */
export class EventFinder {
  private place = new Uint32Array(0);
  private user: Uint32Array = this.place;
  private from = 0;
  private to = 0;

  /** Indexes the events `from` up to `to`, in place of those indexed before. */
  open(user: Uint32Array, from: number, to: number): void {
    this.user = user;
    this.from = this.to = from;
    while (this.to < to) this.addNext();
  }

  /**
   * Does what `open` does, but lets other requests run meanwhile. No other code may use this finder until it is done.
   */
  openInTurns({ block, from, to }: Cascade): Promise<void> {
    this.open(block.user, from, from);
    return inSpans(to - from, (_, until) => {
      while (this.to < from + until) this.addNext();
    });
  }

  addNext(): void {
    const user = this.user[this.to];
    if (user >= this.place.length) {
      const larger = new Uint32Array(2 * user + 1024);
      larger.set(this.place);
      this.place = larger;
    }
    this.place[user] = this.to++;
  }

  /** Returns the user's event, or -1 if the user has none in this action. */
  find(user: number): number {
    if (user < 0 || user >= this.place.length) return -1;
    const event = this.place[user];
    return event >= this.from && event < this.to && this.user[event] === user ? event : -1;
  }
}

const REPORT_EVERY_ROWS = 65_536;

// All calls share this finder, so the functions below must stay synchronous.
const finder = new EventFinder();

export interface FirstRows {
  /** The events of action `a` come from `rows[eventStart[a]]` up to `rows[eventStart[a + 1]]`, in time order. */
  eventStart: Uint32Array;
  rows: Uint32Array;
  /**
   * For a log with values, this pairs each row that repeats a user's action with its event, by action and then time.
   */
  others: { event: number[]; row: number[] };
}

/**
 * Picks the rows of a log that become events: the first time that each user performed each action. Among rows at the
 * same time the smallest `via` wins, so a log in which such rows name different users must number them in order of id.
 */
export function firstRows(log: LogTable, actionCount: number, onShare?: (share: number) => void): FirstRows {
  const { user, time, via } = log;
  const { start: eventStart, rows } = groupRows(log.action, actionCount);
  const sortByTime = timeSorter(time, rows);
  const users = new Uint32Array(rows.length);
  const others: FirstRows['others'] = { event: [], row: [] };
  let count = 0;
  for (let action = 0, from = 0, reported = 0; action < actionCount; action++) {
    const to = eventStart[action + 1];
    sortByTime(from, to);
    for (let at = from; at < to; at++) users[at] = user[rows[at]];
    finder.open(users, count, count);
    for (let at = from; at < to; at++) {
      let row = rows[at];
      const earlier = finder.find(users[at]);
      if (earlier < 0) {
        users[count] = users[at];
        rows[count++] = row;
        finder.addNext();
        continue;
      }
      const first = rows[earlier];
      if (via && via[row] !== NOBODY && time[first] === time[row]) {
        if (via[first] === NOBODY || via[row] < via[first]) [rows[earlier], row] = [row, first];
      }
      if (log.value) {
        others.event.push(earlier);
        others.row.push(row);
      }
    }
    eventStart[action + 1] = count;
    if (to - reported >= REPORT_EVERY_ROWS) onShare?.((reported = to) / rows.length);
    from = to;
  }
  return { eventStart, rows: rows.subarray(0, count), others };
}

/** Returns a function that sorts a range of `rows` by time. Its calls share their scratch arrays. */
function timeSorter(time: Float64Array, rows: Uint32Array): (from: number, to: number) => void {
  let times = new Float64Array(0);
  let scratch = new Uint32Array(0);
  return (from, to) => {
    const length = to - from;
    if (times.length < length) [times, scratch] = [new Float64Array(length), new Uint32Array(2 * length)];
    for (let at = 0; at < length; at++) times[at] = time[rows[from + at]];
    let sortedUntil = 1;
    while (sortedUntil < length && times[sortedUntil - 1] <= times[sortedUntil]) sortedUntil++;
    if (sortedUntil >= length) return;
    const order = timeOrder(times.subarray(0, length), scratch);
    for (let at = 0; at < length; at++) order[at] = rows[from + order[at]];
    rows.set(order, from);
  };
}
