import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { ProxiError } from '../../model/errors';
import { TABLE_NAMES } from '../find-files';
import { containerOf } from '../formats/bytes';
import { readWorkbook } from '../formats/workbook';
import { isHiddenFile, stemOf, unnumberedStemOf } from '../parts/file-names';
import { isLakeRoot, LAKE_FAULT, marksLakeTable } from '../parts/lake-tables';
import { type FoundFile, PartFinder } from '../parts/part-finder';
import { FileFault } from '../problems';

/** A candidate is something that may hold a table: a file, a folder of parts, or one sheet of a workbook. */
export interface Candidate {
  name: string;
  sheet?: string;
  files: FoundFile[];
  /** If the candidate cannot be read, this says why. */
  fault?: string;
}

/**
 * Makes a catch handler that returns `fallback` for a bad file. The import reports the error later if it uses the
 * file.
 */
export const unlessBadFile =
  <Fallback>(fallback: Fallback) =>
  (error: unknown): Fallback => {
    if (error instanceof FileFault || (error instanceof ProxiError && error.code === 'BAD_FILE'))
      return fallback;
    throw error;
  };

const entriesOf = async (folder: string) =>
  (await readdir(folder)).filter((name) => !isHiddenFile(name)).sort();

export const finderOf = async (folder: string): Promise<PartFinder> =>
  new PartFinder(
    folder,
    (await entriesOf(folder)).filter((name) => name !== 'dataset.json'),
  );

export const isCalledLikeTable = (name: string): boolean =>
  TABLE_NAMES.some((table) => table === stemOf(posix.basename(name)));

const isLakeTable = async (folder: string) =>
  isLakeRoot(folder) || (await readdir(folder)).some(marksLakeTable);

/**
 * Tells whether a folder's files are parts of one table. Parts have names that differ only in their numbers, such as
 * `part-00001-5f3a.parquet` or `2024-03.csv`.
 */
function arePartsOfOne(folder: string, files: FoundFile[]): boolean {
  const kinds = files.map(({ name }) => unnumberedStemOf(posix.basename(name).replace(/^part-\d.*/, '')));
  return isCalledLikeTable(folder) || new Set(kinds).size === 1;
}

async function sheetsOf({ path }: FoundFile): Promise<string[]> {
  if ((await containerOf(path)) !== 'zip') return [];
  const workbook = await readWorkbook(path).catch(unlessBadFile(null));
  return workbook?.sheets.filter(({ hidden }) => !hidden).map(({ name }) => name) ?? [];
}

export async function candidatesIn(finder: PartFinder, names = finder.names): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const name of names) {
    const files = await finder.filesIn(name).catch(unlessBadFile([]));
    if (!(await finder.isFolder(name))) {
      const sheets = await sheetsOf(files[0]);
      found.push(
        ...(sheets.length > 1 ? sheets.map((sheet) => ({ name, sheet, files })) : [{ name, files }]),
      );
    } else if (await isLakeTable(join(finder.folder, name))) found.push({ name, files, fault: LAKE_FAULT });
    else if (arePartsOfOne(name, files)) found.push({ name, files });
    else {
      const inside = (await entriesOf(join(finder.folder, name))).map((entry) => posix.join(name, entry));
      found.push(...(await candidatesIn(finder, inside)));
    }
  }
  return found;
}
