const SLAB_BYTES = 64 * 1024;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

/**
 * Allocates a typed array of zeros. Small arrays are cut from a shared buffer, as Node's Buffers are, because for a
 * few followups separate allocations would take longer than the search. No part of the buffer is handed out twice.
 */
export function zeros<T>(type: ArrayType<T>, length: number): T {
  const bytes = 8 * Math.ceil((length * type.BYTES_PER_ELEMENT) / 8);
  if (bytes > SLAB_BYTES / 4) return new type(length);
  if (used + bytes > SLAB_BYTES) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  used += bytes;
  return new type(slab, used - bytes, length);
}
