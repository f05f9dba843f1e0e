import { type Log, NOBODY } from '../input/tables';
import { groupRows } from '../ordering';
import { EVENTS_PER_BLOCK, type Events, slotCount } from './projection';

/** Finds a user's event within one action. Entries are checked when read, so nothing needs clearing. */
export class EventFinder {
  private place = new Uint32Array(0);
  private user: Uint32Array = this.place;
  private from = 0;
  private to = 0;

  /** Turns to the events `from` up to `to`. */
  open(user: Uint32Array, from: number, to: number): void {
    this.user = user;
    this.from = this.to = from;
    while (this.to < to) this.addNext();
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

  /** -1 when the user has no event here. */
  find(user: number): number {
    if (user < 0 || user >= this.place.length) return -1;
    const event = this.place[user];
    return event >= this.from && event < this.to && this.user[event] === user ? event : -1;
  }
}

const finder = new EventFinder();

/**
 * Keeps the first time that each user performed each action. Of repeats at that very time the smallest
 * `via` stands, which takes user keys to be in order of id.
 */
export function firstEvents(log: Log, actionCount: number): Events {
  const { start, rows } = groupRows(log.action, actionCount);
  const eventStart = new Uint32Array(actionCount + 1);
  const user = new Uint32Array(rows.length);
  const time = new Float64Array(rows.length);
  const via = log.via && new Int32Array(rows.length);
  const byTime = (a: number, b: number) => log.time[a] - log.time[b];

  let count = 0;
  for (let action = 0; action < actionCount; action++) {
    finder.open(user, count, count);
    // A plain array, because its sort is linear on rows that are nearly in order already.
    const ofAction: number[] = [];
    for (let at = start[action]; at < start[action + 1]; at++) ofAction.push(rows[at]);
    for (const row of ofAction.sort(byTime)) {
      const named = log.via ? log.via[row] : NOBODY;
      const earlier = finder.find(log.user[row]);
      if (earlier < 0) {
        user[count] = log.user[row];
        time[count] = log.time[row];
        if (via) via[count] = named;
        finder.addNext();
        count++;
      } else if (via && named !== NOBODY && time[earlier] === log.time[row]) {
        if (via[earlier] === NOBODY || named < via[earlier]) via[earlier] = named;
      }
    }
    eventStart[action + 1] = count;
  }
  return sliceEvents({ eventStart, user, time, via }, 0, actionCount);
}

/** Splits events into runs of whole actions, each about the size of a block. */
export function* inBlockSizes(events: Events): Generator<{ firstSlot: number; events: Events }> {
  const { eventStart } = events;
  for (let from = 0, to = 1; to <= slotCount(events); to++) {
    if (to < slotCount(events) && eventStart[to] - eventStart[from] < EVENTS_PER_BLOCK) continue;
    yield { firstSlot: from, events: sliceEvents(events, from, to) };
    from = to;
  }
}

function sliceEvents({ eventStart, user, time, via }: Events, fromSlot: number, toSlot: number): Events {
  const [from, to] = [eventStart[fromSlot], eventStart[toSlot]];
  return {
    eventStart: eventStart.slice(fromSlot, toSlot + 1).map((start) => start - from),
    user: user.subarray(from, to),
    time: time.subarray(from, to),
    via: via && via.subarray(from, to),
  };
}
