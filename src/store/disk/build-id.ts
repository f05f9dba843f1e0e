import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { endianness } from 'node:os';
import { packageFile } from '../../runtime/package-files';

// The code in these folders decides how a dataset is laid out in memory.
const FOLDERS = ['model', 'cascades', 'features', 'statistics', 'store', 'analysis'];

let known: string | undefined;

/**
 * Hashes the code, so that builds with different layouts never share a disk copy and nobody has to raise a format
 * number.
 */
export function buildId(): string {
  if (known) return known;
  const hash = createHash('sha256').update(`${endianness()} ${process.versions.node.split('.')[0]}`);
  for (const folder of FOLDERS) {
    const names = readdirSync(packageFile('dist', folder), { recursive: true, encoding: 'utf8' });
    for (const name of names.filter((name) => name.endsWith('.js')).sort())
      hash.update(readFileSync(packageFile('dist', folder, name)));
  }
  return (known = hash.digest('hex'));
}
