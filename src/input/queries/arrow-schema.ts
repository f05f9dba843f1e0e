const DURATION_TYPE = 18;
const MILLISECONDS = 1;

/**
 * Finds the columns that hold durations, each with the number of its units in a second. Parquet has no such type, so
 * pandas, Polars and Arrow store plain integers, and give the unit only in the Arrow schema in the file's footer.
 * That schema is a FlatBuffer, whose slots are numbered in Arrow's Message.fbs and Schema.fbs.
 */
export function durationColumns(bytes: Buffer): Map<string, number> {
  const follow = (at: number) => at + bytes.readUInt32LE(at);
  /**
   * Returns the byte position of a field in a FlatBuffers table, or 0 if the field is omitted and so has its default.
   */
  function slot(table: number, index: number): number {
    const offsets = table - bytes.readInt32LE(table);
    const offset =
      4 + 2 * index < bytes.readUInt16LE(offsets) ? bytes.readUInt16LE(offsets + 4 + 2 * index) : 0;
    return offset && table + offset;
  }
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4);
  const fields = follow(slot(follow(slot(message, 2)), 1));
  const columns = new Map<string, number>();
  for (let index = 1; index <= bytes.readUInt32LE(fields); index++) {
    const field = follow(fields + 4 * index);
    if (bytes[slot(field, 2)] !== DURATION_TYPE) continue;
    const [name, unit] = [follow(slot(field, 0)), slot(follow(slot(field, 3)), 0)];
    const label = bytes.toString('utf8', name + 4, name + 4 + bytes.readUInt32LE(name));
    columns.set(label, 1000 ** (unit === 0 ? MILLISECONDS : bytes[unit]));
  }
  return columns;
}
