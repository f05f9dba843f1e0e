import { type DrawInteger, drawFeature } from '../random';
import type { Cover, CoverRow } from './cover';

const FRUITLESS_SHAKES_PER_ROW = 20;
const MOST_ROWS_DROPPED = 3;

/**
 * Improves a table by swapping each row for its best replacement until no single swap helps. A better table may still
 * be several swaps away, so it then shakes the table up at random and swaps again. This is iterated local search
 * (Lourenço, Martin and Stützle, 2003). It stops when the budget is spent, or when `patience` steps or many shakes
 * have found nothing better.
 */
export function localSearch(
  cover: Cover,
  start: number[][],
  k: number,
  patience: number,
  draw: DrawInteger,
): number[][] {
  const { budget } = cover;
  for (const features of start) cover.add(cover.rowOf(features));
  swapUntilStuck(cover);

  let best = [...cover.rows];
  let leastOpen = cover.openWeight;
  let shakes = 0;
  let giveUpAt = budget.left - patience;
  while (leastOpen > 0 && shakes++ < FRUITLESS_SHAKES_PER_ROW * k && budget.left > Math.max(0, giveUpAt)) {
    (shakes % 2 === 1 ? banFeature : forceFeature)(cover, k, draw);
    swapUntilStuck(cover);
    if (cover.openWeight < leastOpen) [shakes, giveUpAt] = [0, budget.left - patience];
    // A table that covers just as much is accepted too, so that the search can move on where no
    // single change improves it.
    if (cover.openWeight <= leastOpen) [best, leastOpen] = [[...cover.rows], cover.openWeight];
    else restore(cover, best);
  }
  return best.map((row) => row.features);
}

/**
 * Swaps rows for better ones until no swap helps. The oldest row goes first, so that a row just added at random is not
 * swapped straight out again.
 */
function swapUntilStuck(cover: Cover): void {
  for (let settled = 0; settled < cover.rows.length && !cover.budget.isSpent; settled++) {
    const row = cover.rows[0];
    const loss = cover.remove(row);
    const rival = cover.bestAddition(loss) ?? row;
    const isBetter = rival !== row && cover.gainOf(rival) > loss;
    cover.add(isBetter ? rival : row);
    if (isBetter) settled = 0;
  }
}

/** Replaces all rows that have a random feature by rows without it, so a split by city can become one by gender. */
function banFeature(cover: Cover, k: number, draw: DrawInteger): void {
  const { features } = cover.rows[draw(cover.rows.length)];
  const banned = features[draw(features.length)];
  for (const row of cover.rows.filter((row) => row.features.includes(banned))) cover.remove(row);
  fill(cover, k, () => cover.bestAddition(0, banned));
}

/** Drops a few random rows, adds the best row for the followups that have a random feature, and refills the table. */
function forceFeature(cover: Cover, k: number, draw: DrawInteger): void {
  const dropped: CoverRow[] = [];
  for (let count = Math.min(cover.rows.length, 1 + draw(MOST_ROWS_DROPPED)); count > 0; count--) {
    const row = cover.rows[draw(cover.rows.length)];
    cover.remove(row);
    dropped.push(row);
  }
  const forced = cover.bestAdditionWithin(drawFeature(cover.openSupport(), draw));
  if (forced) cover.add(forced);
  fill(cover, k, () => cover.bestAddition(Math.max(...dropped.map((row) => cover.gainOf(row)))));
}

function fill(cover: Cover, k: number, next: () => CoverRow | undefined): void {
  while (cover.rows.length < k && !cover.budget.isSpent) {
    const row = next();
    if (!row) return;
    cover.add(row);
  }
}

function restore(cover: Cover, rows: CoverRow[]): void {
  for (const row of cover.rows.filter((row) => !rows.includes(row))) cover.remove(row);
  for (const row of rows) if (!cover.rows.includes(row)) cover.add(row);
}
