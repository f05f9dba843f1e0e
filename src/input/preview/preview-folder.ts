import { rolesOf } from '../columns/usual-names';
import { TABLE_NAMES } from '../find-files';
import { chooseSheet } from '../formats/sheet';
import { filledWidth, type SourceCell } from '../formats/source';
import { readWorkbook } from '../formats/workbook';
import { COLUMN_LIMIT } from '../limits';
import { stemOf } from '../parts/file-names';
import type { PartFinder } from '../parts/part-finder';
import { toProblem } from '../problems';
import { settingsFor } from '../read-folder';
import { type FileSettings, settingsSchema, type TableName } from '../settings';
import { type Candidate, candidatesIn, finderOf, unlessBadFile } from './candidates';
import type { WrittenSettings } from './confined-settings';
import { TableHead } from './table-head';
import { splitIfMixed } from './mixed-folder';
import { proposeTables, type Unassigned } from './propose';

const SHOWN_ROWS = 4;
const SHOWN_CHARACTERS = 80;
const DOCUMENT = /(^|\/)(readme|licen[cs]e)\b[^/]*$|\.(md|pdf|png|jpe?g|docx?|pptx?|html?)$/i;
const NO_TABLE = 'By its name it is a document or a picture, not a table.';

export interface FilePreview {
  name: string;
  sheet?: string;
  bytes: number;
  table: TableName | null;
  /** A column's `reference` is the name that dataset.json must use for it. */
  columns: { label: string; reference: string }[];
  rows: string[][];
  /** A role's `columns` are indexes into the file's `columns`. */
  roles: { name: string; required: boolean; columns: number[] }[];
  /** If the file has no columns to show, this says why. */
  fault?: string;
}

export interface FolderPreview {
  /** Holds the given settings, completed with a `file` for every table. */
  settings: WrittenSettings;
  files: FilePreview[];
}

/** Returns the settings for a table. If any setting is invalid, the preview falls back to the defaults. */
function readingOf(table: TableName, settings: WrittenSettings): FileSettings {
  return settingsFor(table, settingsSchema.safeParse(settings).data ?? {});
}

async function open(candidate: Candidate, table: TableName, settings: FileSettings) {
  try {
    return { head: await TableHead.of(candidate, table, settings) };
  } catch (error) {
    return { fault: toProblem(candidate.name, error).cause };
  }
}

/** Returns the candidates that the settings assign to a table, by name or by pattern. */
async function namedFor(table: TableName, settings: WrittenSettings, all: Candidate[], finder: PartFinder) {
  const { file, sheet } = settings.files[table] ?? {};
  const paths = new Set<string>();
  for (const name of [file ?? []].flat())
    for (const { path } of await finder.filesOf([name]).catch(unlessBadFile([]))) paths.add(path);
  const named = all.filter(({ name, files }) => name === file || files.some(({ path }) => paths.has(path)));
  const book = named.find((one) => one.sheet !== undefined)?.files[0];
  if (!book) return named;
  const asTable = { ...book, table, settings: { ...readingOf(table, settings), sheet }, warn: () => {} };
  const chosen = await chooseSheet(asTable, await readWorkbook(book.path)).catch(unlessBadFile(null));
  return named.filter((one) => one.sheet === undefined || one.sheet === chosen?.name);
}

function shown(cell: SourceCell): string {
  const text = [cell ?? []].flat().join(', ');
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

function describe({ name, sheet, files, head, fault }: Unassigned, table: TableName | null) {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  const preview: FilePreview = { name, sheet, bytes, table, columns: [], rows: [], roles: [], fault };
  if (!head) return preview;
  const { label, reference, roles } = head.choice();
  const places = [...head.header.keys()].slice(0, Math.min(filledWidth(head.header), COLUMN_LIMIT));
  return {
    ...preview,
    columns: places.map((at) => ({ label: shown(label(at)), reference: reference(at) })),
    rows: head.sample.rows.slice(0, SHOWN_ROWS).map((cells) => places.map((at) => shown(cells[at]))),
    roles: (table ? rolesOf(table) : []).map(({ name: role, required }) => ({
      name: role,
      required,
      columns: roles[role] ?? [],
    })),
  };
}

/**
 * Describes a folder's files and the table and roles that each would get, even if the import would fail. It proposes
 * a file for each table that has none, but never a file in `seen`, which the user has already left unused.
 */
export async function previewFolder(
  folder: string,
  given: WrittenSettings,
  seen: string[],
): Promise<FolderPreview> {
  const settings = { ...given, files: { ...given.files } };
  const finder = await finderOf(folder);
  const all: Candidate[] = [];
  for (const found of await candidatesIn(finder)) all.push(...(await splitIfMixed(found)));
  const tables = new Map<TableName, Candidate[]>();
  for (const table of TABLE_NAMES) {
    // A table that has settings but no `file` takes the file that is named after it, even if another table reads that
    // file.
    const own = settings.files[table];
    const called = new Set(all.map(({ name }) => name).filter((name) => stemOf(name) === table));
    if (own && !own.file && called.size === 1) settings.files[table] = { ...own, file: [...called][0] };
    tables.set(table, await namedFor(table, settings, all, finder));
  }

  const shared = readingOf('log', { ...settings, files: {} });
  const unassigned: Unassigned[] = [];
  for (const one of all.filter((candidate) => ![...tables.values()].flat().includes(candidate)))
    unassigned.push(
      Object.assign(one, DOCUMENT.test(one.name) ? { fault: NO_TABLE } : await open(one, 'log', shared)),
    );

  // A table is vacant if it still needs a file to be proposed. On the first preview (nothing `seen` yet), `"file": []`
  // does not count, because the user's own dataset.json then leaves the table out on purpose.
  const isVacant = (table: TableName, file = settings.files[table]?.file) =>
    seen.length === 0 ? !file : !file?.length;
  const vacant = TABLE_NAMES.filter((table) => isVacant(table));
  const proposed = proposeTables(
    vacant,
    unassigned.filter(({ name }) => !seen.includes(name)),
  );
  for (const table of vacant) {
    const found = proposed.get(table) ?? [];
    const file = found.length === 1 ? found[0].name : found.map(({ name }) => name);
    settings.files[table] = { sheet: found.at(0)?.sheet, ...settings.files[table], file };
    tables.set(table, await namedFor(table, settings, all, finder));
  }

  const files: FilePreview[] = [];
  for (const one of all) {
    const own = TABLE_NAMES.filter((table) => tables.get(table)?.includes(one));
    if (own.length === 0) files.push(describe(one, null));
    for (const table of own) {
      const opened = await open(one, table, readingOf(table, settings));
      files.push(describe({ name: one.name, sheet: one.sheet, files: one.files, ...opened }, table));
    }
  }
  return { settings, files };
}
