import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateDemo } from '../../generate/generate';
import { fingerprint } from '../../input/fingerprint';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { readDataset } from '../import-folder';
import { type DatasetHead, type ImportSource, UPLOADED } from '../snapshot';
import { badRowsFile } from './bad-rows-file';
import type { OpenStore } from './choose-store';
import type { DatasetOptions, Opener } from './opener';

/** An outcome says whether the stored dataset was kept, or which dataset was read to replace it. */
export type LoadOutcome =
  | { kind: 'kept' }
  | { kind: 'stored already'; hasChanges: boolean }
  | { kind: 'imported' | 'demo'; dataset: Awaited<ReturnType<typeof readDataset>> };

export async function sourceOf(folder: string, progress?: Progress): Promise<ImportSource> {
  const { hash } = await fingerprint(folder, progress);
  return { folder: realpathSync(folder), hash };
}

/** A chosen dataset has been read, if that was necessary, but has not been stored yet. */
export interface ChosenDataset {
  outcome: LoadOutcome;
  /** Stores the dataset unless it is stored already, and returns the final outcome. */
  store(): Promise<LoadOutcome>;
}

/** Makes the store hold the folder's dataset. Without a folder, it keeps what is stored or else stores the demo. */
export async function ensureDataset(...choice: Parameters<typeof chooseDataset>): Promise<LoadOutcome> {
  return (await chooseDataset(...choice)).store();
}

/** Reads the dataset as `ensureDataset` would, but leaves the storing for later, so that a command can answer first. */
export async function chooseDataset(
  opened: OpenStore,
  folder: string | undefined,
  options: DatasetOptions,
  opener: Opener,
): Promise<ChosenDataset> {
  const stored = await opened.store.head();
  let outcome: LoadOutcome = { kind: 'kept' };
  if (folder !== undefined) outcome = await loadFolder(opened, stored, folder, options, opener);
  else if (!stored) outcome = await loadDemo(opener);

  const onlyOver = options.replace && folder !== undefined ? undefined : stored;
  async function store(): Promise<LoadOutcome> {
    if (!('dataset' in outcome)) return outcome;
    try {
      // The check is repeated, because a server may have begun to use the stored dataset since the folder was read.
      if (onlyOver) await checkReplaceable(onlyOver, outcome.dataset.snapshot.source, opened);
      await opened.store.replace(outcome.dataset.snapshot, { progress: opener.progress, onlyOver });
      return outcome;
    } catch (error) {
      // BUSY means that another command stored a dataset first, perhaps from the same folder, so loading starts over.
      if (error instanceof ProxiError && error.code === 'BUSY')
        return ensureDataset(opened, folder, options, opener);
      throw error;
    }
  }
  return { outcome, store };
}

async function loadFolder(
  opened: OpenStore,
  stored: DatasetHead | null,
  folder: string,
  options: DatasetOptions,
  { progress }: Opener,
): Promise<LoadOutcome> {
  const { hash, readsDatabase } = await fingerprint(folder, progress);
  const source = { folder: realpathSync(folder), hash };
  if (stored && !options.replace) {
    const isCurrent = stored.source.hash === hash && !(readsDatabase && options.rereadDatabases);
    if (isCurrent) return { kind: 'stored already', hasChanges: stored.version > 0 };
    await checkReplaceable(stored, source, opened);
  }
  const dataset = await readDataset(folder, source, { progress, skipBadRows: badRowsFile(options) });
  return { kind: 'imported', dataset };
}

async function checkReplaceable(stored: DatasetHead, source: ImportSource, opened: OpenStore): Promise<void> {
  const obstacle = await obstacleToReplacing(stored, source, opened);
  if (!obstacle) return;
  throw new ProxiError(
    'STORE_REFUSED',
    `"${stored.settings.name}" is stored here${obstacle}. Add --replace to replace it, or use another --home.`,
  );
}

/**
 * Returns the reason why the stored dataset may be replaced only with --replace, or null if that dataset can be
 * imported again and nobody is using it.
 */
async function obstacleToReplacing(
  stored: DatasetHead,
  source: ImportSource,
  opened: OpenStore,
): Promise<string | null> {
  if (stored.source.folder === UPLOADED.folder) return ', from an upload';
  if (stored.source.folder !== null && stored.source.folder !== source.folder) return ', from another folder';
  if (stored.version > 0) return ', with changes made since its import';
  return (await opened.isShared()) ? ', and another process is using it' : null;
}

async function loadDemo(opener: Opener): Promise<LoadOutcome> {
  const folder = mkdtempSync(join(tmpdir(), 'proxi-demo-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  opener.beforeEnd(remove);
  await generateDemo(folder);
  const dataset = await readDataset(folder, { folder: null, hash: 'demo' }).finally(remove);
  return { kind: 'demo', dataset };
}
