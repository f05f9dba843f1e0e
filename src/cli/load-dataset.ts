import type { FolderOptions } from '../store/import-folder';
import { badRowsFile } from '../store/open/bad-rows-file';
import type { OpenStore } from '../store/open/choose-store';
import { ensureDataset, type LoadOutcome } from '../store/open/ensure-dataset';
import type { DatasetOptions } from '../store/open/opener';
import { commandOpener } from './open-store';
import { describeImport, describeTotals } from './summary';
import { progress } from './progress-display';
import { notify } from './terminal';

export const folderOptions = (options: DatasetOptions): FolderOptions => ({
  progress,
  skipBadRows: badRowsFile(options),
});

/**
 * Makes sure that the store holds the folder's dataset or, with no folder, any dataset. The summary is passed
 * to `show`.
 */
export async function loadDataset(
  opened: OpenStore,
  folder: string | undefined,
  options: DatasetOptions,
  show = notify,
): Promise<void> {
  show(...describeLoad(await ensureDataset(opened, folder, options, commandOpener)));
}

export function describeLoad(outcome: LoadOutcome): string[] {
  switch (outcome.kind) {
    case 'kept':
      return [];
    case 'stored already':
      return [
        `This folder is stored already${outcome.hasChanges ? ', with later changes; --replace would undo them' : ''}.`,
      ];
    case 'imported':
      return describeImport(outcome.dataset);
    case 'demo':
      return [
        'No folder was given and nothing is stored, so this is a generated demo.',
        ...describeTotals(outcome.dataset.snapshot),
      ];
  }
}
