import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { ProxiError } from '../model/errors';

/** Fails before a long study if its results could not be written. It changes no existing file. */
export function checkWritable(folder: string, names: string[]): void {
  const attempt = (path: string, step: () => void) => {
    try {
      step();
    } catch (cause) {
      const { code, errno = 0, message } = cause as NodeJS.ErrnoException;
      const reason = code === 'EEXIST' ? 'it is a file' : (getSystemErrorMap().get(errno)?.[1] ?? message);
      throw new ProxiError('BAD_FILE', `Cannot write to ${path}: ${reason}. Choose another --out.`, {
        cause,
      });
    }
  };
  attempt(folder, () => {
    mkdirSync(folder, { recursive: true });
    rmdirSync(mkdtempSync(join(folder, '.proxi-')));
  });
  for (const path of names.map((name) => join(folder, name)).filter(existsSync)) {
    attempt(path, () => closeSync(openSync(path, 'r+')));
  }
}

/** The files are written synchronously, so that Ctrl-C cannot leave a mix of two studies. */
export function writeFiles(folder: string, files: (readonly [name: string, text: string])[]): void {
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}
