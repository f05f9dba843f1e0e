import { isPlaceholder } from '../../model/values';
import type { RowSource, SourceCell, SourceRow } from '../formats/source';
import { FileFault } from '../problems';

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;

export interface FirstRows {
  rows: SourceRow[];
  isWhole: boolean;
}

export async function firstRowsOf(source: RowSource): Promise<FirstRows> {
  const rows: SourceRow[] = [];
  let characters = 0;
  try {
    for await (const batch of source.rows()) {
      for (const row of batch) {
        characters += row.text.length;
        if (rows.push(row) === SAMPLE_ROWS || characters > SAMPLE_CHARACTERS) return { rows, isWhole: false };
      }
    }
  } catch (error) {
    // Reading meets the fault again, after it has listed the bad rows above it.
    if (!(error instanceof FileFault) || rows.length === 0) throw error;
  }
  return { rows, isWhole: true };
}

/** A cell's one text, or '' if it is empty, stands for none, or is a list. */
export function filledText(cell: SourceCell): string {
  return typeof cell === 'string' && !isPlaceholder(cell) ? cell : '';
}

/** A table's first rows. Their values tell what a column holds where its name does not. */
export class TableSample {
  constructor(
    readonly rows: SourceCell[][],
    /** Whether the table has no more rows. */
    readonly isWhole: boolean,
  ) {}

  /** The column's texts, without those that stand for none. */
  textsIn(column: number): string[] {
    return this.rows.map((cells) => filledText(cells[column])).filter((text) => text !== '');
  }

  /** Whether the column has texts, and all pass the test. */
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
