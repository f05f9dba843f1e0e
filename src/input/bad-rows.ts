import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { badFile, LISTED_PROBLEMS, type Problem, toProblem } from './problems';

const ROWS_PER_WRITE = 1000;

export const SKIP_ADVICE = 'To go on without bad rows, use --skip-bad-rows.';

/**
 * Collects the problems of all files, so that one error can list them together. If it is given a path, it writes bad
 * rows to that file and lets the import go on.
 */
export class BadRows {
  skipped = 0;
  private readonly problems: Problem[] = [];
  private skippable = true;
  private unwritten: unknown[][] = [];
  private started = false;

  constructor(private readonly path?: string) {}

  addRow(problem: Problem, text: string): void {
    if (this.path === undefined) {
      this.problems.push(problem);
      if (this.problems.length > LISTED_PROBLEMS) this.finish();
      return;
    }
    this.skipped++;
    this.unwritten.push([problem.file, problem.line, problem.column, problem.cause, text]);
    if (this.unwritten.length === ROWS_PER_WRITE) this.write(this.path);
  }

  addFault(problem: Problem): void {
    this.problems.push(problem);
    this.skippable = false;
  }

  /** Writes the remaining bad rows, and throws one error if any problems were collected. */
  finish(): void {
    if (this.path !== undefined && this.unwritten.length > 0) this.write(this.path);
    if (this.problems.length === 0) return;
    throw badFile(this.problems, this.skippable ? SKIP_ADVICE : undefined);
  }

  private write(path: string): void {
    try {
      if (!this.started) {
        mkdirSync(dirname(path), { recursive: true });
        // Bad rows may hold personal data, so only the owner may read the file. Node sets permissions only when it
        // creates a file, so the old file is deleted first.
        rmSync(path, { force: true });
        writeFileSync(path, 'file,line,column,cause,row\n', { mode: 0o600 });
        this.started = true;
      }
      appendFileSync(path, stringify(this.unwritten, { escape_formulas: true }));
      this.unwritten = [];
    } catch (error) {
      throw badFile([toProblem(path, error)]);
    }
  }
}
