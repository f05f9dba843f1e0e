import { eventTuple, type EventTuple } from '../model/event-table';
import { firstPlace } from '../model/ordering';
import { type Micros, NOBODY } from '../model/tables';
import type { EventColumns, Repeats } from './projection';

const NO_REPEATS: Repeats = { event: new Uint32Array(), time: new Float64Array(), value: new Float64Array() };

/** Returns the repeats of the events `from` up to `to`, without copying them. */
export function repeatsOf({ repeats }: EventColumns, from: number, to: number): Repeats {
  if (!repeats) return NO_REPEATS;
  const { event, time, value } = repeats;
  const first = firstPlace(0, event.length, (at) => event[at] >= from);
  const end = firstPlace(first, event.length, (at) => event[at] >= to);
  if (first === end) return NO_REPEATS;
  return {
    event: event.subarray(first, end),
    time: time.subarray(first, end),
    value: value.subarray(first, end),
  };
}

/** Returns the rows that an event is made of, earliest first. Only the first row keeps its `via`. */
export function rowsOfEvent(events: EventColumns, event: number): EventTuple[] {
  const first = eventTuple(events, event);
  const { time, value } = repeatsOf(events, event, event + 1);
  if (time.length === 0) return [first];
  const [user, , via] = first;
  return Array.from(time, (_, row) => [user, time[row], row === 0 ? via : NOBODY, value[row]]);
}

/** Gathers repeats, which must be added in order of event and time. */
export class RepeatsBuilder {
  private readonly event: number[] = [];
  private readonly time: Micros[] = [];
  private readonly value: number[] = [];

  add(event: number, times: ArrayLike<Micros>, values: ArrayLike<number>): void {
    for (let row = 0; row < times.length; row++) {
      this.event.push(event);
      this.time.push(times[row]);
      this.value.push(values[row]);
    }
  }

  finish(): Repeats | null {
    const { event, time, value } = this;
    if (event.length === 0) return null;
    return { event: new Uint32Array(event), time: new Float64Array(time), value: new Float64Array(value) };
  }
}
