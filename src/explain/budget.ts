/** In steps, each about one read of one feature of one point. */
export const DEFAULT_BUDGET = 2_000_000_000;

/** Work that is left. Counting work instead of time gives the same answer on every machine. */
export class Budget {
  constructor(public left: number) {}

  spend(steps: number): void {
    this.left -= steps;
  }

  get isSpent(): boolean {
    return this.left < 0;
  }
}
