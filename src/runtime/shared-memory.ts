let allocated = 0;

/** Allocates memory that worker threads can read without a copy. */
export function sharedBuffer(bytes: number): SharedArrayBuffer {
  allocated += bytes;
  return new SharedArrayBuffer(bytes);
}

export const sharedIntegers = (length: number): Uint32Array => new Uint32Array(sharedBuffer(length * 4));

/**
 * Remembers the buffers that `extendStarts` allocated with spare room at the end, so it can extend them without a copy.
 */
const withSpareLists = new WeakSet<ArrayBufferLike>();
const SPARE_LISTS = 1024;

/**
 * Extends an array of list offsets with empty lists, up to `listCount` lists. A copy is made with spare empty lists,
 * so later calls can return a longer view of the same buffer. That is safe because nothing writes to the buffer
 * again.
 */
export function extendStarts(start: Uint32Array, listCount: number): Uint32Array {
  if (withSpareLists.has(start.buffer) && start.buffer.byteLength > 4 * listCount)
    return new Uint32Array(start.buffer, 0, listCount + 1);
  const extended = sharedIntegers(listCount + 1 + SPARE_LISTS);
  extended.set(start);
  withSpareLists.add(extended.buffer);
  return extended.fill(start[start.length - 1], start.length).subarray(0, listCount + 1);
}

/** Says whether `whole` begins with all of `start`. Comparing bytes is many times faster than a loop. */
export function haveSameStart(whole: Uint32Array, start: Uint32Array): boolean {
  const bytesOf = ({ buffer, byteOffset }: Uint32Array) =>
    new Uint8Array(buffer, byteOffset, start.byteLength);
  return whole.length >= start.length && Buffer.compare(bytesOf(whole), bytesOf(start)) === 0;
}

/** Counts the shared memory that a worker allocated and handed to this thread. */
export function adoptSharedBytes(bytes: number): void {
  allocated += bytes;
}

/**
 * Returns all the shared memory that this thread has ever allocated or adopted, which tells when to collect garbage.
 */
export const sharedBytesAllocated = (): number => allocated;
