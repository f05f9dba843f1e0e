/** With thousands separators, the same in every locale. */
export const grouped = (count: number): string => count.toLocaleString('en-US');

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}
