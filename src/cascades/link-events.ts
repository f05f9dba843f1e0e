import type { LogTable } from '../model/tables';
import { sharedIntegers } from '../runtime/shared-memory';
import { giveWay } from '../runtime/turns';
import { sharedBlock } from './blocks';
import { countBlock } from './count-followups';
import { firstRows } from './first-events';
import type { FollowGraph } from './follow-graph';
import { eventsOfSlots } from './log-events';
import { type Block, EVENTS_PER_BLOCK } from './projection';
import { propagate } from './propagate';

/** A part of a log holds all rows of `slots` consecutive actions, which it numbers from 0. */
export interface LogPart {
  firstAction: number;
  slots: number;
  log: LogTable;
}

// Sorting a log's rows takes about this share of the time, and finding the propagations takes the rest.
const SORTING_SHARE = 0.3;

/** Turns a log into blocks of events with their propagations, and counts every user's followups. */
export async function linkEvents(
  parts: Iterable<LogPart>,
  follows: FollowGraph,
  onActions: (done: number) => void,
) {
  const projection: Block[] = [];
  const followups = sharedIntegers(follows.start.length - 1);
  const counts = { equalTimes: 0, vias: 0, idleVias: 0 };
  for (const { firstAction, slots, log } of parts) {
    const onShare = (share: number) => onActions(firstAction + share * slots);
    const first = firstRows(log, slots, (share) => onShare(SORTING_SHARE * share));
    const { eventStart, rows } = first;
    for (let from = 0, to = 1; to <= slots; to++) {
      if (to < slots && eventStart[to] - eventStart[from] < EVENTS_PER_BLOCK) continue;
      const events = eventsOfSlots(log, first, from, to);
      const propagations = propagate(events, follows);
      const block = sharedBlock(firstAction + from, events, propagations);
      countBlock(block, followups);
      projection.push(block);
      counts.equalTimes += propagations.equalTimes;
      counts.vias += propagations.vias;
      counts.idleVias += propagations.idleVias;
      onShare(SORTING_SHARE + ((1 - SORTING_SHARE) * eventStart[to]) / Math.max(1, rows.length));
      from = to;
      await giveWay();
    }
  }
  return { projection, followups, counts };
}
