import { isAscii } from 'node:buffer';
import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { OnBytes, RowSource, SourceCell, SourceRow } from '../formats/source';
import { LINE_LIMIT, LONG_LINE } from '../limits';
import { FileFault } from '../problems';

export interface SpooledColumn {
  name: string;
  /** This is true if each cell is JSON, which holds either a text or a list of texts and nulls. */
  isJson: boolean;
}

const CHUNK_BYTES = 64 * 1024;
const LINE_FEED = 0x0a;
const ESCAPED: Partial<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const unescapeCell = (cell: string) => cell.replace(/\\(.)/g, (_, mark: string) => ESCAPED[mark] ?? mark);

function fromJson(cell: string): SourceCell {
  const value = JSON.parse(cell) as string | (string | null)[] | null;
  return Array.isArray(value) ? value.filter((item) => item !== null) : (value ?? undefined);
}

/**
 * Reads the result of a query from the temporary file that it was saved to. Proxi reads a table several times, and
 * saving the result lets the query run once and finish before any row is used. The file has the text format of
 * PostgreSQL's COPY: one row a line, tabs between cells, nothing for null, and the escapes `\t`, `\n`, `\r` and `\\`.
 */
export class SpooledRows implements RowSource {
  readonly header: string[];
  readonly bytes: number;
  private readonly jsonColumns: number[];

  constructor(
    readonly format: RowSource['format'],
    private readonly path: string,
    columns: SpooledColumn[],
    /**
     * If given, the size of the original files is what the progress bar counts, instead of the temporary file's size.
     */
    originalBytes?: number,
  ) {
    this.header = columns.map(({ name }) => name);
    this.jsonColumns = columns.flatMap(({ isJson }, column) => (isJson ? column : []));
    this.bytes = originalBytes ?? statSync(path).size;
  }

  details(): string[] {
    return [];
  }

  async *rows(onBytes?: OnBytes): AsyncGenerator<SourceRow[]> {
    const file = await open(this.path);
    try {
      const { size } = await file.stat();
      const place = { line: 0 };
      let buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      for (let position = 0; position < size;) {
        const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
        // Only whole lines are used, and the remainder is read again. If not even one line fits, the buffer is
        // doubled.
        const lines = buffer.subarray(0, buffer.lastIndexOf(LINE_FEED, bytesRead - 1) + 1);
        if (lines.length === 0) {
          if (buffer.length > LINE_LIMIT) throw new FileFault(LONG_LINE, { line: place.line + 1 });
          buffer = Buffer.allocUnsafe(buffer.length * 2);
          continue;
        }
        position += lines.length;
        onBytes?.(Math.floor((this.bytes * position) / size));
        yield this.rowsOf(lines.toString(isAscii(lines) ? 'latin1' : 'utf8'), place);
      }
    } finally {
      await file.close();
    }
  }

  /**
   * Splits lines into rows. It relies on all rows having the same width, which makes it twice as fast as
   * `RowSplitter`.
   */
  private rowsOf(lines: string, place: { line: number }): SourceRow[] {
    const width = this.header.length;
    const needsDecoding = this.jsonColumns.length > 0 || lines.includes('\\');
    const rows: SourceRow[] = [];
    for (let start = 0; start < lines.length;) {
      const rowStart = start;
      const cells = new Array<string | undefined>(width);
      for (let column = 0; column < width; column++) {
        const end = lines.indexOf(column < width - 1 ? '\t' : '\n', start);
        if (end > start) cells[column] = lines.slice(start, end);
        start = end + 1;
      }
      const line = ++place.line;
      const text = lines.slice(rowStart, start - 1);
      // A row in which every cell is null consists only of tabs, and is skipped like a blank line.
      if (text.length >= width) rows.push({ line, cells: needsDecoding ? this.decoded(cells) : cells, text });
    }
    return rows;
  }

  private decoded(written: (string | undefined)[]): SourceCell[] {
    const cells: SourceCell[] = written.map((cell) => (cell?.includes('\\') ? unescapeCell(cell) : cell));
    for (const column of this.jsonColumns) cells[column] &&= fromJson(cells[column] as string);
    return cells;
  }
}
