import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Measurement, milliseconds } from './measure';
import { residentMb, Served } from './served';

const EVENTS = 200_000;
const SOURCES = { chain: (event: number) => event - 1, star: () => 0 };

async function importAndRank(shape: keyof typeof SOURCES, events: number, work: string) {
  const folder = mkdtempSync(join(work, 'cascade-'));
  const rows = Array.from(
    { length: events },
    (_, event) => `u${event},a,${1_700_000_000 + event},${event ? `u${SOURCES[shape](event)}` : ''}\n`,
  );
  writeFileSync(join(folder, 'log.csv'), `user,action,time,via\n${rows.join('')}`);
  const served = await Served.start([folder, '--store=neo4j', `--home=${join(folder, 'home')}`]);
  try {
    const ms = await milliseconds(async () => {
      // A limit on the delay stops Proxi from counting by its quicker method for cascades that are trees.
      const { all, soon } = await served.ask<Record<string, { nodes: { followerCount: number }[] }>>(
        `{ all: influencers(first: 1) { nodes { followerCount } } soon: influencers(first: 1, scope: {withinSeconds: ${events / 2}}) { nodes { followerCount } } }`,
      );
      if (all.nodes[0].followerCount !== events - 1 || soon.nodes[0].followerCount !== events / 2)
        throw new Error(`The ${shape} is miscounted.`);
    });
    return { ms, peakMb: residentMb(served.pid, 'VmHWM') };
  } finally {
    await served.stop();
    rmSync(folder, { recursive: true });
  }
}

/** Memory that grew with the square of a cascade would be four times as much at twice its size. */
export async function* compareHugeCascades(work: string): AsyncGenerator<Measurement> {
  for (const shape of ['chain', 'star'] as const) {
    const [half, whole] = [
      await importAndRank(shape, EVENTS / 2, work),
      await importAndRank(shape, EVENTS, work),
    ];
    const note = `Two rankings, one under a delay limit, took ${(whole.ms / 1000).toFixed(1)} s.`;
    yield {
      what: `peak memory to import and rank a ${shape} of 200,000`,
      ours: whole.peakMb,
      beside: 'one of 100,000',
      peer: half.peakMb,
      unit: 'MB',
      atMost: 2,
      note,
    };
  }
}
