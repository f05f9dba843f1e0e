import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { TABLE_NAMES } from '../input/find-files';
import { badInput } from '../model/errors';

/** Resolves the symbolic links in a path whose last parts may not exist yet. */
function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

/**
 * Refuses to publish into the source folder, or its `log/` and the like, where the next import would read the files.
 */
export function checkOutsideSource(target: string, source: string | null | undefined): void {
  if (!source) return;
  const [entry] = relative(realPathOf(resolve(source)), realPathOf(resolve(target))).split(sep);
  if (entry === '' || TABLE_NAMES.some((table) => table === entry.toLowerCase())) {
    throw badInput(
      `The data is read from ${source}, where the tables would be taken for input. Publish to another folder.`,
    );
  }
}
