const [COMMA, NEWLINE, MINUS, ZERO] = Buffer.from(',\n-0');
const BILLION = 1e9;
const POWERS = Int32Array.from({ length: 9 }, (_, exponent) => 10 ** exponent);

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
        this.digits((size - low) / BILLION, 1);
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
    const { bytes, length: start } = this;
    let rest = value | 0;
    let width = atLeast;
    while (width < 9 && rest >= POWERS[width]) width++;
    this.length = start + width;
    for (let at = start + width - 1; at >= start; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * next;
      rest = next;
    }
  }
}
