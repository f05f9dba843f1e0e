import { randomUUID } from 'node:crypto';
import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { periodOfEvents } from '../src/cascades/activity';
import { type Block, slotCount } from '../src/cascades/projection';
import { formatTime } from '../src/model/iso-time';
import { firstPlace } from '../src/model/ordering';
import type { UserError } from '../src/store/changes/change';
import type { Snapshot } from '../src/store/snapshot';
import { median, milliseconds } from './measure';
import type { Served } from './served';

export const ADD =
  'mutation ($events: [EventInput!]) { addData(input: {events: $events}) { dataset { version } userErrors { message } } }';

const RANKING = '{ influencers { nodes { id followupCount } } }';

const actionOf = (block: Block, event: number) =>
  block.firstAction + firstPlace(0, slotCount(block), (slot) => block.eventStart[slot + 1] > event);

/** Draws new events as the log's own are spread: active users and popular actions come up the most. */
export function eventSource(snapshot: Snapshot) {
  const random = xoroshiro128plus(1);
  const below = (limit: number) => unsafeUniformIntDistribution(0, limit - 1, random);
  const { projection, user, action } = snapshot;
  const { first, last } = periodOfEvents(snapshot.projection);
  const anyEvent = () => {
    const block = projection[below(projection.length)];
    return { block, event: below(block.user.length) };
  };
  const draw = () => {
    const [who, what] = [anyEvent(), anyEvent()];
    return {
      user: user.ids[who.block.user[who.event]],
      action: action.ids[actionOf(what.block, what.event)],
      time: formatTime((first ?? 0) + below((last ?? 0) - (first ?? 0) + 1)),
    };
  };
  return { below, events: (length: number) => Array.from({ length }, draw) };
}

/** Times each batch of 1,000 new events, from sending the batch until the next ranking has been answered. */
export async function timeChanges(served: Served, snapshot: Snapshot, batches: number): Promise<number[]> {
  const { events } = eventSource(snapshot);
  const times = [];
  for (let batch = 0; batch < batches; batch++) {
    const variables = { events: events(1000) };
    times.push(await milliseconds(() => served.ask(ADD, variables).then(() => served.ask(RANKING))));
  }
  return times;
}

const [WARM_UP_CHANGES, TIMED_CHANGES] = [30, 60];

/**
 * Returns the median time from sending one event by a new user until the next ranking has been answered. The event's
 * `via` names an earlier user of its action, so that user gains a followup and the ranking has to change.
 */
export async function timeOneEvent(served: Served, snapshot: Snapshot): Promise<number> {
  const { below } = eventSource(snapshot);
  const { projection, user, action } = snapshot;
  const time = formatTime((periodOfEvents(projection).last ?? 0) + 1e6);
  const times = [];
  for (let change = 0; change < WARM_UP_CHANGES + TIMED_CHANGES; change++) {
    const block = projection[below(projection.length)];
    const source = below(block.user.length);
    const via = user.ids[block.user[source]];
    const events = [{ user: randomUUID(), action: action.ids[actionOf(block, source)], time, via }];
    times.push(
      await milliseconds(async () => {
        const { addData } = await served.ask<{ addData: { userErrors: UserError[] } }>(ADD, { events });
        if (addData.userErrors.length > 0) throw new Error(addData.userErrors[0].message);
        await served.ask(RANKING);
      }),
    );
  }
  return median(times.slice(WARM_UP_CHANGES));
}
