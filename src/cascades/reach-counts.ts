/**
 * A tally counts reached events by class. Each event has a class from 1 to `classes`, or 0 if it is not to be
 * counted.
 */
export interface ReachCounts {
  classOf: Uint8Array;
  classes: number;
  /** Event `e` reaches `counts[e * classes + c - 1]` events of class `c`. */
  counts: Uint32Array;
}
