import type { Cube } from '../../src/explain/cube';
import type { FeatureLists } from '../../src/features/feature-index';

/** An entry holds a feature's count as it was when `step` features had been picked in all. */
interface Entry {
  feature: number;
  count: number;
  step: number;
}

const COVERED = 255;

/**
 * Implements GREEDY as in "Validating Network Value of Influencers by means of Explanations" (Bevilacqua, Clare,
 * Goyal and Lakshmanan). It keeps a list of followups for each feature, and a max-heap in which only the top is ever
 * recounted.
 */
export function paperGreedy(cube: Cube, k: number, l: number): number[][] {
  const lists = followupsByFeature(cube, l);
  // Each followup's mark counts the features that it shares with the current explanation, or is COVERED.
  const marks = new Uint8Array(cube.action.length);
  const heap = lists
    .map((list, feature) => ({ feature, count: list.length, step: 0 }))
    .sort((a, b) => b.count - a.count || a.feature - b.feature);

  const refreshTop = (entries: Entry[], step: number) => {
    while (entries[0].step < step) {
      const { feature } = entries[0];
      sink(entries, { feature, count: countMarked(lists[feature], marks, step % l), step });
    }
    return entries[0];
  };

  const rows: number[][] = [];
  while (rows.length < k && heap.length > 0 && refreshTop(heap, rows.length * l).count > 0) {
    const candidates = [...heap];
    const row: number[] = [];
    while (row.length < l) {
      const { feature } = refreshTop(candidates, rows.length * l + row.length);
      remark(lists[feature], marks, row.length, row.length + 1 < l ? row.length + 1 : COVERED);
      row.push(feature);
      const last = candidates.pop();
      if (last && candidates.length > 0) sink(candidates, last);
    }
    for (const followup of lists[row[0]]) if (marks[followup] !== COVERED) marks[followup] = 0;
    rows.push(row.sort((a, b) => a - b));
  }
  return rows;
}

function followupsByFeature(cube: Cube, l: number): number[][] {
  const lists = Array.from({ length: cube.featureCount }, (): number[] => []);
  const length = ({ start }: FeatureLists, row: number) => start[row + 1] - start[row];
  const enter = ({ start, items }: FeatureLists, row: number, followup: number) => {
    for (let at = start[row]; at < start[row + 1]; at++) lists[items[at]].push(followup);
  };
  const { action, follower, actionFeatures, followerFeatures } = cube;
  for (let followup = 0; followup < action.length; followup++) {
    if (length(actionFeatures, action[followup]) + length(followerFeatures, follower[followup]) < l) continue;
    enter(actionFeatures, action[followup], followup);
    enter(followerFeatures, follower[followup], followup);
  }
  return lists;
}

function countMarked(list: number[], marks: Uint8Array, mark: number): number {
  let count = 0;
  for (let at = 0; at < list.length; at++) if (marks[list[at]] === mark) count++;
  return count;
}

function remark(list: number[], marks: Uint8Array, from: number, to: number): void {
  for (let at = 0; at < list.length; at++) if (marks[list[at]] === from) marks[list[at]] = to;
}

/** Puts an entry in place of the heap's top. */
function sink(heap: Entry[], entry: Entry): void {
  let place = 0;
  for (let child = 1; child < heap.length; child = 2 * place + 1) {
    if (child + 1 < heap.length && outranks(heap[child + 1], heap[child])) child++;
    if (!outranks(heap[child], entry)) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = entry;
}

function outranks(one: Entry, other: Entry): boolean {
  return one.count > other.count || (one.count === other.count && one.feature < other.feature);
}
