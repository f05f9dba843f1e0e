import { findRoles } from '../columns/roles';
import { TableSample } from '../columns/sample';
import { badFile, FileFault, MissingColumn, toProblem } from '../problems';
import { ScratchFolder } from '../scratch-folder';
import type { DatasetSettings, TableName } from '../settings';
import { isTextOrWorkbook } from './file-names';
import type { FoundFile } from './part-finder';
import { openParts, usableParts } from './part-opener';

/** Tells whether a file such as users.json may belong to another program, so that the import can go on without it. */
export function mayBeUnrelated(table: TableName, name: string, { files }: DatasetSettings): boolean {
  return (table === 'users' || table === 'actions') && !files?.[table] && !isTextOrWorkbook(name);
}

/** Tells whether the import will skip a file or folder named `users` or `actions` because it has no id column. */
export async function isStray(
  table: TableName,
  { name, files }: { name: string; files: FoundFile[] },
  { files: given, ...settings }: DatasetSettings,
): Promise<boolean> {
  if (!mayBeUnrelated(table, name, { files: given })) return false;
  const scratch = new ScratchFolder();
  try {
    const parts = await usableParts(files, scratch);
    // Parquet is assumed to be a real table, because opening it reads the whole file and it is rarely there by
    // accident.
    if (parts.some(({ container }) => container === 'parquet')) return false;
    // Warnings are dropped here, because the import will give them when it reads the file.
    const file = { table, name, path: files[0].path, bytes: files[0].bytes, settings, warn: () => {} };
    const source = await openParts(file, parts, scratch);
    findRoles(source, file, await TableSample.of(source));
    return false;
  } catch (error) {
    if (error instanceof FileFault) return error instanceof MissingColumn;
    throw badFile([toProblem(name, error)]);
  } finally {
    scratch.remove();
  }
}
