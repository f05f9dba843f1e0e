export type Cleanup = () => unknown;

/** Holds the steps to run when a command ends or the library is closed. The step added last runs first. */
export class Cleanups {
  private readonly stack: Cleanup[] = [];
  private running?: Promise<void>;

  readonly add = (cleanup: Cleanup): void => void this.stack.push(cleanup);

  /** Runs each step once, however often it is called. A step that fails does not stop the remaining steps. */
  readonly run = (): Promise<void> => (this.running ??= this.runRest());

  get haveBegun(): boolean {
    return this.running !== undefined;
  }

  private async runRest(): Promise<void> {
    const cleanup = this.stack.pop();
    if (!cleanup) return;
    try {
      await cleanup();
    } finally {
      await this.runRest();
    }
  }
}
