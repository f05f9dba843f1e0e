import { readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import {
  hasTableExtension,
  inAnyCase,
  isHiddenFile,
  isTextOrWorkbook,
  nameOfList,
  stemOf,
} from './parts/file-names';
import { type FoundFile, PartFinder } from './parts/part-finder';
import { badFile, quote, quoteAll, toProblem } from './problems';
import type { FileQuery } from './queries/file-query';
import { filesOfQuery } from './queries/query-files';
import { readDatasetSettings } from './read-settings';
import { settingOf, type DatasetSettings, type TableName } from './settings';

/** The tables are read in this order. */
export const TABLE_NAMES = ['users', 'actions', 'log', 'follows'] as const;

interface FileOrigin {
  /**
   * Messages refer to the table by this name, which is its file, folder or pattern, or a phrase such as "the log
   * query".
   */
  name: string;
  /** Lists every file that is read for the table. */
  files: FoundFile[];
}

/** Says where a table's rows come from: files, a query over files, or a query in a database. */
export type TableOrigin =
  | FileOrigin
  | (FileOrigin & FileQuery)
  | (FileOrigin & { query: string; from: string; rowSecurity?: boolean });

export interface FolderContents {
  settings: DatasetSettings;
  settingsFile?: FoundFile;
  tableFiles: Map<TableName, TableOrigin>;
  ignoredFiles: string[];
}

async function originOfQuery(
  table: TableName,
  finder: PartFinder,
  query: string,
  { from, rowSecurity }: { from?: string; rowSecurity?: boolean },
): Promise<TableOrigin> {
  const name = `the ${table} query`;
  if (from !== undefined) return { name, files: [], query, from, rowSecurity };
  const inputs = await filesOfQuery(query, finder).catch((error: unknown) => {
    throw badFile([toProblem(name, error)]);
  });
  return {
    name,
    files: [...new Map(inputs.flat().map((file) => [file.path, file])).values()],
    query,
    inputs,
  };
}

async function originOfFiles(finder: PartFinder, wanted: string[]): Promise<TableOrigin> {
  const names = wanted.map((name) => inAnyCase(finder.names, name) ?? name);
  return { name: nameOfList(names), files: await finder.filesOf(wanted) };
}

/**
 * A table may keep its `file` setting after a `query` is added, but only if the query reads that file. Otherwise the
 * setting would mislead.
 */
function checkIsRead(named: TableOrigin, query: TableOrigin): void {
  const read = new Set(query.files.map(({ path }) => path));
  if (named.files.every(({ path }) => read.has(path))) return;
  const cause = `It does not read ${quote(named.name)}. A query names its own files, so remove "file" from its settings.`;
  throw badFile([{ file: query.name, cause }]);
}

/** Finds the file that is named after the table, or failing that the folder of parts with that name. */
async function nameOf(table: TableName, names: string[], finder: PartFinder): Promise<string | undefined> {
  const called = names.filter((name) => stemOf(name) === table);
  const candidates = [called.filter(isTextOrWorkbook), called.filter(hasTableExtension)].find(
    ({ length }) => length > 0,
  );
  if (candidates && candidates.length > 1) {
    const cause = `Each of ${quoteAll(candidates)} could be the ${table}. Choose one with ${settingOf(table, 'file')}.`;
    throw badFile([{ file: finder.folder, cause }]);
  }
  if (candidates || called.length === 0) return candidates?.[0];
  const hasParts = (await finder.isFolder(called[0])) && (await finder.filesIn(called[0])).length > 0;
  return hasParts ? called[0] : undefined;
}

/** An empty list of files says that there is no such table, whatever the folder holds. */
export function isLeftOut(table: TableName, { files }: DatasetSettings): boolean {
  return files?.[table]?.file?.length === 0 && files[table].query === undefined;
}

/** Returns the names of the top-level files and folders from which these tables are read. */
function entriesUsedBy(origins: Iterable<TableOrigin>): Set<string> {
  return new Set(
    [...origins].flatMap(({ files }) => files.map(({ name }) => posix.normalize(name).split('/')[0])),
  );
}

/** Reads a folder's settings and finds the origin of each table that it has. It connects to no database. */
export async function findFiles(folder: string): Promise<FolderContents> {
  const entries = await readdir(folder).catch((error: unknown) => {
    throw badFile([toProblem(folder, error)]);
  });
  const names = entries.filter((name) => !isHiddenFile(name)).sort();
  const finder = new PartFinder(folder, names);
  const settingsName = inAnyCase(names, 'dataset.json');
  const settingsFile = settingsName === undefined ? undefined : await finder.file(settingsName);
  const settings = settingsFile ? await readDatasetSettings(settingsFile.path) : {};

  const given = new Map<TableName, TableOrigin>();
  for (const table of TABLE_NAMES) {
    const { file, query, ...database } = settings.files?.[table] ?? {};
    if (query !== undefined) given.set(table, await originOfQuery(table, finder, query, database));
    if (!file?.length) continue;
    const named = await originOfFiles(finder, [file].flat());
    const queried = given.get(table);
    if (queried) checkIsRead(named, queried);
    else given.set(table, named);
  }
  // A file that one table's `file` setting names is not matched to another table by its name. Files that a query reads
  // are exempt, so users.csv is still read as the users when the log's query joins it.
  const claimed = entriesUsedBy([...given.values()].filter((origin) => !('query' in origin)));
  const tableFiles = new Map<TableName, TableOrigin>();
  for (const table of TABLE_NAMES) {
    if (isLeftOut(table, settings)) continue;
    const free = settings.files?.[table] ? names : names.filter((name) => !claimed.has(name));
    const name = given.has(table) ? undefined : await nameOf(table, free, finder);
    const origin = name === undefined ? given.get(table) : await originOfFiles(finder, [name]);
    if (origin) tableFiles.set(table, origin);
  }
  const used = entriesUsedBy(tableFiles.values());
  const ignoredFiles = [
    ...names.filter((name) => name !== settingsName && !used.has(name)),
    ...[...finder.skippedFiles].filter((name) => used.has(name.split('/')[0])),
  ];
  return { settings, settingsFile, tableFiles, ignoredFiles };
}
