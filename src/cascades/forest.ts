import type { Block, CascadeGraph } from './projection';
import type { ReachCounts } from './reach-counts';

// This file counts followups where no event has two parents, as with reposts. In such a forest, an event reaches its
// children and everything that they reach. `onward[arc]` counts the events that this arc and all later arcs lead to,
// so an event's count is the difference of `onward` between the two ends of its own arcs. A child's arcs come after
// the arc that leads to the child, so one loop from the last arc to the first fills `onward`, with no branch to
// mispredict.

// All calls share these arrays, which is safe only while every function in this file is synchronous. A forest has
// fewer arcs than events, so the event count is room enough. The sums may overflow, but their differences stay right.
const allocateScratch = (events: number) => ({
  hasParent: new Uint8Array(events),
  onward: new Int32Array(events + 1),
});
const scratch = allocateScratch(0);

function scratchFor(events: number) {
  if (scratch.hasParent.length < events) Object.assign(scratch, allocateScratch(2 * events));
  return scratch;
}

export function isForest({ time, arcs }: CascadeGraph): boolean {
  const { hasParent } = scratchFor(time.length);
  hasParent.fill(0, 0, time.length);
  for (let arc = 0; arc < arcs.length; arc++) if (hasParent[arcs[arc]]++ > 0) return false;
  return true;
}

/** Counts what each of the events `from` up to `to` reaches. The range must consist of whole cascades. */
export function sumForest(
  { arcStart, arcs }: CascadeGraph,
  from: number,
  to: number,
  tally: ReachCounts,
): void {
  const { classOf, classes, counts } = tally;
  const { onward } = scratchFor(to);
  const first = arcStart[from];
  const end = arcStart[to];
  for (let c = 0; c < classes; c++) {
    onward[end - first] = 0;
    for (let arc = end - 1, sum = 0; arc >= first; arc--) {
      const child = arcs[arc];
      const below = onward[arcStart[child] - first] - onward[arcStart[child + 1] - first];
      onward[arc - first] = sum = (sum + below + (classOf[child] === c + 1 ? 1 : 0)) | 0;
    }
    for (let event = from, sum = onward[0]; event < to; event++) {
      const next = onward[arcStart[event + 1] - first];
      counts[event * classes + c] = sum - next;
      sum = next;
    }
  }
}

/**
 * Adds a block's followups to its users' totals, if no event has two parents. Skipping
 * per-event counts halves the time.
 */
export function addForest({ user, arcStart, arcs }: Block, totals: Uint32Array): void {
  const { onward } = scratchFor(user.length);
  onward[arcs.length] = 0;
  for (let arc = arcs.length - 1, sum = 0; arc >= 0; arc--) {
    const child = arcs[arc];
    onward[arc] = sum = (sum + onward[arcStart[child]] - onward[arcStart[child + 1]] + 1) | 0;
  }
  for (let event = 0, sum = onward[0]; event < user.length; event++) {
    const next = onward[arcStart[event + 1]];
    totals[user[event]] += sum - next;
    sum = next;
  }
}
