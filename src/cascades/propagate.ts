import { firstPlace } from '../model/ordering';
import { NOBODY } from '../model/tables';
import { EventFinder } from './first-events';
import type { FollowGraph } from './follow-graph';
import { type EventColumns, slotCount } from './projection';

/** Propagation `i` went from event `from[i]` to event `to[i]`. */
export interface Arcs {
  from: ArrayLike<number>;
  to: ArrayLike<number>;
}

export interface Propagations extends Arcs {
  from: number[];
  to: number[];
  /** This counts the follows between two events at the very same time, which never propagate. */
  equalTimes: number;
  /** This many events name someone in `via`. */
  vias: number;
  /** This many events name a `via` user who has no earlier event of the action. */
  idleVias: number;
}

// One binary search costs about as much as reading this many followees in a row.
const SEARCH_COST = 16;

// All calls share this event finder, so nothing in this file may await.
const finder = new EventFinder();
// This bitset marks the users who have performed the current action. Most followees have not, and a bitset is small
// enough to answer that from the processor's cache.
let hasActed = new Int32Array(0);

/**
 * Finds all propagations. One goes from A's event to B's later event of the same action if B follows A by then, or if
 * B's event names A in `via`.
 */
export function propagate(events: EventColumns, follows: FollowGraph): Propagations {
  const { eventStart, user, time, via } = events;
  const { start, followee, since } = follows;
  const found: Propagations = { from: [], to: [], equalTimes: 0, vias: 0, idleVias: 0 };

  if (32 * hasActed.length < start.length) hasActed = new Int32Array(start.length >> 4 || 1);

  const link = (source: number, event: number) => {
    found.from.push(source);
    found.to.push(event);
  };
  const tryFollow = (source: number, event: number, follow: number) => {
    if ((since && since[follow] > time[event]) || (via && via[event] === user[source])) return;
    if (time[source] < time[event]) link(source, event);
    else if (time[source] === time[event]) found.equalTimes++;
  };

  for (let slot = 0; slot < slotCount(events); slot++) {
    const from = eventStart[slot];
    const to = eventStart[slot + 1];
    finder.open(user, from, to);
    for (let event = from, acted = from; event < to; event++) {
      for (; acted < to && time[acted] <= time[event]; acted++)
        hasActed[user[acted] >> 5] |= 1 << user[acted];
      if (via && via[event] !== NOBODY) {
        found.vias++;
        const source = finder.find(via[event]);
        if (source >= 0 && time[source] < time[event]) link(source, event);
        else found.idleVias++;
      }
      const first = start[user[event]];
      const end = start[user[event] + 1];
      if (end - first < (to - from) * SEARCH_COST) {
        for (let follow = first; follow < end; follow++) {
          const other = followee[follow];
          if (hasActed[other >> 5] & (1 << other)) tryFollow(finder.find(other), event, follow);
        }
        continue;
      }
      for (let source = from; source < to; source++) {
        const follow = firstPlace(first, end, (at) => followee[at] >= user[source]);
        if (follow < end && followee[follow] === user[source]) tryFollow(source, event, follow);
      }
    }
    for (let event = from; event < to; event++) hasActed[user[event] >> 5] = 0;
  }
  return found;
}

/** Propagation `i` went from user `from[i]` to user `to[i]` in the action of slot `slot[i]`. */
export interface UserArcs extends Arcs {
  slot: ArrayLike<number>;
}

/**
 * Turns stored propagations into arcs between these events, and drops those that do not fit the events. A read that
 * overlaps a change can see such propagations, and replaying that change restores the right ones.
 */
export function locateArcs(events: EventColumns, stored: UserArcs): Arcs {
  const arcs = { from: [] as number[], to: [] as number[] };
  for (let at = 0; at < stored.slot.length; at++) {
    const slot = stored.slot[at];
    if (at === 0 || slot !== stored.slot[at - 1]) {
      finder.open(events.user, events.eventStart[slot], events.eventStart[slot + 1]);
    }
    const from = finder.find(stored.from[at]);
    const to = finder.find(stored.to[at]);
    if (from < 0 || to < 0 || events.time[from] >= events.time[to]) continue;
    arcs.from.push(from);
    arcs.to.push(to);
  }
  return arcs;
}
