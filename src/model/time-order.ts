// Up to this many rows are sorted faster by insertion than by merging.
const SHORT_RUN = 12;

/**
 * Returns the indexes of `times` from the earliest to the latest, with equal times in the order given. It is a merge
 * sort, since the built-in sort spends most of its time calling the comparison. `room` is scratch space, and must be
 * twice as long as `times`.
 */
export function timeOrder(times: Float64Array, room: Uint32Array): Uint32Array {
  const { length } = times;
  let order = room.subarray(0, length);
  let spare = room.subarray(length, 2 * length);
  for (let from = 0; from < length; from += SHORT_RUN) {
    const to = Math.min(length, from + SHORT_RUN);
    for (let next = from; next < to; next++) {
      let at = next;
      for (; at > from && times[order[at - 1]] > times[next]; at--) order[at] = order[at - 1];
      order[at] = next;
    }
  }
  for (let run = SHORT_RUN; run < length; run *= 2) {
    for (let from = 0; from < length; from += 2 * run)
      merge(times, order, spare, from, Math.min(length, from + run), Math.min(length, from + 2 * run));
    [order, spare] = [spare, order];
  }
  return order;
}

function merge(
  times: Float64Array,
  runs: Uint32Array,
  merged: Uint32Array,
  from: number,
  middle: number,
  to: number,
): void {
  let left = from;
  let right = middle;
  let at = from;
  while (left < middle && right < to) {
    // Arithmetic replaces a branch here, which the processor would mispredict half of the time.
    const isRight = +(times[runs[right]] < times[runs[left]]);
    merged[at++] = runs[left + ((right - left) & -isRight)];
    right += isRight;
    left += 1 - isRight;
  }
  while (left < middle) merged[at++] = runs[left++];
  while (right < to) merged[at++] = runs[right++];
}
