import { basename, resolve } from 'node:path';
import { readFolder, type ReadFolderOptions } from '../input/read-folder';
import type { ImportReport } from '../input/report';
import type { Progress } from '../model/progress';
import { duringStage, watchStage } from '../runtime/stages';
import { warningsAboutLinks } from './link-warnings';
import { prepareDataset, type PreparedDataset } from './prepare-dataset';
import type { ImportSource } from './snapshot';
import { warningsAboutStrayTimes } from './stray-times';

export interface FolderOptions {
  /** Bad rows are written to this file and skipped. Without a file, they stop the import. */
  skipBadRows?: string;
  progress?: Progress;
}

/**
 * Runs `readFolder` with a progress bar. A timer updates the bar, so that it appears even while a source database has
 * not yet returned a row.
 */
export function readFolderInStage(
  folder: string,
  { skipBadRows, progress }: FolderOptions,
  append?: ReadFolderOptions['append'],
): ReturnType<typeof readFolder> {
  let share = 0;
  const onProgress = (done: number, total: number) => (share = done / Math.max(1, total));
  const read = () => readFolder(folder, { skipBadRows, append, onProgress });
  return watchStage(progress, 'Reading the files', () => share, read);
}

/** Reads a folder into a dataset that is ready to be stored. */
export async function readDataset(
  folder: string,
  source: ImportSource,
  options: FolderOptions = {},
): Promise<PreparedDataset & { report: ImportReport }> {
  const { tables, settings, report } = await readFolderInStage(folder, options);
  const log = report.files.find(({ table }) => table === 'log');
  const name = settings.name ?? basename(resolve(folder));
  const named = { ...settings, name, currencyMark: log?.values?.currencyMark };
  const dataset = await duringStage(options.progress, 'Linking the events', (onShare) =>
    prepareDataset(tables, named, source, onShare),
  );
  const isOneAction = !log?.roles.some(({ role }) => role === 'action');
  return {
    ...dataset,
    report: {
      ...report,
      warnings: [
        ...report.warnings,
        ...warningsAboutStrayTimes(dataset.snapshot.projection),
        ...warningsAboutLinks(dataset, settings, isOneAction),
      ],
    },
  };
}
