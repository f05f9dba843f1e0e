type NumberArray = Uint32Array | Int32Array | Float64Array;

const BLOCK_LENGTH = 2 ** 14;

/** Collects numbers in blocks of a fixed size, so that growing neither copies them nor reserves twice the memory. */
export class GrowingArray<Result extends NumberArray> {
  private readonly full: Result[] = [];
  private block: Result;
  private used = 0;

  constructor(private readonly Type: new (length: number) => Result) {
    this.block = new Type(BLOCK_LENGTH);
  }

  push(value: number): void {
    if (this.used === BLOCK_LENGTH) {
      this.full.push(this.block);
      this.block = new this.Type(BLOCK_LENGTH);
      this.used = 0;
    }
    this.block[this.used++] = value;
  }

  /** Returns all the numbers as one array. It releases the blocks, so it may be called only once. */
  finish(): Result {
    const blocks = this.full.splice(0);
    const result = new this.Type(blocks.length * BLOCK_LENGTH + this.used);
    blocks.forEach((block, index) => result.set(block, index * BLOCK_LENGTH));
    result.set(this.block.subarray(0, this.used), blocks.length * BLOCK_LENGTH);
    return result;
  }
}
