import { LINE_LIMIT, LONG_LINE } from '../limits';
import { FileFault, MissingColumn } from '../problems';
import { Undecodable } from './encoding';
import type { TextFile } from './lines';
import type { OnBytes } from './source';

/** Holds the unparsed JSON of one row, with the line on which it starts. */
export interface JsonText {
  line: number;
  text: string;
}

/**
 * Tells whether a file is a JSON array of objects or holds indented objects, so that it cannot be read line by line.
 */
export async function isJsonDocument(text: TextFile, hasJsonName: boolean): Promise<boolean> {
  const start = await text.opening();
  return /^(\[\s*\{\s*["}]|\{[ \t]*[\r\n]\s*")/.test(start) || (hasJsonName && start.startsWith('['));
}

export async function* jsonByLine(text: TextFile, onBytes?: OnBytes): AsyncGenerator<JsonText[]> {
  for await (const { first, lines } of text.batches(onBytes)) {
    const found: JsonText[] = [];
    lines.forEach((line, index) => {
      if (line.trim() !== '') found.push({ line: first + index, text: line });
    });
    yield found;
  }
}

const [QUOTE, BACKSLASH, COMMA, NEWLINE, SPACE] = [...'"\\,\n '].map((mark) => mark.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'[]{}'].map((mark) => mark.charCodeAt(0));
const BYTE_ORDER_MARK = 0xfeff;

/**
 * Splits a JSON document into rows by counting brackets, so that the whole document never has to be in memory. The
 * rows may be in one array, in several consecutive arrays, or in no array.
 */
class JsonCutter {
  line = 1;
  private hasRows = false;
  private inArray = false;
  /** Counts the open brackets of the current row, and is 0 between rows. */
  private depth = 0;
  private inString = false;
  private isEscaped = false;
  private row: JsonText = { line: 1, text: '' };

  push(chunk: string): JsonText[] {
    const rows: JsonText[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      if (this.inString) {
        if (this.isEscaped) this.isEscaped = false;
        else if (code === BACKSLASH) this.isEscaped = true;
        else if (code === QUOTE) this.inString = false;
      } else if (this.depth === 0) {
        if (this.opensRow(code)) start = at;
      } else if (code === QUOTE) {
        this.inString = true;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
        this.depth++;
      } else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && --this.depth === 0) {
        this.row.text += chunk.slice(start, at + 1);
        rows.push(this.row);
      }
    }
    if (this.depth > 0) this.row.text += chunk.slice(start);
    if (this.row.text.length > LINE_LIMIT) throw new FileFault(LONG_LINE, { line: this.row.line });
    return rows;
  }

  end(): void {
    if (this.depth === 0 && !this.inArray) return;
    throw new FileFault('The JSON is cut short: a bracket or a quote is never closed.', {
      line: this.depth > 0 ? this.row.line : this.line,
    });
  }

  private opensRow(code: number): boolean {
    if (code === OPEN_OBJECT) {
      this.depth = 1;
      this.hasRows = true;
      this.row = { line: this.line, text: '' };
    } else if (code === (this.inArray ? CLOSE_LIST : OPEN_LIST)) {
      this.inArray = !this.inArray;
    } else if (code > SPACE && code !== COMMA && code !== BYTE_ORDER_MARK) {
      // A file with no object at all has no columns, and may not be meant as a table.
      const Fault = this.hasRows ? FileFault : MissingColumn;
      throw new Fault('Each row must be a JSON object with the columns as its keys, and this is none.', {
        line: this.line,
      });
    }
    return this.depth > 0;
  }
}

export async function* jsonByBrackets(text: TextFile, onBytes?: OnBytes): AsyncGenerator<JsonText[]> {
  const cutter = new JsonCutter();
  try {
    for await (const chunk of text.texts(onBytes)) yield cutter.push(chunk);
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    throw new FileFault(error.message, { line: cutter.line + error.before.split('\n').length - 1 });
  }
  cutter.end();
}
