import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { checkUnpackedSize } from '../limits';
import { FileFault } from '../problems';
import type { OnBytes } from './source';

// Small chunks keep few rows alive at a time, and larger reads wait less often for the disk.
const CHUNK_BYTES = 64 * 1024;
const READ_BYTES = 8 * CHUNK_BYTES;

const SIGNATURES = { gzip: '1f8b', zip: '504b0304', office: 'd0cf11e0', parquet: '5041523115' };

export function containerStartingWith(start: Buffer): keyof typeof SIGNATURES | undefined {
  const hex = start.toString('hex', 0, 5);
  return (['gzip', 'zip', 'office', 'parquet'] as const).find((name) => hex.startsWith(SIGNATURES[name]));
}

/** Identifies a file by its first bytes. Its name may mislead, since browsers unpack a download and keep the `.gz`. */
export async function containerOf(path: string): Promise<keyof typeof SIGNATURES | undefined> {
  const handle = await open(path);
  try {
    return containerStartingWith((await handle.read(Buffer.alloc(5), 0, 5, 0)).buffer);
  } finally {
    await handle.close();
  }
}

/** Yields a file's bytes in chunks, and unpacks them if the file is gzipped. */
export async function* readBytes(path: string, onBytes?: OnBytes): AsyncGenerator<Buffer> {
  const gzipped = (await containerOf(path)) === 'gzip';
  const file = createReadStream(path, { highWaterMark: gzipped ? CHUNK_BYTES : READ_BYTES });
  // The callback can be empty, because the pipeline's errors are also thrown by the loop below.
  const chunks = gzipped ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : file;
  let unpacked = 0;
  try {
    for await (const bytes of chunks as AsyncIterable<Buffer>) {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        const chunk = bytes.subarray(at, at + CHUNK_BYTES);
        checkUnpackedSize((unpacked += chunk.length), file.bytesRead);
        onBytes?.(gzipped ? file.bytesRead : unpacked);
        yield chunk;
      }
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new FileFault('The gzip file is damaged or cut short.');
  }
}
