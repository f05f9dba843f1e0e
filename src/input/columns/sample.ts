import { isPlaceholder } from '../../model/values';
import { repeatsHeader } from '../formats/row-shape';
import type { RowSource, SourceCell } from '../formats/source';
import { FileFault } from '../problems';

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;

/** Returns the text of a cell, or '' if the cell is empty, is a list, or holds a placeholder such as NULL. */
export function filledText(cell: SourceCell): string {
  return typeof cell === 'string' && !isPlaceholder(cell) ? cell : '';
}

/** Holds a table's first rows, whose values show what a column contains when its name does not. */
export class TableSample {
  private constructor(
    readonly rows: SourceCell[][],
    /** This is true if the sample contains every row of the table. */
    readonly isWhole: boolean,
  ) {}

  /** Reads the first rows of a source, leaving out repeated headers and rows that could not be split. */
  static async of(source: RowSource): Promise<TableSample> {
    const rows: SourceCell[][] = [];
    let [count, characters] = [0, 0];
    try {
      for await (const batch of source.rows()) {
        for (const row of batch) {
          if (row.fault === undefined && !repeatsHeader(source, row)) rows.push(row.cells);
          characters += row.text.length;
          if (++count === SAMPLE_ROWS || characters > SAMPLE_CHARACTERS) return new TableSample(rows, false);
        }
      }
    } catch (error) {
      // A file error after the first row just ends the sample. The full read will meet the error again, and report it
      // in order with any bad rows above it.
      if (!(error instanceof FileFault) || count === 0) throw error;
    }
    return new TableSample(rows, true);
  }

  /** Returns the column's texts, without empty cells and placeholders such as NULL. */
  textsIn(column: number): string[] {
    return this.rows.map((cells) => filledText(cells[column])).filter((text) => text !== '');
  }

  /** Tells whether the column has at least one text and all of its texts pass the test. */
  holds(column: number, test: RegExp | ((text: string) => boolean)): boolean {
    const texts = this.textsIn(column);
    return texts.length > 0 && texts.every(test instanceof RegExp ? (text) => test.test(text) : test);
  }

  holdsLists(column: number): boolean {
    const cells = this.rows.map((row) => row[column]).filter((cell) => cell !== undefined);
    return cells.length > 0 && cells.every(Array.isArray);
  }

  isAllDifferent(column: number): boolean {
    return new Set(this.textsIn(column)).size === this.rows.length;
  }
}
