const [COMMA, NEWLINE, MINUS, ZERO] = Buffer.from(',\n-0');
const BILLION = 1e9;

/** CSV lines of whole numbers, written as bytes: making a string of each would take most of an import. */
export class NumberLines {
  private bytes = Buffer.allocUnsafe(1 << 20);
  private length = 0;

  /** Adds a cell; null leaves it empty. */
  add(value: number | null): this {
    if (this.length + 32 > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
    if (value !== null) {
      if (value < 0) this.bytes[this.length++] = MINUS;
      const size = Math.abs(value);
      if (size < BILLION) {
        this.digits(size, 1);
      } else {
        const low = size % BILLION;
        this.digits(Math.round((size - low) / BILLION), 1);
        this.digits(low, 9);
      }
    }
    this.bytes[this.length++] = COMMA;
    return this;
  }

  endLine(): void {
    this.bytes[this.length - 1] = NEWLINE;
  }

  /** The lines so far. */
  take(): Buffer {
    const lines = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return lines;
  }

  private digits(value: number, atLeast: number): void {
    let width = 1;
    for (let limit = 10; limit <= value; limit *= 10) width++;
    const start = this.length;
    this.length += Math.max(width, atLeast);
    for (let at = this.length - 1, rest = value | 0; at >= start; at--, rest = (rest / 10) | 0) {
      this.bytes[at] = ZERO + (rest % 10);
    }
  }
}
