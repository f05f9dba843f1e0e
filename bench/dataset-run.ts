import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { totalsOf } from '../src/analysis/totals';
import { readDataset } from '../src/store/import-folder';
import { LocalNeo4j } from '../src/store/local/local-neo4j';
import type { Snapshot } from '../src/store/snapshot';
import { timeChanges, timeOneEvent } from './changing';
import { compareCounting } from './counting';
import { compareDecisions } from './decisions';
import { compareFirstTable } from './first-table';
import { compareImport, timeImport } from './importing';
import { compareLatency, runLoad } from './load';
import { type Measurement, median, milliseconds, print } from './measure';
import { compareMinersOn, measureShortfallOn } from './mining/top-ten';
import { browse, compareRequests, timeScopedRanking } from './requests';
import { residentMb, Served } from './served';
import { compareCommands, compareStart } from './starting';
import { compareThroughput } from './throughput';
import { compareUpload } from './uploading';
import { browseVerdicts, compareValidation } from './validating';

export const PARTS = [
  'mining',
  'shortfall',
  'counting',
  'requests',
  'import',
  'upload',
  'starting',
  'memory',
  'validation',
  'decisions',
  'changes',
  'load',
  'newcomer',
] as const;
export type Part = (typeof PARTS)[number];

export interface Subject {
  name: string;
  folder: string;
  l: number;
  parts: Part[];
  /** The server's peak memory is compared with this many MB. */
  memoryMb?: number;
}

/** These figures say what a dataset costs, so that its scales can be compared. */
export interface Costs {
  /** The size is the number of events plus the number of propagations. */
  size: number;
  importMs: number;
  importMb: number;
  startMs: number;
  rankingMs: number;
  servingMb: number;
  diskMb: number;
  snapshotMb: number;
  oneEventMs: number | null;
}

const megabytesIn = (folder: string) =>
  parseInt(execFileSync('du', ['-sk', folder], { encoding: 'utf8' })) * 1024e-6;

/** Runs a dataset's parts of the benchmark, and prints each figure as it comes. */
export async function runDataset(
  { name, folder, l, parts, memoryMb }: Subject,
  python: string,
  work: string,
): Promise<Costs | null> {
  const report = (...measurements: Measurement[]) =>
    measurements.forEach((measurement) => print(name, measurement));
  const has = (part: Part) => parts.includes(part);
  if (parts.length === 0) return null;
  const { snapshot } = await readDataset(folder, { folder, hash: '' });
  if (has('mining')) report(...(await compareMinersOn(snapshot, l, python)));
  if (has('shortfall')) report(...(await measureShortfallOn(snapshot, l)));
  if (has('counting')) report(await compareCounting(snapshot, python, work));
  if (has('upload')) report(await compareUpload(folder, work));
  if (parts.every((part) => ['mining', 'shortfall', 'counting', 'upload'].includes(part))) return null;

  const home = mkdtempSync(join(work, 'home-'));
  const imported = await timeImport(folder, home);
  const [diskMb, snapshotMb] = ['neo4j', 'snapshot'].map((name) => megabytesIn(join(home, name)));
  if (has('import')) report(...(await compareImport(folder, snapshot, work)));
  if (has('starting'))
    report(
      ...(await compareCommands(folder, home, work)),
      ...(await compareStart(home)),
      await compareFirstTable(home, snapshot, l),
    );

  const starting = Served.start([`--home=${home}`]);
  const startMs = await milliseconds(() => starting);
  const [served, neo4j] = [await starting, await LocalNeo4j.join(home)];
  const peakMb = () => residentMb(served.pid, 'VmHWM');
  const reportMemory = (what: string, allowed: number) => {
    const note = `Neo4j peaked at ${residentMb(neo4j.pid() ?? 0, 'VmHWM').toFixed(0)} MB. Starting took ${(startMs / 1000).toFixed(0)} s.`;
    report({ what, ours: peakMb(), beside: 'the allowance', peer: allowed, unit: 'MB', atMost: 1, note });
  };
  try {
    if (has('requests')) report(...(await compareRequests(served, neo4j, snapshot, l)));
    const rankingMs = await timeScopedRanking(served);
    if (has('memory')) await browse(served, l);
    const servingMb = peakMb();
    if (has('memory') && memoryMb) reportMemory('peak memory while serving', memoryMb);
    if (has('validation')) {
      await browseVerdicts(served);
      if (has('memory'))
        report({
          what: 'peak memory with verdicts and DISTINCTIVE tables too',
          ours: peakMb(),
          beside: 'without them',
          peer: servingMb,
          unit: 'MB',
          atMost: 1.25,
        });
      report(...(await compareValidation(served)));
    }
    if (has('requests')) report(await compareThroughput(served, l));
    if (has('decisions')) report(...(await compareDecisions(served)));
    if (has('changes')) {
      const times = await timeChanges(served, snapshot, 5);
      const note = `The median of five; the first took ${times[0].toFixed(0)} ms.`;
      report({
        what: '1,000 new events and the next ranking',
        ours: median(times),
        beside: 'the import',
        peer: imported.ms,
        atMost: 0.02,
        note,
      });
    }
    if (has('decisions') || has('changes')) reportMemory('peak memory after groups and changes', 1000);
    if (has('load')) report(await runLoad(served, snapshot, folder), await compareLatency(served));
    await served.stop();
    await neo4j.leave();
    const oneEventMs = has('newcomer') ? await timeOneEventAfresh(home, snapshot) : null;
    const { eventCount, propagationCount } = totalsOf(snapshot);
    return {
      size: eventCount + propagationCount,
      importMs: imported.ms,
      importMb: imported.peakMb,
      startMs,
      rankingMs,
      servingMb,
      diskMb,
      snapshotMb,
      oneEventMs,
    };
  } finally {
    await served.stop();
    await neo4j.leave();
    rmSync(home, { recursive: true });
  }
}

/**
 * Times one event on a new server and a new Neo4j, so that earlier work does not warm up one scale more than another.
 */
async function timeOneEventAfresh(home: string, snapshot: Snapshot): Promise<number> {
  const served = await Served.start([`--home=${home}`]);
  return timeOneEvent(served, snapshot).finally(() => served.stop());
}
