import { CELL_LIMIT, LINE_LIMIT, LONG_CELL, LONG_LINE } from '../limits';
import { FileFault } from '../problems';
import type { FileSettings } from '../settings';
import type { SourceRow } from './source';

export type Quotes = NonNullable<FileSettings['quotes']>;

export interface TextRow extends SourceRow {
  cells: string[];
}

const STRAY_QUOTE = 'Text follows a closing quote. Inside quotes, write a quote as "".';
const UNCLOSED_QUOTE =
  'A quote opens here and is not closed where a cell ends. If quotes are plain text in this file, set "quotes" to "none" in dataset.json.';

/**
 * Splits lines into rows of cells, and trims the cells that are not quoted. csv-parse examines every byte in
 * JavaScript and took longer than all the rest of reading, whereas this class leaves the scanning to `indexOf`. The
 * tests check that both give the same results.
 */
export class RowSplitter {
  private row: TextRow = { line: 0, cells: [], text: '' };
  /** Holds the text so far of a quoted cell that continues on the next line. */
  private open: string | null = null;
  /** Holds the number of cells in the last unquoted row, which the next row probably has too. */
  private usualWidth = 1;

  constructor(
    private readonly delimiter: string,
    public quotes: Quotes,
  ) {}

  /** Takes the next line, and returns the row that it completes, if any. */
  push(text: string, line: number, mayHaveQuotes = true): TextRow | null {
    if (!mayHaveQuotes && this.open === null) return { line, cells: this.unquotedCells(text), text };
    let start = 0;
    if (this.open === null) {
      this.row = { line, cells: [], text };
    } else {
      this.row.text += `\n${text}`;
      if (this.open.length > CELL_LIMIT) throw this.fault(`${LONG_CELL} Is a closing quote missing?`);
      if (this.row.text.length > LINE_LIMIT) throw this.fault(LONG_LINE);
      start = this.takeQuoted(text, 0, `${this.open}\n`, line);
    }
    const { cells } = this.row;
    while (start <= text.length) {
      const end = this.endOfCell(text, start);
      const cell = text.slice(start, end).trim();
      if (cell.startsWith('"') && this.quotes !== 'none') {
        start = this.takeQuoted(text, text.indexOf('"', start) + 1, '', line);
      } else {
        cells.push(cell);
        start = end + this.delimiter.length;
      }
    }
    return this.open === null ? this.row : null;
  }

  end(): void {
    if (this.open !== null) throw this.fault(UNCLOSED_QUOTE);
  }

  private unquotedCells(text: string): string[] {
    // V8 reserves room for 17 items on the first push to an empty array, so the array is created at its expected
    // size.
    const cells = new Array<string>(this.usualWidth);
    let count = 0;
    for (let start = 0; start <= text.length;) {
      const end = this.endOfCell(text, start);
      cells[count++] = text.slice(start, end).trim();
      start = end + this.delimiter.length;
    }
    if (count !== this.usualWidth) cells.length = this.usualWidth = count;
    return cells;
  }

  private endOfCell(text: string, start: number): number {
    const end = text.indexOf(this.delimiter, start);
    return end < 0 ? text.length : end;
  }

  /** Reads the rest of a quoted cell, and returns the index at which the next cell starts. */
  private takeQuoted(text: string, inside: number, earlier: string, line: number): number {
    let cell = earlier;
    let from = inside;
    for (;;) {
      const mark = text.indexOf('"', from);
      if (mark < 0) {
        this.open = cell + text.slice(from);
        return Infinity;
      }
      let backslashes = 0;
      if (this.quotes === 'backslash') while (text[mark - backslashes - 1] === '\\') backslashes++;
      cell += text.slice(from, mark - Math.ceil(backslashes / 2));
      from = mark + 1;
      if (backslashes % 2 === 0) {
        if (text[from] !== '"') break;
        from++;
      }
      cell += '"';
    }
    this.open = null;
    let end = this.endOfCell(text, from);
    if (end > from && text.slice(from, end).trim() !== '') {
      // Text follows the closing quote. If the cell began on an earlier line, a stray quote may have swallowed whole
      // rows, so the file is refused instead of skipping one bad row.
      if (line !== this.row.line) throw this.fault(UNCLOSED_QUOTE);
      if (this.delimiter !== '\t') this.row.fault = STRAY_QUOTE;
      // Tab-separated files often use no quoting, so a cell such as `"Weird Al" Yankovic` is kept as it is written.
      end = this.endOfCell(text, inside);
      cell = text.slice(inside - 1, end).trim();
    }
    this.row.cells.push(cell);
    return end + this.delimiter.length;
  }

  private fault(cause: string): FileFault {
    return new FileFault(cause, { line: this.row.line });
  }
}
