/** A node is one cell of the drawn table. On a leaf, `row` is the row's place in the order picked. */
export interface LayoutNode {
  feature: number;
  depth: number;
  rowSpan: number;
  row: number | null;
}

/** The best layout of n rows takes 3^n steps to find, so more rows than this are first grouped greedily. */
const EXACT_ROWS = 10;

/** `features` holds only those features of the row that no parent cell shows yet. */
interface Row {
  index: number;
  features: number[];
}

/**
 * Rows that share a feature can share the cell that shows it, which turns the table into a tree. This finds a tree
 * with few cells, the fewest for a small table, and lists the cells depth first.
 */
export function layOutTree(rows: number[][]): LayoutNode[] {
  return cellsOf(
    rows.map((features, index) => ({ index, features })),
    0,
  );
}

function cellsOf(rows: Row[], depth: number): LayoutNode[] {
  return siblings(rows)
    .sort((a, b) => a[0].index - b[0].index)
    .flatMap((group) => {
      const shared = group.length === 1 ? group[0].features : sharedFeatures(group);
      const cells = shared.map((feature, at) => ({
        feature,
        depth: depth + at,
        rowSpan: group.length,
        row: group.length === 1 && at === shared.length - 1 ? group[0].index : null,
      }));
      if (group.length === 1) return cells;
      const rest = group.map(({ index, features }) => ({
        index,
        features: features.filter((feature) => !shared.includes(feature)),
      }));
      return [...cells, ...cellsOf(rest, depth + shared.length)];
    });
}

/** Splits rows into groups, each of which can share its first cell. */
function siblings(rows: Row[]): Row[][] {
  if (rows.length === 0) return [];
  if (rows.length === 1 || sharedFeatures(rows).length > 0) return [rows];
  if (rows.length <= EXACT_ROWS) return bestSplit(rows).flatMap(siblings);
  const group = largestGroup(rows);
  return [group, ...siblings(rows.filter((row) => !group.includes(row)))];
}

/** Returns the features that all the rows have, but leaves each row one, so that even identical rows keep a leaf. */
function sharedFeatures(rows: Row[]): number[] {
  const shortest = Math.min(...rows.map((row) => row.features.length));
  return rows[0].features
    .filter((feature) => rows.every((row) => row.features.includes(feature)))
    .slice(0, shortest - 1);
}

/** Returns the rows that have the commonest feature, or the first row alone if no two can share a cell. */
function largestGroup(rows: Row[]): Row[] {
  const groups = new Map<number, Row[]>();
  for (const row of rows.filter(({ features }) => features.length > 1)) {
    for (const feature of row.features) groups.set(feature, [...(groups.get(feature) ?? []), row]);
  }
  return [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most), [rows[0]]);
}

/**
 * Splits rows in two so that their tree has the fewest cells. The tree for a set of rows costs as much as the trees
 * for its two parts, less the features that the whole set shares, which are written once instead of twice. Dynamic
 * programming tries every split of every subset, held as a bitmask.
 */
function bestSplit(rows: Row[]): Row[][] {
  // A layout costs 1 for each pair of rows out of order. A cell costs more than all such pairs,
  // so order only breaks ties.
  const cellCost = rows.length ** 2;
  const all = (1 << rows.length) - 1;
  const costs = new Int32Array(all + 1);
  const sharedCounts = countShared(rows);
  let bestTail = 0;
  for (let set = 1; set <= all; set++) {
    const afterFirst = set & (set - 1);
    if (afterFirst === 0) {
      costs[set] = cellCost * rows[31 - Math.clz32(set)].features.length;
      continue;
    }
    let least = Infinity;
    for (let tail = afterFirst; tail > 0; tail = (tail - 1) & afterFirst) {
      const parts = costs[set ^ tail] + costs[tail];
      if (parts >= least) continue;
      const cost = parts + pairsOutOfOrder(set ^ tail, tail);
      if (cost >= least) continue;
      least = cost;
      bestTail = tail;
    }
    costs[set] = least - cellCost * sharedCounts[set];
  }
  return [all ^ bestTail, bestTail].map((set) => rows.filter((_, at) => set & (1 << at)));
}

/** Counts the shared features of every subset of rows, indexed by the subset's bitmask. */
function countShared(rows: Row[]): Int32Array {
  const holders = new Map<number, number>();
  rows.forEach(({ features }, at) => {
    for (const feature of features) holders.set(feature, (holders.get(feature) ?? 0) | (1 << at));
  });
  const counts = new Int32Array(1 << rows.length);
  for (const all of holders.values()) for (let set = all; set > 0; set = (set - 1) & all) counts[set]++;
  rows.forEach(({ features }, at) => {
    for (let set = 1 << at; set < counts.length; set = (set + 1) | (1 << at)) {
      counts[set] = Math.min(counts[set], features.length - 1);
    }
  });
  return counts;
}

function pairsOutOfOrder(head: number, tail: number): number {
  let pairs = 0;
  for (let bit = 1, earlierInTail = 0; bit <= head; bit <<= 1) {
    if (tail & bit) earlierInTail++;
    else if (head & bit) pairs += earlierInTail;
  }
  return pairs;
}
