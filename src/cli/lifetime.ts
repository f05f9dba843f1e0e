import { constants } from 'node:os';
import { Cleanups } from '../runtime/cleanups';

const cleanups = new Cleanups();

/** Registers a cleanup to run before the process ends. Cleanups run in reverse order of registration. */
export const beforeEnd = cleanups.add;
export const runCleanups = cleanups.run;
export const isEnding = (): boolean => cleanups.haveBegun;

let deferredWork: (() => Promise<unknown>) | undefined;

/** Defers work until the command has printed its answer or its error. */
export function afterAnswer(work: () => Promise<unknown>): void {
  deferredWork = work;
}

export const runDeferredWork = (): Promise<unknown> | undefined =>
  isEnding() ? undefined : deferredWork?.();

let stopIsSuccess = false;

/** Makes a stop signal exit with 0, because a signal is the normal way to end a server or a watcher. */
export function expectToBeStopped(): void {
  stopIsSuccess = true;
}

export function endOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // Under npm, one Ctrl-C arrives twice, from the terminal and from npm, so a second signal must not
    // interrupt the cleanups.
    process.on(
      signal,
      () =>
        void runCleanups().finally(() => process.exit(stopIsSuccess ? 0 : 128 + constants.signals[signal])),
    );
  }
}
