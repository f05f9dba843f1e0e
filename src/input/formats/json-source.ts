import { attributeName, detachedCopy } from '../../model/values';
import { requiredRolesIn } from '../columns/column-choice';
import { RECORDS_ADVICE } from '../columns/table-shapes';
import { COLUMN_LIMIT, MANY_COLUMNS } from '../limits';
import { FileFault, quote, quoteAll } from '../problems';
import { jsonByBrackets, jsonByLine, type JsonText } from './json-values';
import type { TextFile } from './lines';
import {
  attributeSettingOf,
  type OnBytes,
  type RowSource,
  type SourceCell,
  type SourceRow,
  type TableFile,
} from './source';

type JsonObject = Record<string, unknown>;

const DEPTH_LIMIT = 20;
const NEEDS_MENDING = /[:,[]\s*(?:-?[\d.]{16}|NaN|-?Infinity)/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.]{15,}(?:[eE][+-]?\d+)?|NaN|-?Infinity/g;

function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Rewrites a token that JSON.parse would mishandle. A long number is quoted so that it is not rounded, and the NaN and
 * Infinity that Python writes become valid JSON.
 */
function mend(token: string): string {
  if (token.startsWith('"')) return token;
  if (token === 'NaN') return 'null';
  return token.endsWith('Infinity') ? token.replace('Infinity', '1e999') : `"${token}"`;
}

export function parseObject(text: string): JsonObject | null {
  try {
    const value: unknown = JSON.parse(NEEDS_MENDING.test(text) ? text.replace(TOKEN, mend) : text);
    return isObject(value) ? value : null;
  } catch {
    return null;
  }
}

export function scalarText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return Number.isFinite(value) || typeof value === 'boolean' ? String(value) : undefined;
}

/** Returns the list indexes that dataset.json names, by list. For example, `refs.0.id` asks for index 0 of `refs`. */
function namedPlaces({ settings }: TableFile): Map<string, Set<number>> {
  const places = new Map<string, Set<number>>();
  for (const path of Object.values(settings.columns ?? {}).flatMap((given) => given ?? [])) {
    for (const { index, 1: place } of path.matchAll(/\.(\d+)(?=\.|$)/g)) {
      const list = attributeName(path.slice(0, index));
      places.set(list, (places.get(list) ?? new Set<number>()).add(Number(place)));
    }
  }
  return places;
}

/**
 * Reads JSON objects as rows. The keys of a nested object become columns such as `user.id`. The keys of the objects
 * in a list become columns whose cells are lists, such as `hashtags.text`.
 */
export class JsonSource implements RowSource {
  readonly header: string[] = [];
  private readonly columnByKey = new Map<string, number>();
  private readonly columnByName = new Map<string, number>();
  private readonly places: Map<string, Set<number>>;
  private readonly leftOut = new Set<string>();
  private hasSkippedLists = false;

  private constructor(
    private readonly file: TableFile,
    private readonly text: TextFile,
    readonly format: 'JSON Lines' | 'JSON',
    private readonly skipsListsOfObjects: boolean,
  ) {
    this.places = namedPlaces(file);
  }

  /**
   * Finds the header in a separate pass, since any row may add a key. For speed, it parses only rows that might add
   * one.
   */
  static async open(
    file: TableFile,
    text: TextFile,
    format: JsonSource['format'],
    skipsListsOfObjects = file.table === 'log',
  ): Promise<JsonSource> {
    const source = new JsonSource(file, text, format, skipsListsOfObjects);
    let mayAddKey = /\S/;
    for await (const batch of source.texts()) {
      for (const json of batch) {
        if (!mayAddKey.test(json.text)) continue;
        const keyCount = source.columnByKey.size;
        source.toRow(json);
        if (source.columnByKey.size === keyCount) continue;
        const known = [...source.columnByKey.keys()].filter((key) => /^[\w -]{1,50}$/.test(key)).slice(0, 50);
        const list = source.places.size > 0 ? '|\\[' : '';
        mayAddKey = new RegExp(`"(?<![{,]\\s*"(?:${known.join('|') || '(?!)'})")\\s*:|[:,[]\\s*\\{${list}`);
      }
    }
    // For speed, lists of objects in a log are skipped at first. If the user, action or time column was not found, it
    // may be inside such a list, so the file is scanned again with the lists.
    const needsLists =
      source.hasSkippedLists &&
      requiredRolesIn(source.header, file) < (file.settings.columns?.action === null ? 2 : 3);
    return needsLists ? JsonSource.open(file, text, format, false) : source;
  }

