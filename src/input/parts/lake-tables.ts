import { existsSync, readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';

const MARKER = /^(_delta_log|\.hoodie|.*\.metadata\.json(\.gz)?)$/;

export const LAKE_FAULT =
  'It belongs to a Delta, Hudi or Iceberg table, whose files also hold deleted rows. Export the table as plain Parquet.';

/** Tells whether a file or folder of this name shows that a Delta, Hudi or Iceberg table is kept here. */
export const marksLakeTable = (entry: string): boolean => MARKER.test(entry);

/** Delta and Hudi keep their log in the table's root folder, and Iceberg in a folder called metadata. */
export function isLakeRoot(folder: string): boolean {
  if (existsSync(join(folder, '_delta_log')) || existsSync(join(folder, '.hoodie'))) return true;
  try {
    return readdirSync(join(folder, 'metadata')).some(marksLakeTable);
  } catch (error) {
    // A folder above the dataset may be closed to this user, which must not stop the import.
    if (/^E(NOENT|NOTDIR|ACCES|PERM)$/.test((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

/** Tells whether any of these files lies below the root of a lake table, which may be above the dataset's folder. */
export function liesInLake(paths: string[]): boolean {
  // Only Parquet files can belong to a Delta, Hudi or Iceberg table, but Trino writes them with no extension.
  const folders = new Set(paths.filter((path) => /^(\.parquet)?$/i.test(extname(path))).map(dirname));
  // A Set's loop also visits the items added during it, so this collects every folder up to the root.
  for (const folder of folders) folders.add(dirname(folder));
  return [...folders].some(isLakeRoot);
}
