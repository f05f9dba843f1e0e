// The rules read as plainly as possible, on one list of features per followup.
import type { Sample } from './cubes';

type Followup = number[];

const ascending = (a: number, b: number) => a - b;
const covers = (row: number[], followup: Followup) => row.every((feature) => followup.includes(feature));
const countWith = (followups: Followup[], row: number[]) =>
  followups.filter((one) => covers(row, one)).length;
const featuresOf = (followups: Followup[]) => [...new Set(followups.flat())].sort(ascending);

export function coverable({ actions, followers, followups }: Sample, l: number): Followup[] {
  return followups
    .map(([action, follower]) => [...actions[action], ...followers[follower]])
    .filter((features) => features.length >= l);
}

/** In lexicographic order. */
function subsets<T>(items: T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

function firstBest<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

function inTurn(sample: Sample, k: number, l: number, next: (left: Followup[]) => number[]): number[][] {
  const rows: number[][] = [];
  for (let left = coverable(sample, l); rows.length < k && left.length > 0;) {
    const row = next(left);
    rows.push(row);
    left = left.filter((followup) => !covers(row, followup));
  }
  return rows;
}

export function plainGreedy(sample: Sample, k: number, l: number): number[][] {
  return inTurn(sample, k, l, (left) => {
    const row: number[] = [];
    while (row.length < l) {
      const others = featuresOf(left).filter((feature) => !row.includes(feature));
      row.push(firstBest(others, (feature) => countWith(left, [...row, feature])));
    }
    return row.sort(ascending);
  });
}

export function plainExhaustive(sample: Sample, k: number, l: number): number[][] {
  return inTurn(sample, k, l, (left) =>
    firstBest(subsets(featuresOf(left), l), (row) => countWith(left, row)),
  );
}

export function plainMostPopular(sample: Sample, k: number, l: number): number[][] {
  const followups = coverable(sample, l);
  const unused = new Set(featuresOf(followups));
  const rows: number[][] = [];
  while (rows.length < k && unused.size >= l) {
    const row = Array.from({ length: l }, () => {
      const top = firstBest([...unused], (feature) => countWith(followups, [feature]));
      unused.delete(top);
      return top;
    });
    rows.push(row.sort(ascending));
  }
  return rows;
}

/** What each row adds to those before it. */
export function gains(sample: Sample, rows: number[][]): number[] {
  const firstRows = coverable(sample, 0).map((followup) => rows.findIndex((row) => covers(row, followup)));
  return rows.map((_, at) => firstRows.filter((first) => first === at).length);
}

export function covered(sample: Sample, rows: number[][]): number {
  return gains(sample, rows).reduce((sum, gain) => sum + gain, 0);
}

/** Tries every set of `k` rows, and skips only those that could not win even without overlap. */
export function optimum(sample: Sample, k: number, l: number): number {
  const followups = coverable(sample, l);
  const sets = subsets(featuresOf(followups), l)
    .map((row) => followups.flatMap((followup, at) => (covers(row, followup) ? [at] : [])))
    .sort((a, b) => b.length - a.length);
  const coverCounts = followups.map(() => 0);
  let most = 0;
  const extend = (from: number, rowsLeft: number, total: number) => {
    most = Math.max(most, total);
    for (let at = from; at < sets.length && total + rowsLeft * sets[at].length > most; at++) {
      extend(at + 1, rowsLeft - 1, total + sets[at].filter((one) => coverCounts[one]++ === 0).length);
      for (const one of sets[at]) coverCounts[one]--;
    }
  };
  extend(0, k, 0);
  return most;
}