  details(): string[] {
    const { text, leftOut } = this;
    if (leftOut.size === 0) return [text.encoding];
    return [text.encoding, `without the lists inside lists ${quoteAll([...leftOut])}`];
  }

  async *rows(onBytes?: OnBytes): AsyncGenerator<SourceRow[]> {
    for await (const batch of this.texts(onBytes)) yield batch.map((json) => this.toRow(json));
  }

  private texts(onBytes?: OnBytes): AsyncGenerator<JsonText[]> {
    return (this.format === 'JSON' ? jsonByBrackets : jsonByLine)(this.text, onBytes);
  }

  private toRow({ text, line }: JsonText): SourceRow {
    const row: SourceRow = { line, cells: [], text };
    const object = parseObject(text);
    if (object) this.fill(row, object, '', 0, false);
    else row.fault = `The ${this.format === 'JSON' ? 'row' : 'line'} is not one whole JSON object.`;
    return row;
  }

  private fill(row: SourceRow, object: JsonObject, prefix: string, depth: number, inList: boolean): void {
    if (depth > DEPTH_LIMIT) {
      row.fault = `Objects are nested more than ${DEPTH_LIMIT} deep.`;
      return;
    }
    for (const key of Object.keys(object)) {
      const value = object[key];
      const path = prefix + key;
      if (isObject(value)) this.fill(row, value, `${path}.`, depth + 1, inList);
      else if (inList) this.addItem(row, path, value);
      else if (Array.isArray(value)) this.fillList(row, path, value, depth + 1);
      else this.put(row, path, scalarText(value) ?? this.infiniteValueText(path, value));
    }
  }

  /**
   * Infinity in JSON normally counts as a missing value. In the log's value column it is kept as text, so that the row
   * is reported as bad instead of silently losing its amount.
   */
  private infiniteValueText(path: string, value: unknown): string | undefined {
    const { table, settings } = this.file;
    if (typeof value !== 'number' || table !== 'log') return undefined;
    const [name] = [settings.columns?.value ?? 'value'].flat();
    return attributeName(path) === attributeName(name) ? String(value) : undefined;
  }

  private fillList(row: SourceRow, path: string, items: unknown[], depth: number): void {
    const texts = items.flatMap((item) => scalarText(item) ?? []);
    this.put(row, path, texts);
    if (this.places.size > 0) {
      for (const place of this.places.get(attributeName(path)) ?? []) {
        if (place < items.length) this.fill(row, { [place]: items[place] }, `${path}.`, depth, false);
      }
    }
    if (texts.length === items.length) return;
    if (this.skipsListsOfObjects) return void (this.hasSkippedLists = true);
    if (attributeSettingOf(this.file, path)?.kind === 'ignore') return;
    for (const item of items) {
      if (isObject(item)) this.fill(row, item, `${path}.`, depth, true);
      else if (Array.isArray(item)) this.addItem(row, path, item);
    }
  }

  private put(row: SourceRow, path: string, cell: SourceCell): void {
    const column = this.columnOf(path, row.line);
    if (row.cells[column] !== undefined) row.fault = `The key ${quote(path)} is given twice.`;
    row.cells[column] = cell;
  }

  /** Adds an item to a list cell. Lists inside lists are left out, since they usually hold offsets or coordinates. */
  private addItem(row: SourceRow, path: string, value: unknown): void {
    if (Array.isArray(value) && this.leftOut.size < COLUMN_LIMIT) this.leftOut.add(path);
    const text = scalarText(value);
    if (text === undefined) return;
    const column = this.columnOf(path, row.line);
    const cell = row.cells[column] ?? [];
    (row.cells[column] = typeof cell === 'string' ? [cell] : cell).push(text);
  }

  private columnOf(key: string, line: number): number {
    const known = this.columnByKey.get(key);
    if (known !== undefined) return known;
    if (this.columnByKey.size === COLUMN_LIMIT)
      throw new FileFault(`${MANY_COLUMNS} ${RECORDS_ADVICE}`, { line });
    const name = attributeName(key);
    const column = this.columnByName.get(name) ?? this.header.push(detachedCopy(key)) - 1;
    this.columnByName.set(name, column);
    this.columnByKey.set(key, column);
    return column;
  }
}
