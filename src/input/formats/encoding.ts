import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LINE_LIMIT, LONG_LINE } from '../limits';
import { FileFault, quote } from '../problems';

const UTF8 = 'UTF-8';
const WESTERN = 'Windows-1252';
const BYTE_ORDER_MARKS = [
  ['efbbbf', UTF8],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];
const REPLACEMENT = '\uFFFD';
/** Matches the garbage that Cyrillic, Greek or East Asian text becomes when it is decoded as Windows-1252. */
const NOT_WESTERN = /\uFFFD|ƒ.ƒ|([¡-ª¬-º¼-ÿ])(?!\1)[¡-ª¬-º¼-ÿ]{3}/;
/**
 * Matches a character which shows that the bytes were meant as UTF-8. Some ranges are excluded, because Windows-1252
 * text such as „groß“ or « été » decodes to them by chance.
 */
const MEANT_AS_UTF8 = /[^\p{ASCII}\uFFFD\u0240-\u02FF\u07C0-\u07FF\u9800-\u983F]/u;
const SETTING = '"encoding" in dataset.json';

/**
 * Reports bytes that are invalid in the encoding. `before` holds the text up to them, from which the line is counted.
 */
export class Undecodable extends FileFault {
  constructor(
    cause: string,
    readonly before: string,
  ) {
    super(cause);
  }
}

function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
  if (marked) return marked;
  if (/^((?!00)..00){2}/.test(hex)) return 'UTF-16LE';
  return /^(00(?!00)..){2}/.test(hex) ? 'UTF-16BE' : undefined;
}

/**
 * Returns the index in the decoded text of the first invalid UTF-8, skipping any U+FFFD that the file really
 * contains.
 */
function firstInvalid(bytes: Buffer, text: string): number {
  let offset = 0;
  let place = 0;
  for (const piece of text.split(REPLACEMENT)) {
    offset += Buffer.byteLength(piece);
    place += piece.length;
    if (bytes.toString('hex', offset, offset + 3) !== 'efbfbd') break;
    offset += 3;
    place++;
  }
  return place;
}

/**
 * Tells whether the bytes are in a non-Western code page. It tests whole words, because single Korean or Chinese
 * characters are often valid UTF-8 by chance.
 */
function isOtherCodePage(bytes: Buffer): boolean {
  const words = bytes.toString('latin1').match(/\P{ASCII}+/gu) ?? [];
  const broken = words.filter((word) => !isUtf8(Buffer.from(word, 'latin1')));
  const asWestern = iconv.decode(Buffer.from(broken.join(' '), 'latin1'), WESTERN);
  return broken.length * 4 >= words.length && NOT_WESTERN.test(asWestern);
}

/**
 * Decodes a file by its byte-order mark, else by the `encoding` setting, else as strict UTF-8, else as Windows-1252.
 * ASCII is the same in the last two, so the choice waits for the first non-ASCII byte and one pass is enough.
 */
export class Decoder {
  /** The encoding stays undecided as long as every byte has been ASCII. */
  private chosen?: string;
  private stream?: ReturnType<typeof iconv.getDecoder>;
  private held: Buffer = Buffer.alloc(0);
  private started = false;

  constructor(
    private readonly declared: string | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  get encoding(): string {
    return this.chosen ?? UTF8;
  }

  write(chunk: Buffer): string {
    if (!this.started) this.start(chunk);
    if (this.stream) return this.checked(this.stream.write(chunk), chunk);
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    // The bytes after the last ASCII byte wait for the next chunk, so that no character is cut in two.
    let end = chunk.findLastIndex((byte) => byte < 0x80) + 1;
    if (end > 0) end += this.held.length;
    this.held = bytes.subarray(end);
    if (this.held.length > LINE_LIMIT) throw new Undecodable(LONG_LINE, '');
    return this.decode(bytes.subarray(0, end));
  }

  end(): string {
    return this.stream ? this.checked(this.stream.end() ?? '', this.held) : this.decode(this.held);
  }

  private start(chunk: Buffer): void {
    this.started = true;
    const known = markedEncoding(chunk) ?? this.declared;
    if (known === undefined) return;
    this.chosen = /^utf-?8$/i.test(known) ? UTF8 : known;
    if (this.chosen !== UTF8) this.stream = iconv.getDecoder(known);
  }

  private checked(text: string, bytes: Buffer): string {
    if (/^(utf|ucs)/i.test(this.encoding)) return text;
    const invalid = text.indexOf(REPLACEMENT);
    if (invalid >= 0) {
      throw new Undecodable(`The text is not ${this.encoding}. Correct ${SETTING}.`, text.slice(0, invalid));
    }
    if (!isAscii(bytes) && isUtf8(bytes))
      this.warn(`It looks like UTF-8, but ${SETTING} says ${this.encoding}.`);
    return text;
  }

  private decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    const text = bytes.toString();
    const isValid = isUtf8(bytes);
    const isFirst = this.chosen === undefined;
    this.chosen ??= isValid || (MEANT_AS_UTF8.test(text) && !isOtherCodePage(bytes)) ? UTF8 : WESTERN;
    if (this.chosen === UTF8 && isValid) return text;
    const place = this.chosen === UTF8 ? firstInvalid(bytes, text) : text.search(MEANT_AS_UTF8);
    if (place >= 0 && (this.chosen === UTF8 || !isOtherCodePage(bytes))) {
      throw new Undecodable(
        `The file is partly UTF-8 and partly not. Mend this line, or set ${SETTING}.`,
        text.slice(0, place),
      );
    }
    return this.decodeWestern(bytes, isFirst);
  }

  private decodeWestern(bytes: Buffer, isFirst: boolean): string {
    const text = iconv.decode(bytes, WESTERN);
    const foreign = text.search(NOT_WESTERN);
    if (foreign >= 0) {
      throw new Undecodable(
        `The text is neither UTF-8 nor ${WESTERN}. Set ${SETTING}, for example to "windows-1251", "gbk", "shift_jis" or "cp949".`,
        text.slice(0, foreign),
      );
    }
    if (isFirst) {
      const example = /\w{0,20}[^\p{ASCII}]+\w*/u.exec(text)?.[0] ?? '';
      this.warn(
        `It is not UTF-8, so it was read as ${WESTERN}. If ${quote(example)} looks wrong, set ${SETTING}.`,
      );
    }
    return text;
  }
}
