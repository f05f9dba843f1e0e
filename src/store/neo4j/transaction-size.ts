import { isOutOfMemory } from './driver-errors';
import { inBatches } from './rows';

// Neo4j holds a whole transaction in its heap. SHOW TRANSACTIONS in 5.26 reports 1,100 to 1,900 bytes for each node or
// relationship that is created or deleted. It underreports text, so the figure for a character is generous.
export const ELEMENT_BYTES = 2000;
export const CHARACTER_BYTES = 8;
/** A reading query collects a few lists side by side, and one position in all of them takes this much memory. */
const LIST_PLACE_BYTES = 250;

const MEGABYTE = 2 ** 20;

/** These limits say how much of Neo4j's memory Proxi uses in one transaction. */
export interface TransactionRoom {
  /** A change cannot be split, so it may use this many bytes. */
  changeBytes: number;
  /** An import or a clean-up is split into steps of this many bytes. */
  stepBytes: number;
  longestList: number;
}

/** Uses half of Neo4j's limit, and leaves the rest for other transactions and for errors in the estimates. */
export function roomWithin(limitBytes?: number): TransactionRoom {
  // If the limit is unknown, a change may be large, because it can fall back on writing a new generation. Reads have no
  // fallback, so they stay small.
  if (limitBytes === undefined) return { ...roomWithin(128 * MEGABYTE), changeBytes: 512 * MEGABYTE };
  const changeBytes = Math.min(limitBytes / 2, 1024 * MEGABYTE);
  return {
    changeBytes,
    stepBytes: Math.min(changeBytes, 32 * MEGABYTE),
    longestList: Math.ceil(changeBytes / LIST_PLACE_BYTES),
  };
}

/**
 * Passes the rows to `step` in batches of at most `stepBytes`. When Neo4j runs out of memory, that batch and all later
 * ones are halved, so `step` must be safe to repeat after a failure.
 */
export async function inFittingSteps<Row>(
  rows: Iterable<Row>,
  bytesOf: (row: Row) => number,
  stepBytes: number,
  step: (batch: Row[], stepBytes: number) => Promise<void>,
): Promise<void> {
  const leastBytes = stepBytes / 256;
  async function take(some: Iterable<Row>): Promise<void> {
    for (const batch of inBatches(some, bytesOf, () => stepBytes)) {
      try {
        await step(batch, stepBytes);
      } catch (error) {
        if (!isOutOfMemory(error) || stepBytes <= leastBytes) throw error;
        stepBytes /= 2;
        await take(batch);
      }
    }
  }
  await take(rows);
}
