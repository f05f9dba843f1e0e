import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ProxiError } from '../../model/errors';

export const readIfThere = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

export const removeFolder = (path: string) => rmSync(path, { recursive: true, force: true, maxRetries: 5 });

/** Writes a file atomically, so that only its owner can read it. */
export function writePrivately(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.draft`;
  try {
    writeFileSync(draft, text, { mode: 0o600, flush: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Turns an error of the file system into a message for users, and returns any other error unchanged. */
export function asFolderError(error: unknown, folder: string, remedy: string): unknown {
  const { syscall, code } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new ProxiError('SETUP', `Proxi cannot write to ${folder} (${code}): ${remedy}.`, { cause: error });
}
