import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { endProgress } from './progress-display';

let isOutputLost = false;

function reportLostOutput(error: NodeJS.ErrnoException): void {
  // A reader may stop early on purpose, as `head` does.
  if (error.code === 'EPIPE' || isOutputLost) return;
  isOutputLost = true;
  notify(`error: The output could not be written in full: ${error.message}`);
}

/** Makes the process exit with 1 after a failed write to standard output. Work under way still finishes. */
export function failOnLostOutput(): void {
  process.stdout.on('error', reportLostOutput);
  // A failure of standard error has nowhere to be reported, and loses no result.
  process.stderr.on('error', () => undefined);
  process.on('exit', (code) => {
    if (isOutputLost && code === 0) process.exitCode = 1;
  });
}

export function writeOut(text: string): void {
  if (isOutputLost) return;
  // The streams for a pipe and a terminal are sockets, and report their own failures.
  if (process.stdout instanceof Socket) return void process.stdout.write(text);
  // Node's stream for a file takes a partial write for a whole one, which would hide a disk that fills up.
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
