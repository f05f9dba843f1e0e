import { join, resolve, sep } from 'node:path';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { watchStage } from '../../runtime/stages';
import { startChild, succeeds } from './child';
import { DATABASE } from './data-folder';
import { readIfThere } from './files';
import { type GraphSize, shareImported } from './importer-progress';
import { causeIn, neo4jCommand } from './jvm';
import { STORE_SETTINGS } from './settings';

/** The importer's `args` name CSV files by their full paths, or relative to the folder that holds them. */
export interface ImporterInput {
  args: string[];
  size?: GraphSize;
}

/** Writes the importer's CSV files into a folder. */
export type WriteImporterFiles = (folder: string) => Promise<ImporterInput>;

export interface BulkLoadOptions {
  signal?: AbortSignal;
  progress?: Progress;
  /** This runs when the new database is ready, before Neo4j is stopped. If it throws, nothing is changed. */
  beforeSwap?: () => Promise<void>;
}

interface ImporterOptions {
  signal: AbortSignal;
  record: (pid: number) => void;
  progress?: Progress;
}

/**
 * Runs Neo4j's offline importer on the files in `folder`, and returns the data folder that it builds under `staging`.
 */
export async function runImporter(
  folder: string,
  { args, size }: ImporterInput,
  staging: string,
  { signal, record, progress }: ImporterOptions,
): Promise<string> {
  const [cwd, root] = [resolve(folder), resolve(staging)];
  const command = neo4jCommand(root, STORE_SETTINGS, [
    ...['org.neo4j.cli.AdminTool', 'database', 'import', 'full', DATABASE],
    '--verbose',
    `--report-file=${join(root, 'import.report')}`,
    // File paths are made relative, because the importer splits its arguments at commas and equals signs, which the
    // folder's path may contain.
    ...args.map((arg) => arg.replaceAll(cwd + sep, '')),
  ]);
  const gauge = () => shareImported(readIfThere(command.log), size);
  const run = () => succeeds(startChild({ ...command, cwd }, record), signal);
  if (await watchStage(progress, 'Importing into Neo4j', gauge, run)) return join(root, 'data');
  throw new ProxiError(
    'STORE_REFUSED',
    `Neo4j's importer failed, and the stored data is as it was: ${causeIn(readIfThere(command.log))}.`,
  );
}
