import type { AttributeSetting } from '../../model/attribute-setting';
import { attributeName } from '../../model/values';
import type { Problem } from '../problems';
import type { FileSettings, TableKind } from '../settings';

export interface TableFile {
  table: TableKind;
  /** The name is the path relative to the dataset's folder, as messages show it. */
  name: string;
  path: string;
  bytes: number;
  settings: FileSettings;
  warn: (message: string) => void;
}

/** A cell is a text, a list of texts, or undefined if it has no value. Delimited text and sheets give only texts. */
export type SourceCell = string | string[] | undefined;

export interface SourceRow {
  line: number;
  cells: SourceCell[];
  /** Holds the row as it was written, for the file of bad rows. */
  text: string;
  /** If the row could not be split into cells, this says why. */
  fault?: string;
}

/** Receives the number of the file's bytes that have been read so far. */
export type OnBytes = (bytes: number) => void;

/** Presents a table of any format as a header and rows. */
export interface RowSource {
  format: 'text' | 'JSON Lines' | 'JSON' | 'Excel' | 'Parquet' | 'query' | 'PostgreSQL' | 'Neo4j';
  delimiter?: string;
  header: string[];
  /** Gives the header's line number. It is absent if no line holds the header, as in JSON. */
  headerLine?: number;
  /**
   * Returns details for the summary, such as the encoding or sheet. They are complete only after the rows have been
   * read.
   */
  details(): string[];
  /** Yields the rows below the header in batches, without blank rows. Each call starts again from the top. */
  rows(onBytes?: OnBytes): AsyncIterable<SourceRow[]>;
  /** Translates a problem's line in a table of several files to the file and line where the problem occurred. */
  locate?(problem: Problem): Problem;
}

/** Returns what dataset.json says under `attributes` about a column of the users or the actions. */
export function attributeSettingOf(
  { table, settings }: TableFile,
  column: string,
): AttributeSetting | undefined {
  return settings.attributes?.[`${table.slice(0, -1)}.${attributeName(column)}`];
}

export function isFilled(cell: SourceCell): boolean {
  return cell !== undefined && cell.length > 0;
}

/** Counts the cells up to and including the last that is not empty. */
export function filledWidth(cells: SourceCell[]): number {
  return cells.findLastIndex(isFilled) + 1;
}
