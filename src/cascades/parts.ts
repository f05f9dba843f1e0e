import { sum } from '../model/numbers';
import { blockSize, type Projection } from './projection';

/**
 * Cuts the projection into parts that threads can count independently. A part is a run of blocks with at most about
 * `partSize` events and propagations. Unless the projection stays whole, the number of parts is a multiple of
 * `threads`.
 */
export function cutIntoParts(projection: Projection, partSize: number, threads: number): Projection[] {
  const total = sum(projection.map(blockSize));
  if (total <= partSize / threads) return [projection];
  const count = threads * Math.ceil(total / partSize / threads);
  const parts: Projection[] = [];
  let [first, done] = [0, 0];
  projection.forEach((block, place) => {
    done += blockSize(block);
    const isFull = done < total && done * count >= total * (parts.length + 1);
    if (isFull || place === projection.length - 1) parts.push(projection.slice(first, (first = place + 1)));
  });
  return parts;
}
