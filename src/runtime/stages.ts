import type { Progress } from '../model/progress';

const STEPS = 1000;
const LOOK_EVERY_MS = 250;

/**
 * Runs `work`, and shows the fraction that it reports through `onShare` as the progress of the named stage. The stage
 * ends even if the work fails.
 */
export async function duringStage<Result>(
  progress: Progress | undefined,
  stage: string,
  work: (onShare: (share: number) => void) => Promise<Result>,
): Promise<Result> {
  let isOver = false;
  const onShare = (share: number) => {
    if (!isOver) progress?.(stage, Math.min(STEPS - 1, Math.floor(share * STEPS)), STEPS);
  };
  onShare(0);
  try {
    return await work(onShare);
  } finally {
    isOver = true;
    progress?.(stage, STEPS, STEPS);
  }
}

/** A gauge estimates the share of some work that is done after so many milliseconds. */
export type Gauge = (elapsedMs: number) => number;

/** Reports a stage's progress by polling a gauge, for work that cannot report its own. */
export function watchStage<Result>(
  progress: Progress | undefined,
  stage: string,
  gauge: Gauge,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!progress) return work();
  return duringStage(progress, stage, (onShare) => {
    const start = performance.now();
    const timer = setInterval(() => onShare(gauge(performance.now() - start)), LOOK_EVERY_MS).unref();
    return work().finally(() => clearInterval(timer));
  });
}

/**
 * Estimates progress from elapsed time alone. The estimate reaches 90% after `usualMs`, and then creeps towards 100%.
 */
export const byUsualTime =
  (usualMs: number): Gauge =>
  (elapsedMs) =>
    elapsedMs < usualMs ? (0.9 * elapsedMs) / usualMs : 1 - (0.1 * usualMs) / elapsedMs;
