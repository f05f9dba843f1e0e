import type { CascadeGraph } from './projection';
import type { ChainLimits } from './scope';

/** Searches breadth-first from one event. Each walk overwrites the arrays, so read a result before the next walk. */
export class ReachWalker {
  /** This lists the source and then the events that it reached, nearest first. */
  reached = new Uint32Array(0);
  /** This gives the distance of each entry of `reached` from the source. */
  hops = new Uint32Array(0);
  /** This counts the arcs that all walks so far have looked at. */
  work = 0;
  private seenIn = new Uint32Array(0);
  private walks = 0;

  /** Returns how many events the source reaches. They are listed in `reached` from index 1 on. */
  walk({ time, arcStart, arcs }: CascadeGraph, source: number, { maxHops, within }: ChainLimits): number {
    if (this.seenIn.length < time.length || this.walks === 0x3fff_ffff) this.resize(2 * time.length);
    const { reached, hops, seenIn } = this;
    const mark = ++this.walks;
    const start = time[source];
    let count = 0;
    let work = 0;
    reached[0] = source;
    for (let place = 0; place <= count && hops[place] < maxHops; place++) {
      const end = arcStart[reached[place] + 1];
      for (let arc = arcStart[reached[place]]; arc < end; arc++, work++) {
        const event = arcs[arc];
        if (seenIn[event] === mark) continue;
        // An event's children are sorted by time, so once one child is past the delay limit,
        // the remaining ones are too.
        if (time[event] - start > within) break;
        seenIn[event] = mark;
        reached[++count] = event;
        hops[count] = hops[place] + 1;
      }
    }
    this.work += work;
    return count;
  }

  private resize(length: number): void {
    this.reached = new Uint32Array(length);
    this.hops = new Uint32Array(length);
    this.seenIn = new Uint32Array(length);
    this.walks = 0;
  }
}
