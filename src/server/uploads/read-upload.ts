import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type DatasetTotals, totalsOf } from '../../analysis/totals';
import { confinedSettings, type WrittenSettings } from '../../input/preview/confined-settings';
import { type FolderPreview, previewFolder } from '../../input/preview/preview-folder';
import { parseSettings, readSettingsJson } from '../../input/read-settings';
import { describeReport, type ImportReport } from '../../input/report';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import type { Side } from '../../model/tables';
import { readRowsToAppend, type RowsToAppend } from '../../store/append/append-folder';
import { readDataset } from '../../store/import-folder';
import { type Snapshot, type StoredSettings, UPLOADED } from '../../store/snapshot';
import { type Choices, withoutRemovedFiles } from './choices';
import type { UploadPaths } from './folder';
import { SETTINGS_NAME } from './names';
import { type Notice, noticesOf, withoutPaths } from './notices';

export interface ReadRequest extends Choices {
  paths: UploadPaths;
  /** An earlier check has already shown these files to the user. */
  seen: string[];
  removed: string[];
  /** An import reads files that a check has previewed already, so it skips the preview. */
  isImport: boolean;
  /** An append reads the files by the stored dataset's settings, and recognises its users and actions. */
  stored?: { settings: StoredSettings; ids: Record<Side, readonly string[]> };
}

/** A result has totals if the files could be read, and problems otherwise. */
export interface CheckResult {
  totals: DatasetTotals | null;
  /** The totals' `value` is in this currency. */
  currency?: string;
  /** The check of an append gives the stored dataset's totals here, and the totals with the new rows in `totals`. */
  totalsBefore?: DatasetTotals;
  /** This is false for an append whose rows are all stored already. */
  isChanged?: boolean;
  problems: Notice[];
  warnings: Notice[];
  /** These lines say how each file was read, as `proxi import` prints them. */
  summary: string[];
  skippedRows: number;
}

/** Reading an upload gives `findings` and, on success, either a whole dataset (`snapshot`) or `rows` to append. */
export interface Reading {
  findings: CheckResult;
  snapshot?: Snapshot;
  rows?: RowsToAppend;
}

export const currencyOf = ({ settings }: Snapshot): string | undefined =>
  settings.currency ?? settings.currencyMark;

const NO_VALUES =
  'The stored dataset has values, but no column of this log is the value. Its new events would be worth 0.';
const NO_TABLE = 'Say which table each file adds to.';
const NO_LOG =
  'Say which file is the log: the one in which a row says that someone did something at some time.';

export const onlyProblems = (problems: Notice[]): CheckResult => ({
  totals: null,
  problems,
  warnings: [],
  summary: [],
  skippedRows: 0,
});

function problemsOf(error: unknown, paths: UploadPaths): Notice[] {
  if (error instanceof ProxiError) return noticesOf(error.message, paths);
  throw error;
}

/** Reads the uploaded dataset.json. An invalid one blocks the upload until the user replaces or removes it. */
async function ownSettings(paths: UploadPaths): Promise<{ settings: WrittenSettings; problems: Notice[] }> {
  try {
    const given = existsSync(paths.settings) ? await readSettingsJson(paths.settings) : {};
    const settings = confinedSettings(given, SETTINGS_NAME);
    parseSettings(settings, SETTINGS_NAME);
    return { settings, problems: [] };
  } catch (error) {
    const remedy = [`Add a mended ${SETTINGS_NAME}, or remove it to go on without.`];
    return { settings: { files: {} }, problems: [...problemsOf(error, paths), remedy] };
  }
}

const findingsOf = (report: ImportReport, paths: UploadPaths): CheckResult => ({
  totals: null,
  problems: [],
  warnings: report.warnings.flatMap((warning) => noticesOf(warning, paths)),
  summary: describeReport(report),
  skippedRows: report.files.reduce((sum, { skipped }) => sum + skipped, 0),
});

async function readFiles({ paths, skipBadRows, stored }: ReadRequest, progress: Progress): Promise<Reading> {
  const options = { progress, skipBadRows: skipBadRows ? paths.badRows : undefined };
  if (stored) {
    const known: Partial<Record<Side, Set<string>>> = {};
    const hasId = (side: Side, id: string) => (known[side] ??= new Set(stored.ids[side])).has(id);
    const { report, ...rows } = await readRowsToAppend(paths.files, stored.settings, hasId, options);
    const { log } = rows.tables;
    if (stored.settings.hasValues && log.user.length > 0 && !log.value) report.warnings.push(NO_VALUES);
    return { findings: findingsOf(report, paths), rows };
  }
  const { snapshot, report } = await readDataset(paths.files, UPLOADED, options);
  const totals = totalsOf(snapshot);
  return { findings: { ...findingsOf(report, paths), totals, currency: currencyOf(snapshot) }, snapshot };
}

/** Reads an upload as `proxi import` reads a folder. */
export async function readUpload(
  order: ReadRequest,
  { progress, onPreview }: { progress: Progress; onPreview: (preview: FolderPreview) => void },
): Promise<Reading> {
  const { paths, seen, removed, isImport, append, settings: chosen } = order;
  const own = await ownSettings(paths);
  let settings = withoutRemovedFiles(chosen ?? own.settings, removed);
  let unreadable: Notice[] = [];
  try {
    if (!isImport) {
      const preview = await previewFolder(paths.files, settings, seen);
      for (const file of preview.files) file.fault &&= withoutPaths(file.fault, paths);
      onPreview(preview);
      settings = preview.settings;
      unreadable = preview.files.flatMap(({ name, fault }) => (fault ? [[`${name}: ${fault}`]] : []));
    }
    if (own.problems.length > 0) return { findings: onlyProblems(own.problems) };
    parseSettings(settings, 'The settings');
    const needed = append ? Object.values(settings.files) : [settings.files.log];
    // If a required table has no file, the unreadable files are listed too, because one of them may be that table.
    if (!needed.some((table) => table?.file?.length))
      return { findings: onlyProblems([[append ? NO_TABLE : NO_LOG], ...unreadable]) };
    await writeFile(
      join(paths.files, SETTINGS_NAME),
      JSON.stringify(confinedSettings(settings, SETTINGS_NAME)),
    );
    return await readFiles(order, progress);
  } catch (error) {
    return { findings: onlyProblems(problemsOf(error, paths)) };
  }
}
