import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { LocalNeo4j } from '../src/store/local/local-neo4j';
import { Neo4jConnection } from '../src/store/neo4j/connection';
import { writeImporterFiles } from '../src/store/neo4j/importer-files';
import { setUp } from '../src/store/neo4j/set-up';
import type { Snapshot } from '../src/store/snapshot';
import { inTurn, type Measurement, median, milliseconds } from './measure';
import { CLI, residentMb } from './served';

/**
 * Times a whole `proxi import`, which reads the files, runs the importer, starts Neo4j, builds the indexes and stops
 * Neo4j.
 */
export async function timeImport(folder: string, home: string): Promise<{ ms: number; peakMb: number }> {
  let peakMb = 0;
  const ms = await milliseconds(async () => {
    const child = spawn(process.execPath, [CLI, 'import', folder, `--home=${home}`], { stdio: 'ignore' });
    const watch = setInterval(() => (peakMb = residentMb(child.pid ?? 0, 'VmHWM') || peakMb), 100);
    await once(child, 'exit');
    clearInterval(watch);
    if (child.exitCode !== 0) throw new Error(`proxi import ${folder} failed.`);
  });
  return { ms, peakMb };
}

/**
 * Times Neo4j's offline importer on the files that Proxi would give it, both alone and with starting Neo4j to build
 * the indexes.
 */
async function timeImporter(
  snapshot: Snapshot,
  work: string,
): Promise<{ aloneMs: number; indexedMs: number }> {
  const home = mkdtempSync(join(work, 'importer-'));
  const neo4j = await LocalNeo4j.join(home);
  let started = 0;
  await neo4j.bulkLoad((folder) =>
    writeImporterFiles(folder, snapshot).finally(() => (started = performance.now())),
  );
  const aloneMs = performance.now() - started;
  const connection = new Neo4jConnection(await neo4j.start());
  await setUp(connection);
  const indexedMs = performance.now() - started;
  await connection.close();
  await neo4j.leave();
  rmSync(home, { recursive: true });
  return { aloneMs, indexedMs };
}

export async function compareImport(
  folder: string,
  snapshot: Snapshot,
  work: string,
): Promise<Measurement[]> {
  const alone: number[] = [];
  const [ms, indexedMs] = await inTurn([
    async () => {
      const home = mkdtempSync(join(work, 'import-'));
      return (await timeImport(folder, home).finally(() => rmSync(home, { recursive: true }))).ms;
    },
    async () => {
      const times = await timeImporter(snapshot, work);
      alone.push(times.aloneMs);
      return times.indexedMs;
    },
  ]);
  const ours = { what: '`proxi import`', ours: ms / 1000, unit: 's' };
  return [
    { ...ours, beside: 'the offline importer alone', peer: median(alone) / 1000 },
    { ...ours, beside: 'the importer, then building the indexes', peer: indexedMs / 1000, atMost: 1.15 },
  ];
}
