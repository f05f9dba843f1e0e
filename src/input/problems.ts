import { ProxiError } from '../model/errors';

interface Place {
  /** If the table has several files, this names the file with the problem. */
  file?: string;
  line?: number;
  column?: string;
}

export interface Problem extends Place {
  file: string;
  cause: string;
}

/** This error makes the rest of a file unreadable or ambiguous, so skipping bad rows cannot get past it. */
export class FileFault extends Error {
  constructor(
    cause: string,
    readonly place: Place = {},
  ) {
    super(cause);
  }
}

/** This error says that a required column is missing, in which case the file may not hold that table at all. */
export class MissingColumn extends FileFault {}

/** This error affects only one row, which `--skip-bad-rows` can skip. */
export class BadRow extends Error {
  constructor(
    cause: string,
    readonly column?: string,
  ) {
    super(cause);
  }
}

export const LISTED_PROBLEMS = 20;

/** Makes text from a file safe to print, by shortening it, quoting it and escaping its control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function quoteAll(texts: string[]): string {
  const listed = texts.slice(0, 12).map(quote).join(', ');
  return texts.length > 12 ? `${listed} and ${texts.length - 12} more` : listed;
}

function describe({ file, line, column, cause }: Problem): string {
  const place = [file];
  if (line !== undefined) place.push(`line ${line}`);
  if (column !== undefined) place.push(`column ${quote(column)}`);
  return `${place.join(', ')}: ${cause}`;
}

export function badFile(problems: Problem[], advice?: string): ProxiError {
  const lines = problems.slice(0, LISTED_PROBLEMS).map(describe);
  if (problems.length > LISTED_PROBLEMS)
    lines.push(`These are the first ${LISTED_PROBLEMS}; there are more.`);
  if (advice) lines.push(advice);
  return new ProxiError('BAD_FILE', lines.join('\n'));
}

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'It does not exist.',
  EACCES: 'Permission is denied.',
  EISDIR: 'It is a folder, not a file.',
  ENOTDIR: 'It is not a folder.',
  EEXIST: 'It is not a folder.',
  ENOSPC: 'The disk is full.',
};

/** Turns a `FileFault` or an error of the file system into a problem with this file. Any other error is rethrown. */
export function toProblem(file: string, error: unknown): Problem {
  if (error instanceof FileFault) return { file, ...error.place, cause: error.message };
  const { syscall, code = '' } = error as NodeJS.ErrnoException;
  if (syscall === undefined) throw error;
  return { file, cause: SYSTEM_CAUSES[code] ?? `The system refused to ${syscall} it (${code}).` };
}
