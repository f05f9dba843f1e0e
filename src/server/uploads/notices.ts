import { sep } from 'node:path';
import { splitAdvice } from '../../input/advice';
import { SKIP_ADVICE } from '../../input/bad-rows';
import { confinedSettings } from '../../input/preview/confined-settings';
import { unlessBadFile } from '../../input/preview/candidates';
import type { Choices } from './choices';
import type { UploadPaths } from './folder';

/**
 * A notice is a warning or a problem. It mixes text with choices that would resolve it, which the page shows
 * as buttons.
 */
export type Notice = (string | Choices)[];

export function withoutPaths(message: string, { root, files, badRows }: UploadPaths): string {
  return message
    .replaceAll(`; see ${badRows}`, '')
    .replaceAll(`${files}: `, '')
    .replaceAll(files + sep, '')
    .replaceAll(root, 'the upload')
    .replace(/[^\s'"(]*[\\/]node_modules[\\/]/g, '');
}

function toChoice(lines: object): string | Choices {
  if (JSON.stringify(lines).includes('"ITS NAME"')) return 'choose it from the list of columns';
  try {
    return { settings: confinedSettings(lines, '') };
  } catch (error) {
    // Advice to use a setting that uploads forbid, such as an SQL query, is replaced by advice to change the file.
    return unlessBadFile('change the file and add it again')(error);
  }
}

/** Turns each line of an importer's message, which is written for a terminal, into a notice for the page. */
export function noticesOf(message: string, paths: UploadPaths): Notice[] {
  return withoutPaths(message, paths)
    .split('\n')
    .map((line) =>
      line === SKIP_ADVICE
        ? ['To go on without the bad rows, ', { skipBadRows: true }, '.']
        : splitAdvice(line).map((part) => (typeof part === 'string' ? part : toChoice(part))),
    );
}
