import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type DatasetTotals, totalsOf } from '../../analysis/totals';
import { confinedSettings, type WrittenSettings } from '../../input/preview/confined-settings';
import { type FolderPreview, previewFolder } from '../../input/preview/preview-folder';
import { parseSettings, readSettingsJson } from '../../input/read-settings';
import { describeReport } from '../../input/report';
import { ProxiError } from '../../model/errors';
import type { Progress } from '../../model/progress';
import { readDataset } from '../../store/import-folder';
import { type Snapshot, UPLOADED } from '../../store/snapshot';
import type { UploadPaths } from './folder';
import { SETTINGS_NAME } from './names';
import { type Choices, type Notice, noticesOf, withoutPaths } from './notices';

export interface ReadRequest extends Choices {
  paths: UploadPaths;
  /** An earlier check has already shown these files to the user. */
  seen: string[];
  /**
   * An import returns the dataset and skips the preview, whereas a check returns only the preview and the
   * findings.
   */
  isImport: boolean;
}

/** Findings have totals if the files could be read, and problems otherwise. */
export interface Findings {
  totals: DatasetTotals | null;
  problems: Notice[];
  warnings: Notice[];
  /** These lines say how each file was read, as `proxi import` prints them. */
  summary: string[];
  skippedRows: number;
}

const NO_LOG =
  'Say which file is the log: the one in which a row says that someone did something at some time.';

export const onlyProblems = (problems: Notice[]): Findings => ({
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

/** Reads an upload as `proxi import` reads a folder. */
export async function readUpload(
  { paths, seen, isImport, skipBadRows, settings: chosen }: ReadRequest,
  { progress, onPreview }: { progress: Progress; onPreview: (preview: FolderPreview) => void },
): Promise<{ findings: Findings; snapshot?: Snapshot }> {
  const own = await ownSettings(paths);
  let settings = chosen ?? own.settings;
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
    // Unreadable files are listed too, because one of them may be the missing log.
    if (!settings.files.log?.file?.length) return { findings: onlyProblems([[NO_LOG], ...unreadable]) };
    await writeFile(
      join(paths.files, SETTINGS_NAME),
      JSON.stringify(confinedSettings(settings, SETTINGS_NAME)),
    );
    const options = { progress, skipBadRows: skipBadRows ? paths.badRows : undefined };
    const { snapshot, report } = await readDataset(paths.files, UPLOADED, options);
    const findings = {
      totals: totalsOf(snapshot),
      problems: [],
      warnings: report.warnings.flatMap((warning) => noticesOf(warning, paths)),
      summary: describeReport(report),
      skippedRows: report.files.reduce((sum, { skipped }) => sum + skipped, 0),
    };
    return { findings, snapshot };
  } catch (error) {
    return { findings: onlyProblems(problemsOf(error, paths)) };
  }
}
