/** A budget counts the steps that a search has left. Unlike a time limit, it gives the same answer on every machine. */
export class WorkBudget {
  constructor(public left: number) {}

  spend(steps: number): void {
    this.left -= steps;
  }

  get isSpent(): boolean {
    return this.left < 0;
  }
}
