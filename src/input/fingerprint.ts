import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { sum } from '../model/numbers';
import type { Progress } from '../model/progress';
import { duringStage } from '../runtime/stages';
import { findFiles } from './find-files';
import { isStray } from './parts/stray-tables';
import { badFile, toProblem } from './problems';

/** Lists the files that an import of the folder would read, with their total size. */
export async function filesInUse(folder: string) {
  const { settings, settingsFile, tableFiles } = await findFiles(folder);
  for (const [table, origin] of tableFiles)
    if (await isStray(table, origin, settings)) tableFiles.delete(table);
  // When a table has several files, their names are hashed too, because a name can change the data: `year=2024/a.csv`
  // adds a column, and a query picks its files by name.
  const files = [...tableFiles].flatMap(([table, origin]) =>
    origin.files.map((file) => ({
      ...file,
      role: file.name === origin.name ? table : `${table} ${file.name}`,
    })),
  );
  if (settingsFile) files.push({ ...settingsFile, role: 'settings' });
  // One file may serve as two tables, but its size counts once.
  const sizes = new Map(files.map(({ path, bytes }) => [path, bytes]));
  const readsDatabase = [...tableFiles.values()].some((origin) => 'from' in origin);
  return { files, bytes: sum([...sizes.values()]), readsDatabase };
}

interface FolderFingerprint {
  hash: string;
  bytes: number;
  /** This is true if a table comes from a database, whose rows may have changed although the hash has not. */
  readsDatabase: boolean;
}

/** Hashes the content of the files that an import would read, to tell whether a folder has changed. */
export async function fingerprint(folder: string, progress?: Progress): Promise<FolderFingerprint> {
  const { files, ...facts } = await filesInUse(folder);
  const hash = createHash('sha256');
  const total = sum(files.map(({ bytes }) => bytes));
  let hashed = 0;
  await duringStage(progress, 'Checking the files', async (onShare) => {
    for (const { role, name, path, bytes } of files) {
      hash.update(`${role} ${bytes}\n`);
      try {
        for await (const chunk of createReadStream(path, {
          highWaterMark: 2 ** 20,
        }) as AsyncIterable<Buffer>) {
          hash.update(chunk);
          onShare((hashed += chunk.length) / Math.max(1, total));
        }
      } catch (error) {
        throw badFile([toProblem(name, error)]);
      }
    }
  });
  return { hash: hash.digest('hex'), ...facts };
}
