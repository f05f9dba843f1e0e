import type { CascadeGraph } from './projection';

// Most events have no arc, one or two, in no pattern, so a loop over each event's arcs spends most of its time on
// mispredicted branches. Knowing each arc's source lets a single flat loop over the arcs do the same work.

const scratch = { sources: new Int32Array(0) };

/**
 * Returns the source of each arc of the events `from` up to `to`, by arc number. The next call overwrites the array.
 */
export function sourcesOfArcs({ arcStart }: CascadeGraph, from: number, to: number): Int32Array {
  const first = arcStart[from];
  const end = arcStart[to];
  if (scratch.sources.length <= end) scratch.sources = new Int32Array(2 * end + 1);
  const { sources } = scratch;
  for (let arc = first; arc < end; arc++) sources[arc] = 0;
  // An event without arcs has the same `arcStart` as the next event, so going forward leaves the true source in place.
  for (let event = from; event < to; event++) sources[arcStart[event]] = event;
  for (let arc = first, source = from; arc < end; arc++) {
    const step = sources[arc] - source;
    sources[arc] = source += step & ~(step >> 31);
  }
  return sources;
}
