import type { Block, CascadeGraph } from './projection';
import type { ReachCounts } from './reach-counts';

// Counting where no event has two parents, as with reposts. There an event reaches what its children reach,
// added up. `onward[arc]` is the sum of what this arc and all later ones lead to, so an event reaches the
// difference between the two ends of its own arcs. Those come after the arc that leads to it. So one flat loop
// from the last arc to the first does it all, with no branch for the processor to guess wrong.

// Reused from call to call, which is safe only while every function in this file is synchronous.
// A forest has fewer arcs than events. The sums may wrap around, which leaves their differences right.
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

/** Counts for the events `from` up to `to`, which are whole cascades. */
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

/** Adds all of a block's followups straight to its users' totals. That takes half the time of a tally. */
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
