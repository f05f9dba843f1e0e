import type { Network } from '../../cascades/network';
import { cutIntoParts } from '../../cascades/parts';
import { ProxiError } from '../../model/errors';
import { sum } from '../../model/numbers';
import { reclaimSharedMemory } from '../../runtime/reclaim';
import { sharedBuffer, sharedBytesAllocated, sharedIntegers } from '../../runtime/shared-memory';
import type { RequestWork } from './request-work';
import type { SharedSums } from './tasks';

export interface Pass {
  /** One task gets this many events and propagations. Other requests wait for at most one task. */
  partSize: number;
  /** Each worker's sums take this many bytes. */
  bytes: number;
  addPart: (sums: SharedSums, part: Network) => Promise<void>;
}

const ATTEMPTS = 2;

/**
 * Makes a pass over the projection on all workers, and returns each worker's sums for the caller to add up. Each part
 * joins the back of the workers' queue, so the tasks of other requests run in between.
 */
export async function spreadPass(work: RequestWork, pass: Pass): Promise<SharedArrayBuffer[]> {
  const { network } = work.snapshot;
  const { workers } = work.shared.options;
  const parts = cutIntoParts(network.projection, pass.partSize, workers);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const waiting = [...parts];
    let lanes = 0;
    const addWaitingParts = async () => {
      const sums = { memory: sharedBuffer(pass.bytes), begun: sharedIntegers(1) };
      lanes++;
      for (let projection; (projection = waiting.shift());) {
        try {
          await pass.addPart(sums, { ...network, projection });
        } catch (error) {
          // If the workers' queue is full, this loop puts its blocks back and stops, and the
          // other running loops take them.
          if (error instanceof ProxiError && error.code === 'BUSY' && lanes > 1) {
            waiting.push(projection);
            break;
          }
          // After a failure, the other workers need not go on.
          waiting.length = 0;
          throw error;
        }
      }
      lanes--;
      return sums;
    };
    const all = await Promise.all(Array.from({ length: Math.min(workers, parts.length) }, addWaitingParts));
    reclaimSharedMemory(sharedBytesAllocated());
    if (sum(all.map(({ begun }) => begun[0])) === parts.length) return all.map(({ memory }) => memory);
  }
  throw new Error('Workers kept ending in the middle of a pass over everyone.');
}
