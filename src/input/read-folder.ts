import { resolve } from 'node:path';
import type { AttributeSetting } from '../model/attribute-setting';
import { allocateEvents, columnsOf } from '../model/event-table';
import { pluralize } from '../model/numbers';
import { settingLines } from './advice';
import type { Side, Entities, Tables } from '../model/tables';
import { type Conventions, NO_CONVENTION } from './conventions';
import { warningsAboutDoubleEncoding } from './double-encoding';
import { findFiles, type FolderContents, isLeftOut } from './find-files';
import { unreadableAmong, unreadableByName } from './formats/unreadable-formats';
import { hasTableExtension, stemOf, unnumberedStemOf } from './parts/file-names';
import { mayBeUnrelated } from './parts/stray-tables';
import { badFile, MissingColumn, quoteAll, toProblem } from './problems';
import { readEntities } from './read-entities';
import { readFollows } from './read-follows';
import { readLog } from './read-log';
import type { FileReport, ImportReport } from './report';
import { type FileSettings, settingOf, type DatasetSettings, type TableName } from './settings';
import { TableReader } from './table-reader';
import { LocatedBadRows, TableSources } from './table-sources';
import { TextNumbering } from './text-numbering';
import { warningsAboutFiles } from './unread-files';
import {
  checkAttributeSettings,
  warningsAboutIds,
  warningsAboutKinds,
  warningsAboutOverlap,
} from './warnings';

export interface ReadFolderOptions {
  /** If this path is given, bad rows are skipped and written there. The file is created only if a row is bad. */
  skipBadRows?: string;
  /** Describes the stored dataset that the rows are added to. In an append, any table may be missing. */
  append?: {
    attributes: Record<string, AttributeSetting>;
    conventions?: Conventions;
    hasId?: (side: Side, id: string) => boolean;
  };
  onProgress?(bytesRead: number, bytesTotal: number): void;
}

export function settingsFor(
  table: TableName,
  { files, timeFormat, ...shared }: DatasetSettings,
  { append }: ReadFolderOptions = {},
): FileSettings {
  // A `timeFormat` for all files describes the times of events and follows, not attributes such as a date of birth.
  const hasTimes = table === 'log' || table === 'follows';
  const settings = {
    ...append?.conventions?.[table],
    ...shared,
    ...(hasTimes && { timeFormat }),
    ...files?.[table],
  };
  // `proxi export` writes times and numbers in standard form (`verbatim`). Settings such as the time zone are in its
  // dataset.json only for rows appended later, so they must not apply to the exported files.
  return settings.verbatim ? { ...settings, ...NO_CONVENTION } : settings;
}

function missingTable(folder: string, table: TableName, { ignoredFiles }: FolderContents, reason = '') {
  const parts = ignoredFiles.filter(
    (name) => hasTableExtension(name) && unnumberedStemOf(name) === table && stemOf(name) !== table,
  );
  if (parts.length > 0) {
    const lines = settingLines({ files: { [table]: { file: parts } } });
    return badFile([
      {
        file: folder,
        cause: `There is no ${table} table${reason}. To read it from ${quoteAll(parts)}, ${lines}.`,
      },
    ]);
  }
  const readable = ignoredFiles.filter((name) => !unreadableByName(name));
  const others =
    readable.length > 0 ? `, or name one of ${quoteAll(readable)} with ${settingOf(table, 'file')}` : '';
  return badFile([
    { file: folder, cause: `There is no ${table} table${reason}. Add ${table}.csv${others}.` },
    ...unreadableAmong(ignoredFiles),
  ]);
}

function checkContents(
  folder: string,
  contents: FolderContents,
  { append, skipBadRows }: ReadFolderOptions,
): void {
  const { tableFiles, settingsFile, settings } = contents;
  if (!tableFiles.has('log') && (!append || tableFiles.size === 0))
    throw missingTable(folder, 'log', contents);
  for (const table of Object.keys(settings.files ?? {}) as TableName[]) {
    if (!append && !tableFiles.has(table) && !isLeftOut(table, settings))
      throw missingTable(folder, table, contents, ', though dataset.json has settings for it');
  }
  const inputs = [settingsFile, ...[...tableFiles.values()].flatMap(({ files }) => files)];
  if (skipBadRows !== undefined && inputs.some((file) => file?.path === resolve(skipBadRows))) {
    throw badFile([
      { file: skipBadRows, cause: 'The bad rows cannot be written over a file that is being read.' },
    ]);
  }
}

