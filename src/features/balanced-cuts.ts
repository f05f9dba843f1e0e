/**
 * Splits a list of weights into consecutive, non-empty ranges whose totals are as even as possible, meaning that
 * their squares have the least sum. It returns where each range but the first starts, and ties go to the lowest cuts.
 * It is dynamic programming over the number of ranges (Fisher, "On grouping for maximum homogeneity", 1958).
 */
export function balancedCuts(weights: ArrayLike<number>, ranges: number): number[] {
  const length = weights.length;
  // The sums are bigints, because their squares outgrow a double and a rounded tie would move a cut.
  const before = [0n];
  for (let i = 0; i < length; i++) before.push(before[i] + BigInt(weights[i]));
  const squared = (from: number, to: number) => (before[to] - before[from]) ** 2n;

  let cost = before.map((_, from) => squared(from, length));
  const firstCuts: Uint32Array[] = [];
  for (let parts = 2; parts <= Math.min(ranges, length); parts++) {
    const rest = cost;
    const firstCut = new Uint32Array(length);
    cost = new Array<bigint>(length).fill(-1n);
    // A later start never has an earlier best first cut. So the best cut for the middle start is found first, and it
    // bounds the cuts to try for the starts on either side (divide and conquer).
    const solve = (low: number, high: number, lowestCut: number, highestCut: number): void => {
      if (low > high) return;
      const from = (low + high) >> 1;
      for (let cut = Math.max(lowestCut, from + 1); cut <= highestCut; cut++) {
        const total = squared(from, cut) + rest[cut];
        if (cost[from] < 0n || total < cost[from]) [cost[from], firstCut[from]] = [total, cut];
      }
      solve(low, from - 1, lowestCut, firstCut[from]);
      solve(from + 1, high, firstCut[from], highestCut);
    };
    solve(0, parts === ranges ? 0 : length - parts, 1, length - parts + 1);
    firstCuts.unshift(firstCut);
  }

  let start = 0;
  return firstCuts.map((firstCut) => (start = firstCut[start]));
}
