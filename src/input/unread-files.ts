import { settingLines } from './advice';
import { type FolderContents, isLeftOut, TABLE_NAMES, type TableOrigin } from './find-files';
import { unreadableByName } from './formats/unreadable-formats';
import { stemOf, unnumberedStemOf } from './parts/file-names';
import { LAKE_FAULT, liesInLake } from './parts/lake-tables';
import { quote, quoteAll } from './problems';
import { sqlFiles } from './queries/sql-text';
import { settingOf, type TableName } from './settings';

/**
 * Returns the names of the single files that a table is read from. An explicit list of files is taken to be complete,
 * so it yields none.
 */
function singleNames(table: TableName, origin: TableOrigin, { settings }: FolderContents): string[] {
  if ('inputs' in origin)
    return [...new Set(origin.inputs.flatMap((files) => (files.length === 1 ? files[0].name : [])))];
  return Array.isArray(settings.files?.[table]?.file) ? [] : [origin.name];
}

/**
 * Recognises a further part, such as log_2.csv beside log.csv. A file that differs only in its extension is taken for
 * a copy.
 */
const isFurtherPart = (name: string, read: string) =>
  unnumberedStemOf(name) === unnumberedStemOf(read) && stemOf(name) !== stemOf(read);

function warningsAboutParts(table: TableName, origin: TableOrigin, contents: FolderContents): string[] {
  return singleNames(table, origin, contents).flatMap((read) => {
    const more = contents.ignoredFiles.filter((name) => isFurtherPart(name, read));
    if (more.length === 0) return [];
    const [were, they, them] = more.length > 1 ? ['were', 'they look', 'them'] : ['was', 'it looks', 'it'];
    const advice =
      'query' in origin
        ? `let the query read FROM ${sqlFiles([read, ...more])}`
        : settingLines({ files: { [table]: { file: [read, ...more] } } });
    return `${quoteAll(more)} ${were} not read, though ${they} like more of the ${table}. To read ${them} too, ${advice}.`;
  });
}

/**
 * Warns of parts such as log_2.csv.zst or log/part-1.orc. A compressed copy of a file that was read gets no warning.
 */
function warningsAboutUnreadableParts(
  table: TableName,
  origin: TableOrigin,
  { ignoredFiles }: FolderContents,
) {
  return ignoredFiles.flatMap((name) => {
    const remedy = unreadableByName(name);
    const unpacked = name.replace(/\.\w+$/, '');
    const isPart = name.startsWith(`${origin.name}/`) || isFurtherPart(unpacked, origin.name);
    if (!remedy || !isPart || origin.files.some((file) => stemOf(file.name) === stemOf(unpacked))) return [];
    return `${quote(name)} was not read, though it looks like more of the ${table}. ${remedy}`;
  });
}

/** Warns of files that were not read although their names suggest that they should be. */
export function warningsAboutFiles(contents: FolderContents): string[] {
  const { ignoredFiles, tableFiles, settingsFile, settings } = contents;
  const missing = TABLE_NAMES.filter((table) => !tableFiles.has(table) && !isLeftOut(table, settings));
  const unread = ignoredFiles.flatMap((name) => {
    if (!settingsFile && /^datasets?\./i.test(name))
      return `${quote(name)} was not read. Settings go in dataset.json.`;
    const table = missing.find((wanted) => name.toLowerCase().startsWith(wanted.replace(/s$/, '')));
    if (!table) return [];
    const remedy =
      unreadableByName(name) ??
      `If it holds the ${table} as delimited text, JSON, Parquet or .xlsx, name it with ${settingOf(table, 'file')}.`;
    return `${quote(name)} was not read. ${remedy}`;
  });
  return [
    ...[...tableFiles].flatMap(([table, origin]) => [
      ...warningsAboutParts(table, origin, contents),
      ...warningsAboutUnreadableParts(table, origin, contents),
      ...(liesInLake(origin.files.map(({ path }) => path)) ? [`${origin.name}: ${LAKE_FAULT}`] : []),
    ]),
    ...unread,
  ];
}