async function readTables(
  { tableFiles }: FolderContents,
  sources: TableSources,
  settings: DatasetSettings,
  options: ReadFolderOptions,
) {
  const badRows = new LocatedBadRows(options.skipBadRows);
  const files: FileReport[] = [];
  const warnings = new Set<string>();
  const bytesTotal = [...tableFiles].reduce(
    (sum, [table, origin]) => sum + sources.bytesOf(table, origin),
    0,
  );
  let bytesBefore = 0;

  /** Reads one table. An error is held back until all tables are read, so that one run shows every problem. */
  async function read<Result>(table: TableName, reader: (opened: TableReader) => Promise<Result>) {
    const origin = tableFiles.get(table);
    if (!origin) return undefined;
    const found = {
      name: origin.name,
      path: origin.files.at(0)?.path ?? '',
      bytes: sources.bytesOf(table, origin),
    };
    const warn = (message: string) => void warnings.add(`${found.name}: ${message}`);
    const onBytes = (bytes: number) =>
      options.onProgress?.(bytesBefore + Math.min(bytes, found.bytes), bytesTotal);
    try {
      const file = { ...found, table, settings: settingsFor(table, settings, options), warn };
      badRows.source = await sources.open(file, origin, badRows);
      const opened = await TableReader.open(file, badRows.source, badRows, onBytes);
      files.push(opened.report);
      return await reader(opened);
    } catch (error) {
      if (error instanceof MissingColumn && !options.append && mayBeUnrelated(table, found.name, settings)) {
        const leaveOut = settingLines({ files: { [table]: [] } });
        warn(`It was not read. ${error.message} If it is not the ${table} table, ${leaveOut}.`);
      } else badRows.addFault(toProblem(found.name, error));
      return undefined;
    } finally {
      onBytes(found.bytes);
      bytesBefore += found.bytes;
    }
  }

  const numbering = (side: Side) =>
    new TextNumbering(side, (id) => options.append?.hasId?.(side, id) ?? false);
  const ids = { user: numbering('user'), action: numbering('action') };
  const users = await read('users', (table) => readEntities(table, 'user', ids.user));
  const actions = await read('actions', (table) => readEntities(table, 'action', ids.action));
  const log = (await read('log', (table) => readLog(table, ids.user, ids.action))) ?? {
    ...allocateEvents(0, columnsOf([])),
    action: new Uint32Array(),
  };
  const network = await read('follows', (table) => readFollows(table, ids.user, log));
  const follows = network?.follows ?? {
    follower: new Uint32Array(),
    followee: new Uint32Array(),
    since: new Float64Array(),
  };
  const isolatedUsers = new Set(network?.isolatedUsers.filter((key) => key >= (users?.names.length ?? 0)));
  badRows.finish();
  if (badRows.skipped > 0)
    warnings.add(`Skipped ${pluralize(badRows.skipped, 'bad row')}; see ${options.skipBadRows}.`);

  const entities = ({ texts }: TextNumbering, listed?: Omit<Entities, 'ids'>): Entities => ({
    ids: texts,
    names: texts.map((_, key) => listed?.names[key] ?? null),
    columns: listed?.columns ?? new Map<string, never>(),
  });
  const tables: Tables = {
    users: entities(ids.user, users),
    actions: entities(ids.action, actions),
    log,
    follows,
    listedUsers: Uint32Array.from([...(users?.names.keys() ?? []), ...isolatedUsers]),
  };
  return {
    tables,
    files,
    warnings: [...warnings, ...warningsAboutIds('user', ids.user), ...warningsAboutIds('action', ids.action)],
  };
}

/** Reads a folder of tables in any of the supported formats. Throws `ProxiError` with the code `BAD_FILE`. */
export async function readFolder(
  folder: string,
  options: ReadFolderOptions = {},
): Promise<{ tables: Tables; settings: DatasetSettings; report: ImportReport }> {
  const contents = await findFiles(folder);
  checkContents(folder, contents, options);
  const { append } = options;
  const given = contents.settings;
  const settings = append ? { ...given, attributes: { ...given.attributes, ...append.attributes } } : given;
  const { tables, files, warnings } = await TableSources.use(contents.tableFiles, (sources) =>
    readTables(contents, sources, settings, options),
  );

  warnings.push(...warningsAboutFiles(contents));
  const mayBeJson = files.some(({ format }) => /^(JSON|query)/.test(format[0]));
  if (mayBeJson && settings.doubleEncoded === undefined && !settings.verbatim)
    warnings.push(...warningsAboutDoubleEncoding(tables));
  if (append) {
    warnings.push(...warningsAboutKinds(given.attributes ?? {}, append.attributes));
  } else {
    const hasVia = files.some(({ roles }) => roles.some(({ role }) => role === 'via'));
    if (!hasVia && !contents.tableFiles.has('follows')) {
      throw missingTable(
        folder,
        'follows',
        contents,
        ', and the log has no "via" column, so nothing says who influences whom',
      );
    }
    if (!settings.verbatim) warnings.push(...checkAttributeSettings(settings, files));
    warnings.push(...warningsAboutOverlap(tables, files));
  }
  return { tables, settings, report: { files, ignoredFiles: contents.ignoredFiles, warnings } };
}
