const [COMMA, NEWLINE, MINUS, SEMICOLON] = Buffer.from(',\n-;');
const LONGEST_CELL = 32;

/** This table holds the four digits of each number below 10,000, as the bytes of one little-endian word. */
const QUADS = Uint32Array.from({ length: 10_000 }, (_, value) =>
  Buffer.from(String(value).padStart(4, '0')).readUInt32LE(),
);

/** Writes a number below 10,000 without leading zeros, and returns the offset after its digits. */
function writeShort(view: DataView, at: number, value: number): number {
  const width = 1 + +(value > 9) + +(value > 99) + +(value > 999);
  view.setUint32(at, QUADS[value] >>> (32 - 8 * width), true);
  return at + width;
}

function writeQuad(view: DataView, at: number, value: number): number {
  view.setUint32(at, QUADS[value], true);
  return at + 4;
}

/** Writes a number below 100 million, and returns the offset after its digits. */
function writeMedium(view: DataView, at: number, value: number): number {
  if (value < 10_000) return writeShort(view, at, value);
  const high = (value / 10_000) | 0;
  return writeQuad(view, writeShort(view, at, high), value - 10_000 * high);
}

/**
 * Writes CSV lines of numbers directly as bytes, because making a string of each number would take most of an import's
 * time.
 */
export class NumberLines {
  /** This is the length in bytes of the longest list so far, for which the importer must have room. */
  longestList = 0;
  private view = new DataView(new ArrayBuffer(1 << 20));
  private length = 0;
  private room = this.view.byteLength - LONGEST_CELL;

  /** Adds a cell; null leaves it empty. */
  add(value: number | null): this {
    if (this.length > this.room) this.grow();
    let end = this.length;
    if (value !== null)
      end = value >= 0 && value < 1e8 ? writeMedium(this.view, end, value | 0) : this.writeAny(value);
    this.view.setUint8(end, COMMA);
    this.length = end + 1;
    return this;
  }

  /** Adds a cell that may also hold a fraction, which takes the slow way through a string. */
  addAny(value: number | null): this {
    if (value === null || Number.isSafeInteger(value)) return this.add(value);
    if (this.length > this.room) this.grow();
    this.length += Buffer.from(this.view.buffer).write(`${value},`, this.length);
    return this;
  }

  /** Adds a cell that holds a list. An empty list leaves it empty. */
  addList(values: Float64Array): this {
    if (values.length === 0) return this.add(null);
    const start = this.length;
    for (const value of values) this.addAny(value).view.setUint8(this.length - 1, SEMICOLON);
    this.view.setUint8(this.length - 1, COMMA);
    this.longestList = Math.max(this.longestList, this.length - start);
    return this;
  }

  /** Adds a whole line of two cells. */
  addPair(first: number, second: number): void {
    this.add(first).add(second).endLine();
  }

  endLine(): void {
    this.view.setUint8(this.length - 1, NEWLINE);
  }

  /** Returns the lines added so far. Later lines overwrite the returned buffer. */
  take(): Buffer {
    const lines = Buffer.from(this.view.buffer, 0, this.length);
    this.length = 0;
    return lines;
  }

  private writeAny(value: number): number {
    const { view } = this;
    let at = this.length;
    if (value < 0) view.setUint8(at++, MINUS);
    const size = Math.abs(value);
    if (size < 1e8) return writeMedium(view, at, size | 0);
    const high = Math.floor(size / 1e8) | 0;
    const low = (size - high * 1e8) | 0;
    const middle = (low / 10_000) | 0;
    return writeQuad(view, writeQuad(view, writeMedium(view, at, high), middle), low - 10_000 * middle);
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.view.byteLength);
    larger.set(new Uint8Array(this.view.buffer));
    this.view = new DataView(larger.buffer);
    this.room = larger.length - LONGEST_CELL;
  }
}
