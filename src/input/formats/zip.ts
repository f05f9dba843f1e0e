import yauzl from 'yauzl';
import { ProxiError } from '../../model/errors';
import { FileFault } from '../problems';

/** A zip file with one of these entries is a workbook. */
export const WORKBOOK_PART = /^(\[content_types\]\.xml|_rels\/\.rels|xl\/.*|mimetype)$/i;

/** These compression methods are valid, by section 4.4.5 of the zip specification, but yauzl cannot unpack them. */
const OTHER_METHODS: Partial<Record<number, string>> = {
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};

/** This is the CRC-32 table of RFC 1952, section 8. yauzl verifies no checksums, and zlib.crc32 needs Node 20.15. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function updateCrc(crc: number, bytes: Buffer): number {
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return crc;
}

/** Names are left undecoded, because yauzl would refuse a whole zip over the entry "/" that Dropbox writes. */
export const openZip = (path: string): Promise<yauzl.ZipFile> =>
  yauzl.openPromise(path, { autoClose: false, decodeStrings: false });

/** Lists the entries that are not folders. Their names are unchecked, so they must not be used as paths. */
export async function filesInZip(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const files: yauzl.Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
    entry.fileName = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
    if (!entry.fileName.endsWith('/')) files.push(entry);
  }
  return files;
}

export function openEntry(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<AsyncIterable<Buffer>> {
  if (entry.isEncrypted()) throw new FileFault('The zip file has a password. Unpack it first.');
  const method = OTHER_METHODS[entry.compressionMethod];
  if (method === undefined) return zip.openReadStreamPromise(entry);
  const remedy = WORKBOOK_PART.test(entry.fileName) ? 'Open the workbook and save it.' : 'Unpack it first.';
  throw new FileFault(`The zip file is packed with ${method}, which Proxi cannot unpack. ${remedy}`);
}

export async function* checkedBytes(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  let crc = -1;
  for await (const chunk of await openEntry(zip, entry)) {
    crc = updateCrc(crc, chunk);
    yield chunk;
  }
  if (~crc >>> 0 !== entry.crc32) throw new Error('its checksum is wrong');
}

/**
 * Runs `work` on an open zip file. yauzl reports damage with plain errors, so any error that is not Proxi's own or
 * the file system's is reported as damage.
 */
export async function withZip<Result>(path: string, work: (zip: yauzl.ZipFile) => Promise<Result>) {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await openZip(path);
    return await work(zip);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (error instanceof FileFault || error instanceof ProxiError || syscall !== undefined) throw error;
    throw new FileFault(`The zip file is damaged (${message}).`);
  } finally {
    zip?.close();
  }
}
