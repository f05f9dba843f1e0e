import { isOutOfMemory } from './driver-errors';
import { inBatches } from './rows';

// Neo4j holds a whole transaction in its heap. SHOW TRANSACTIONS in 5.26 reports 1,100 to 1,900 bytes for each node or
// relationship that is created or deleted. It underreports text, so the figure for a character is generous.
export const ELEMENT_BYTES = 2000;
export const CHARACTER_BYTES = 8;
/**
 * Queries that read the dataset collect several parallel lists. One item in each of them takes about this much of
 * Neo4j's memory in total.
 */
const LIST_PLACE_BYTES = 250;

const MEGABYTE = 2 ** 20;

/** These limits say how much of Neo4j's memory Proxi uses in one transaction. */
export interface TransactionRoom {
  /** A change must fit in one transaction, which may use up to this many bytes of Neo4j's memory. */
  changeBytes: number;
  /** An import or a clean-up is split into steps of this many bytes. */
  stepBytes: number;
  longestList: number;
}

/** Uses half of Neo4j's limit, and leaves the rest for other transactions and for errors in the estimates. */
export function roomWithin(limitBytes?: number): TransactionRoom {
  // If Neo4j's memory limit is unknown, a change may use 512 MB, because on failure Proxi can rewrite the dataset in
  // small steps. Reads have no such fallback, so they assume a low limit.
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
