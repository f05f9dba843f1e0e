import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { endProgress } from './progress-display';

let isOutputLost = false;

function reportLostOutput(error: NodeJS.ErrnoException): void {
  // EPIPE is not reported, because the next program in a pipe may stop reading on purpose, as `head` does.
  if (error.code === 'EPIPE' || isOutputLost) return;
  isOutputLost = true;
  notify(`error: The output could not be written in full: ${error.message}`);
}

/** Makes the process exit with 1 after a failed write to standard output. Work under way still finishes. */
export function failOnLostOutput(): void {
  process.stdout.on('error', reportLostOutput);
  // A failed write to standard error is ignored, because no stream is left to report it on and no result is lost.
  process.stderr.on('error', () => undefined);
  process.on('exit', (code) => {
    if (isOutputLost && code === 0) process.exitCode = 1;
  });
}

export function writeOut(text: string): void {
  if (isOutputLost) return;
  // If standard output is a pipe or a terminal, Node makes it a Socket, which reports a failed write as an 'error'
  // event.
  if (process.stdout instanceof Socket) return void process.stdout.write(text);
  // Standard output is a file here. `process.stdout.write` ignores a partial write to a file, as on a full disk, so
  // `writeFileSync` is used, which throws.
  try {
    writeFileSync(1, text);
  } catch (error) {
    reportLostOutput(error as Error);
  }
}

/** Prints a command's result to standard output, where it may be piped on. */
export function print(...lines: string[]): void {
  endProgress();
  for (const line of lines) writeOut(`${line}\n`);
}

/** Prints a warning, an error or a note to standard error, where it does not mix with the result. */
export function notify(...lines: string[]): void {
  endProgress();
  for (const line of lines) process.stderr.write(`${line}\n`);
}
