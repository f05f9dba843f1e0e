/** A check names one kind of answer, and says whether each answer of that kind was right. */
export type Check = [what: string, passed: boolean[]];

/** Tells whether an answer contains everything in the expected answer. Numbers must agree to nine digits. */
export function isClose(want: unknown, got: unknown): boolean {
  if (typeof want === 'number' && typeof got === 'number')
    return Math.abs(want - got) <= 1e-9 * Math.abs(want);
  if (typeof want !== 'object' || typeof got !== 'object' || want === null || got === null)
    return want === got;
  return Object.entries(want).every(([key, value]) => isClose(value, (got as Record<string, unknown>)[key]));
}
