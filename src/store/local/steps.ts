import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Steps are a generator that yields the milliseconds to wait. The same code can thus run asynchronously, or
 * synchronously in an exit hook, where nothing can be awaited.
 */
export type Steps<Result = void> = Generator<number, Result, void>;

export async function runSteps<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await sleep(step.value);
  }
}

export function runStepsBlocking(steps: Steps): void {
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  for (const milliseconds of steps) Atomics.wait(neverNotified, 0, 0, milliseconds);
}
