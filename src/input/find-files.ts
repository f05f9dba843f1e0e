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

/** In the order they are read. */
export const TABLE_NAMES = ['users', 'actions', 'log', 'follows'] as const;

interface FileOrigin {
  /** What messages call the table: its file, folder or pattern, or its query. */
  name: string;
  /** Every file that is read for it. */
  files: FoundFile[];
}

/** Where a table's rows come from: files, a query over files, or a query in a database. */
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

/** A `file` may stay beside a `query` that was added later, as long as it misleads nobody. */
function checkIsRead(named: TableOrigin, query: TableOrigin): void {
  const read = new Set(query.files.map(({ path }) => path));
  if (named.files.every(({ path }) => read.has(path))) return;
  const cause = `It does not read ${quote(named.name)}. A query names its own files, so remove "file" from its settings.`;
  throw badFile([{ file: query.name, cause }]);
}

/** The file, or else the folder of parts, that is called like the table. */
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

/** The entries of the folder that these tables are read from. */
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
  // A file that a query only joins, such as users.csv, is still a table in its own right.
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
    ...[...finder.passedOver].filter((name) => used.has(name.split('/')[0])),
  ];
  return { settings, settingsFile, tableFiles, ignoredFiles };
}
