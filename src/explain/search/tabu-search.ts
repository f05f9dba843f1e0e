import type { DrawInteger } from '../random';
import type { RowPool } from './row-pool';
import { EMPTY, SwapTable } from './swap-table';

/** A row that leaves the table may not come back for between this many moves and twice as many. */
const BARRED_MOVES = 5;
/** A row that enters the table is protected from swaps for up to this many moves. */
const HELD_MOVES = 2;
const IDLE_MOVES_BEFORE_SHAKE = 12;
/** Each move is charged this many steps, on top of one for each row that it reads. */
const MOVE_STEPS = 100;

/**
 * A better table may differ in several rows, with only worse tables on the way there. Tabu search (Glover, 1989) gets
 * there by always making the best swap of one row for another, even at a loss, but never one that undoes a recent
 * swap.
 */
export class TabuSearch {
  private readonly table: SwapTable;
  private move = 0;
  private readonly barredUntil: Int32Array;
  private readonly heldUntil: Int32Array;

  constructor(
    private readonly pool: RowPool,
    private readonly k: number,
    private readonly draw: DrawInteger,
  ) {
    this.table = new SwapTable(pool, k);
    this.barredUntil = new Int32Array(pool.rows.length);
    this.heldUntil = new Int32Array(k);
  }

  /**
   * Starts from the pool's first `startCount` rows, and returns the best table that it meets. It stops when the
   * budget is spent, when everything is covered, or when `shakes` consecutive random changes have led to nothing
   * better.
   */
  run(startCount: number, shakes: number): number[][] {
    const { pool, table } = this;
    for (let slot = 0; slot < startCount; slot++) table.put(slot, slot);
    let [best, most] = [[...table.slots], table.covered];
    for (let fruitless = 0; fruitless < shakes && most < pool.weight && !pool.budget.isSpent; fruitless++) {
      let peak = 0;
      for (let idle = 0; idle < IDLE_MOVES_BEFORE_SHAKE && !pool.budget.isSpent; idle++) {
        this.makeBestSwap();
        if (table.covered > peak) [peak, idle] = [table.covered, 0];
        if (table.covered > most) [best, most, fruitless] = [[...table.slots], table.covered, 0];
      }
      if (fruitless % 2 === 0) this.banFeature();
      else this.forceRow();
    }
    return best.filter((row) => row !== EMPTY).map((row) => pool.rows[row]);
  }

  private makeBestSwap(): void {
    const { table, barredUntil, heldUntil, draw } = this;
    const { open, slots } = table;
    const { isRedundant, budget } = this.pool;
    const move = ++this.move;
    const emptySlot = slots.indexOf(EMPTY);
    let [bestGain, bestSlot, bestRow] = [-Infinity, EMPTY, EMPTY];
    for (let slot = 0; slot < slots.length; slot++) {
      if (emptySlot >= 0 ? slot !== emptySlot : heldUntil[slot] >= move) continue;
      const sole = table.sole[slot];
      const loss = table.lossOf(slot);
      let toBeat = Math.max(0, bestGain + loss);
      for (let row = 0; row < open.length; row++) {
        const adds = open[row] + sole[row];
        if (adds <= toBeat || barredUntil[row] >= move || isRedundant[row] || row === slots[slot]) continue;
        toBeat = adds;
        bestGain = adds - loss;
        bestSlot = slot;
        bestRow = row;
      }
      budget.spend(open.length);
    }
    budget.spend(MOVE_STEPS);
    if (bestRow === EMPTY) return;
    if (emptySlot < 0) barredUntil[slots[bestSlot]] = move + BARRED_MOVES + draw(BARRED_MOVES + 1);
    heldUntil[bestSlot] = move + draw(HELD_MOVES + 1);
    table.put(bestSlot, bestRow);
  }

  /** Picks a random feature of the table, removes the rows that have it, and bars it until the table is full again. */
  private banFeature(): void {
    const { pool, table, draw } = this;
    const features = table.slots.flatMap((row) => (row === EMPTY ? [] : pool.rows[row]));
    if (features.length === 0) return;
    const banned = features[draw(features.length)];
    pool.rows.forEach((row, at) => {
      if (row.includes(banned)) this.barredUntil[at] = this.move + this.k;
    });
    pool.budget.spend(pool.rows.length * pool.rows[0].length);
    table.slots.forEach((row, slot) => {
      if (row !== EMPTY && pool.rows[row].includes(banned)) table.put(slot, EMPTY);
    });
  }

  /** Puts a random row into the table, favouring large ones, and protects it while the other rows adapt. */
  private forceRow(): void {
    const { pool, table, draw } = this;
    const [slot, row] = [draw(this.k), draw(1 + draw(pool.rows.length))];
    if (table.slots.includes(row)) return;
    table.put(slot, row);
    this.heldUntil[slot] = this.move + this.k;
  }
}
