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

/** What may be a table: a file, a folder of parts, or one of a workbook's several sheets. */
export interface Candidate {
  name: string;
  sheet?: string;
  files: FoundFile[];
  /** Why it cannot be read. */
  fault?: string;
}

/** For a step whose fault the import itself reports, if the file is used at all. */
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

/** Parts are called alike, as in `part-00001-5f3a.parquet` or `2024-03.csv`. Tables are not. */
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
