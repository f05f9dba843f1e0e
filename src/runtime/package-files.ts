import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Returns the path of a file that ships with Proxi, whether this code runs from src or from dist. */
export const packageFile = (...parts: string[]): string =>
  join(dirname(require.resolve('proxi-server/package.json')), ...parts);

export const { version: VERSION } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
  version: string;
};
