import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { indexArcs } from '../src/cascades/blocks';
import { type Block, eventCount } from '../src/cascades/projection';
import type { Arcs } from '../src/cascades/propagate';
import { packageFile } from '../src/runtime/package-files';
import { countEveryone, type Snapshot } from '../src/store/snapshot';
import { type Measurement, milliseconds } from './measure';

/** Lists a block's arcs in the order in which an import finds them. */
function arcList({ arcStart, arcs }: Block): Arcs {
  const pairs: [number, number][] = [];
  for (let event = 0; event + 1 < arcStart.length; event++) {
    for (let arc = arcStart[event]; arc < arcStart[event + 1]; arc++) pairs.push([event, arcs[arc]]);
  }
  pairs.sort((a, b) => a[1] - b[1]);
  return { from: pairs.map(([from]) => from), to: pairs.map(([, to]) => to) };
}

/**
 * Compares Proxi's counting of followups with igraph's. Both start from the same list of arcs, and build their own
 * index of it. Proxi indexes on one thread and counts on all cores, as it does when it loads a dataset.
 */
export async function compareCounting(
  { projection, user }: Snapshot,
  python: string,
  work: string,
): Promise<Measurement> {
  const lists = projection.map(arcList);
  const repeats = eventCount(projection) > 2e6 ? 3 : 15;
  const runs = [];
  for (let run = 0; run < repeats; run++) {
    const indexMs = await milliseconds(() =>
      projection.forEach((block, at) => indexArcs(block.user.length, lists[at])),
    );
    const countMs = await milliseconds(() => countEveryone(projection, user.ids.length));
    runs.push({ ms: indexMs + countMs, countMs });
  }
  const best = runs.reduce((a, b) => (b.ms < a.ms ? b : a));
  const counted = await countEveryone(projection, user.ids.length);

  const folder = mkdtempSync(join(work, 'arcs-'));
  const append = (name: string, { buffer, byteOffset, byteLength }: Uint32Array) =>
    appendFileSync(join(folder, name), new Uint8Array(buffer, byteOffset, byteLength));
  let first = 0;
  projection.forEach((block, at) => {
    append('user', block.user);
    append(
      'source',
      Uint32Array.from(lists[at].from, (event) => first + event),
    );
    append(
      'target',
      Uint32Array.from(lists[at].to, (event) => first + event),
    );
    first += block.user.length;
  });
  const output = execFileSync(python, [packageFile('bench', 'igraph_count.py'), folder, String(repeats)], {
    encoding: 'utf8',
  });
  const { ms, searchMs } = JSON.parse(output) as { ms: number; searchMs: number };
  const theirs = new Uint32Array(new Uint8Array(readFileSync(join(folder, 'followups'))).buffer);
  rmSync(folder, { recursive: true });
  if (!counted.every((followups, key) => followups === (theirs[key] ?? 0)))
    throw new Error('igraph counts other followups.');

  const note =
    `Without building the index, Proxi takes ${best.countMs.toFixed(0)} ms and igraph ${searchMs.toFixed(0)} ms. ` +
    `Proxi's first run, which starts any threads, took ${runs[0].ms.toFixed(0)} ms.`;
  return {
    what: "counting everyone's followups",
    beside: 'igraph',
    ours: best.ms,
    peer: ms,
    atMost: 0.15,
    note,
  };
}
