import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { runImporter } from '../src/store/local/local-neo4j';
import { writeImporterFiles } from '../src/store/neo4j/importer-files';
import type { WholeDataset } from '../src/store/store';
import { milliseconds } from './measure';
import { CLI, residentMb } from './served';

/** A whole `proxi import`: reading, the importer, starting Neo4j, building its indexes and stopping it. */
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

/** Neo4j's offline importer alone, on the files that Proxi would give it. */
export async function timeImporter(dataset: WholeDataset, work: string): Promise<number> {
  const folder = mkdtempSync(join(work, 'importer-'));
  const args = await writeImporterFiles(folder, dataset);
  const ms = await milliseconds(() => runImporter(folder, args, join(folder, 'staging')));
  rmSync(folder, { recursive: true });
  return ms;
}
