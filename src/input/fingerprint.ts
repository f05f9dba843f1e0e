import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { findFiles } from './find-files';
import { badFile, toProblem } from './problems';

/** A hash of the content, and the total size, of the files that reading the folder would use. */
export async function fingerprint(folder: string): Promise<{ hash: string; bytes: number }> {
  const { settingsFile, tableFiles } = await findFiles(folder);
  const files = [...tableFiles, ...(settingsFile ? [['settings', settingsFile] as const] : [])];
  const hash = createHash('sha256');
  for (const [role, { name, path, bytes }] of files) {
    hash.update(`${role} ${bytes}\n`);
    try {
      for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 }))
        hash.update(chunk as Buffer);
    } catch (error) {
      throw badFile([toProblem(name, error)]);
    }
  }
  // One file may serve as two tables.
  const sizes = new Map(files.map(([, { path, bytes }]) => [path, bytes]));
  return { hash: hash.digest('hex'), bytes: [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0) };
}
