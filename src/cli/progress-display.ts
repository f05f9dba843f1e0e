import { SingleBar } from 'cli-progress';
import type { Progress } from '../model/progress';

// A terminal shows a bar for each stage that lasts long enough to notice. Redirected output gets a line at
// intervals instead.
const BAR_AFTER_MS = 300;
const FIRST_LINE_AFTER_MS = 2000;
const LINE_EVERY_MS = 10_000;
// Stages can overlap, but there is only one progress bar. The stage that has the bar keeps it until the stage ends or
// reports no progress for this long.
const SILENCE_MS = 1000;

/** This maps each running stage to the time when its progress is next shown. */
const dueAt = new Map<string, number>();
let bar: { stage: string; view: SingleBar; updatedAt: number } | null = null;

export function endProgress(): void {
  bar?.view.stop();
  bar = null;
}

/** Shows a stage's name and progress on standard error. */
export const progress: Progress = (stage, done, total) => {
  if (done >= total) {
    dueAt.delete(stage);
    if (bar?.stage === stage) endProgress();
    return;
  }
  const { isTTY } = process.stderr;
  const now = performance.now();
  const due = dueAt.get(stage) ?? now + (isTTY ? BAR_AFTER_MS : FIRST_LINE_AFTER_MS);
  dueAt.set(stage, due);
  if (now < due) return;
  const percent = Math.floor((100 * done) / total);
  if (isTTY) return drawBar(stage, percent, now);
  dueAt.set(stage, now + LINE_EVERY_MS);
  process.stderr.write(`${stage}: ${percent}%\n`);
};

function drawBar(stage: string, percent: number, now: number): void {
  if (bar && bar.stage !== stage) {
    if (now - bar.updatedAt < SILENCE_MS) return;
    endProgress();
  }
  if (!bar) {
    const view = new SingleBar({
      format: `${stage.padEnd(24)} {bar} {percentage}%`,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      linewrap: true,
    });
    view.start(100, percent);
    bar = { stage, view, updatedAt: now };
  }
  bar.updatedAt = now;
  bar.view.update(percent);
}
