import { createWriteStream } from 'node:fs';
import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type yauzl from 'yauzl';
import { checkUnpackedSize } from '../limits';
import { hasTableExtension, isHiddenFile, looksLikePart } from '../parts/file-names';
import { FileFault, quoteAll } from '../problems';
import type { ScratchFolder } from '../scratch-folder';
import { checkedBytes, filesInZip, withZip, WORKBOOK_PART } from './zip';

function onlyTable(entries: yauzl.Entry[]): yauzl.Entry {
  const where = (list: yauzl.Entry[], test: (name: string) => boolean) =>
    list.filter(({ fileName }) => test(posix.basename(fileName)));
  const files = where(entries, (name) => !isHiddenFile(name));
  const tables =
    files.length === 1 ? files : where(files, (name) => looksLikePart(name) && hasTableExtension(name));
  if (tables.length === 1) return tables[0];
  const names = quoteAll(files.map(({ fileName }) => fileName)) || 'no file';
  throw new FileFault(`The zip file holds ${names}, and not one table. Unpack it first.`);
}

/**
 * Unpacks the only table in a zip file, and returns its name in the zip and its new path. Returns null for a
 * workbook.
 */
export function unzipTable(
  zipPath: string,
  scratch: ScratchFolder,
): Promise<{ name: string; path: string } | null> {
  return withZip(zipPath, async (zip) => {
    const entries = await filesInZip(zip);
    if (entries.some(({ fileName }) => WORKBOOK_PART.test(fileName))) return null;
    const entry = onlyTable(entries);
    // The size that the zip declares can be trusted, because the yauzl library fails if an entry unpacks to more.
    checkUnpackedSize(entry.uncompressedSize, entry.compressedSize);
    const path = scratch.newPath();
    await pipeline(checkedBytes(zip, entry), createWriteStream(path));
    return { name: entry.fileName, path };
  });
}
