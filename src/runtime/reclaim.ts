import { Session } from 'node:inspector/promises';
import { setFlagsFromString } from 'node:v8';

const COLLECT_EVERY_BYTES = 48 << 20;

// V8 collects garbage once ordinary buffers have grown by 64 MB, so allocating a buffer of this size triggers a
// collection.
const BALLAST_BYTES = 96 << 20;

let collectedAt = 0;

/**
 * Prompts a garbage collection once enough shared memory has been allocated. V8 ignores shared memory when it decides
 * whether to collect, so the blocks that changes replace would pile up. Calling the collector directly needs a V8
 * flag, which Proxi must not set in a program that embeds it. So this function allocates and drops an ordinary
 * buffer, which V8 does count. The buffer's pages are never touched, so they take no real memory.
 */
export function reclaimSharedMemory(allocated: number): void {
  if (allocated - collectedAt < COLLECT_EVERY_BYTES) return;
  collectedAt = allocated;
  setImmediate(() => new ArrayBuffer(BALLAST_BYTES));
}

/**
 * Makes V8 collect when the heap has grown by 30%, where it would let it grow fourfold. The flag affects the whole
 * process, so the library must not call this.
 */
export function keepHeapTight(): void {
  setFlagsFromString('--heap-growing-percent=30');
}

/**
 * Returns to the system the memory that loading a dataset needed. It collects garbage through Node's inspector, because
 * an ordinary collection does not shrink the heap.
 */
export async function shrinkHeap(): Promise<void> {
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.collectGarbage');
  // Disconnecting in the same turn of the event loop as the inspector's answer would deadlock.
  setImmediate(() => session.disconnect());
}
