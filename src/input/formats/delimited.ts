import { settingLines } from '../advice';
import { FileFault, quote } from '../problems';
import { isComment, isRowAfterAll, refitSpaced, undirectedComment } from './headless-rows';
import type { LineBatch, TextFile } from './lines';
import { type Quotes, RowSplitter, type TextRow } from './row-splitter';
import { isFilled, type OnBytes, type RowSource, filledWidth, type TableFile } from './source';
import { findLayout } from './text-layout';

const DELIMITER_NAMES: Partial<Record<string, string>> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'pipes',
  ' ': 'spaces',
};
/** A style of quoting is ruled out once it has produced this many faulty rows. */
const ENOUGH_FAULTS = 100;

/** Reads delimited text, such as CSV or TSV. */
export class DelimitedSource implements RowSource {
  readonly format = 'text';
  readonly delimiter: string;
  readonly header: string[];
  readonly headerLine?: number;
  private readonly firstRowLine: number;
  /**
   * Holds the characters that start the comments at the top of the file. Concatenated files repeat such comments
   * further down.
   */
  private readonly commentMarks: Set<string>;
  /**
   * A file escapes quotes either by doubling them or with a backslash. The style stays undefined until the first `\"`,
   * since both styles read the same up to there.
   */
  private quotes?: Quotes;

  constructor(
    file: TableFile,
    private readonly text: TextFile,
    head: string[],
  ) {
    const layout = findLayout(head, file);
    this.delimiter = layout.delimiter;
    this.header = layout.header;
    this.headerLine = layout.headerLine;
    this.firstRowLine = layout.firstRowLine;
    this.quotes = file.settings.quotes;
    const above = head.slice(0, (layout.headerLine ?? layout.firstRowLine) - 1);
    this.commentMarks = new Set(above.filter(isComment).map((line) => line.trimStart()[0]));
    const comment = undirectedComment(above);
    if (comment !== undefined && file.table === 'follows' && file.settings.undirected === undefined) {
      file.warn(
        `The comment ${quote(comment)} says that the links have no direction. If they are friendships, ` +
          `${settingLines({ undirected: true })}. If not, ${settingLines({ undirected: false })}.`,
      );
    }
  }

  details(): string[] {
    const { delimiter } = this;
    const details = [this.text.encoding, `separated by ${DELIMITER_NAMES[delimiter] ?? quote(delimiter)}`];
    return this.quotes === 'backslash' ? [...details, 'quotes escaped by backslashes'] : details;
  }

  async *rows(onBytes?: OnBytes): AsyncGenerator<TextRow[]> {
    const splitter = new RowSplitter(this.delimiter, this.quotes ?? 'doubled');
    for await (const batch of this.text.batches(onBytes)) {
      if (
        this.quotes === undefined &&
        batch.mayHaveQuotes &&
        batch.lines.some((line) => line.includes('\\"'))
      ) {
        const fewerFaults = (await this.faultsWith('backslash')) < (await this.faultsWith('doubled'));
        splitter.quotes = this.quotes = fewerFaults ? 'backslash' : 'doubled';
      }
      yield this.split(splitter, batch);
    }
    splitter.end();
  }

  private split(splitter: RowSplitter, { first, lines, mayHaveQuotes }: LineBatch): TextRow[] {
    const rows: TextRow[] = [];
    for (let index = Math.max(0, this.firstRowLine - first); index < lines.length; index++) {
      const row = splitter.push(lines[index], first + index, mayHaveQuotes);
      if (!row?.cells.some(isFilled) || (this.commentMarks.size > 0 && this.isLaterComment(row))) continue;
      if (this.delimiter === ' ') refitSpaced(row, this.header.length);
      rows.push(row);
    }
    return rows;
  }

  private isLaterComment(row: TextRow): boolean {
    return (
      isComment(row.text) &&
      this.commentMarks.has(row.text.trimStart()[0]) &&
      !isRowAfterAll(row, this.delimiter, this.header.length)
    );
  }

  /**
   * Counts the rows that a style of quoting would break. `"C:\"` ends in a backslash, whereas `"a \"b\""` uses it as
   * an escape, and only the whole file shows which style is meant.
   */
  private async faultsWith(quotes: Quotes): Promise<number> {
    const splitter = new RowSplitter(this.delimiter, quotes);
    const width = filledWidth(this.header);
    let faults = 0;
    try {
      for await (const batch of this.text.batches()) {
        for (const { fault, cells, text } of this.split(splitter, batch)) {
          const isMisfit = fault !== undefined || cells.length < width || filledWidth(cells) > width;
          const keepsEscapes = cells.some((cell) => cell.startsWith('"') && cell.includes('\\"'));
          if (text.includes('\\"') && (isMisfit || keepsEscapes)) faults++;
        }
        if (faults >= ENOUGH_FAULTS) return ENOUGH_FAULTS;
      }
      splitter.end();
    } catch (error) {
      if (!(error instanceof FileFault)) throw error;
      faults++;
    }
    return faults;
  }
}
