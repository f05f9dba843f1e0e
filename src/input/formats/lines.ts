import { LINE_LIMIT, LONG_LINE } from '../limits';
import { FileFault } from '../problems';
import { readBytes } from './bytes';
import { Decoder, Undecodable } from './encoding';
import type { OnBytes, TableFile } from './source';

const LINE_END = /\r\n?|\n/;

export interface LineBatch {
  /** Gives the number of the batch's first line, counting from 1. */
  first: number;
  lines: string[];
  /** If this is false, no line has a quote. Searching a whole chunk once is faster than searching each line. */
  mayHaveQuotes: boolean;
}

/** Reads a text file in any encoding and with any line ends, as often as needed. */
export class TextFile {
  encoding = '';

  constructor(private readonly file: Pick<TableFile, 'path' | 'settings' | 'warn'>) {}

  async *batches(onBytes?: OnBytes): AsyncGenerator<LineBatch> {
    let first = 1;
    let unfinished = '';
    let afterReturn = false;
    // A chunk may end between the two characters of a Windows line end.
    const withoutRest = (text: string) => (afterReturn && text.startsWith('\n') ? text.slice(1) : text);
    try {
      for await (const decoded of this.texts(onBytes)) {
        if (decoded === '') continue;
        const text = withoutRest(decoded);
        afterReturn = text.endsWith('\r');
        const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
        lines[0] =
          unfinished + (first === 1 && unfinished === '' ? lines[0].replace(/^\uFEFF/, '') : lines[0]);
        if (lines[0].length > LINE_LIMIT) throw new FileFault(LONG_LINE, { line: first });
        const mayHaveQuotes = text.includes('"') || unfinished.includes('"');
        unfinished = lines.pop() ?? '';
        yield { first, lines, mayHaveQuotes };
        first += lines.length;
      }
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
      throw new FileFault(error.message, {
        line: first + withoutRest(error.before).split(LINE_END).length - 1,
      });
    }
    if (unfinished !== '') yield { first, lines: [unfinished], mayHaveQuotes: true };
  }

  /** Returns the first `lineCount` lines, or all lines if the file has fewer. */
  async head(lineCount: number): Promise<string[]> {
    const head: string[] = [];
    for await (const { lines } of this.batches()) {
      head.push(...lines.slice(0, lineCount - head.length));
      if (head.length === lineCount) break;
    }
    return head;
  }

  /**
   * Returns the start of the text without leading whitespace. It works even if the first line exceeds the line limit.
   */
  async opening(): Promise<string> {
    let start = '';
    try {
      for await (const text of this.texts()) if ((start = (start + text).trimStart()).length > 1000) break;
    } catch (error) {
      // Undecodable bytes are tolerated here, because reading the rows later meets them again and reports the line
      // number.
      if (!(error instanceof Undecodable)) throw error;
      return (start + error.before).trimStart();
    }
    return start;
  }

  /**
   * Yields the decoded text in chunks, which may end in mid-line. Throws `Undecodable` at bytes that it cannot
   * decode.
   */
  async *texts(onBytes?: OnBytes): AsyncGenerator<string> {
    const decoder = new Decoder(this.file.settings.encoding, this.file.warn);
    for await (const chunk of readBytes(this.file.path, onBytes)) yield decoder.write(chunk);
    yield decoder.end();
    this.encoding = decoder.encoding;
  }
}
