import type { Problem } from '../problems';
import type { FileSettings, TableKind } from '../settings';

export interface TableFile {
  table: TableKind;
  /** As the user knows it: relative to the folder. */
  name: string;
  path: string;
  bytes: number;
  settings: FileSettings;
  warn: (message: string) => void;
}

/** Only JSON has lists, and only JSON tells an empty text from none. */
export type SourceCell = string | string[] | undefined;

export interface SourceRow {
  line: number;
  cells: SourceCell[];
  /** The row as written, for the file of bad rows. */
  text: string;
  /** Why the row could not be split into cells. */
  fault?: string;
}

/** Called with the number of the file's bytes read so far. */
export type OnBytes = (bytes: number) => void;

/** A file of any format, as a header and rows. */
export interface RowSource {
  format: 'text' | 'JSON Lines' | 'JSON' | 'Excel' | 'Parquet' | 'query' | 'PostgreSQL' | 'Neo4j';
  delimiter?: string;
  header: string[];
  /** Missing where no one line holds the header. */
  headerLine?: number;
  /** The encoding, delimiter or sheet. Complete only once the rows have been read. */
  details(): string[];
  /** The rows below the header, in batches, without the blank ones. Each call starts from the top. */
  rows(onBytes?: OnBytes): AsyncIterable<SourceRow[]>;
  /** For a table in several files: a problem at one of the table's lines, at its part's own line. */
  locate?(problem: Problem): Problem;
}

export function isFilled(cell: SourceCell): boolean {
  return cell !== undefined && cell.length > 0;
}

/** The number of cells up to the last that holds something. */
export function filledWidth(cells: SourceCell[]): number {
  return cells.findLastIndex(isFilled) + 1;
}
