import { isUtf8 } from 'node:buffer';
import { createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import yauzl from 'yauzl';
import { containerOf, readBytes } from '../../input/formats/bytes';
import { checkedBytes, filesInZip, withZip, WORKBOOK_PART } from '../../input/formats/zip';
import { isHiddenFile } from '../../input/parts/file-names';
import { inPart } from '../../input/parts/joined-parts';
import { FileFault, quote } from '../../input/problems';
import { remove } from './folder';
import { type ByteMeter, tooManyFiles } from './limits';
import { safeName, withoutTopFolders } from './names';

/**
 * Zip files are measured two levels deep, because the importer reads a workbook, which is a zip, inside a zip
 * file.
 */
const ZIP_DEPTH = 2;
/**
 * A zip file may have more entries than the limit on files, because folders and macOS's hidden files are
 * entries too.
 */
const ENTRIES_PER_FILE = 4;
const [FILE_KIND, SYMBOLIC_LINK] = [0o170000, 0o120000];

export interface ArrivedFile {
  name: string;
  path: string;
  /** This is the file's size when unpacked. */
  bytes: number;
}

/** macOS writes entry names in UTF-8 without setting the zip format's UTF-8 flag. */
const nameOf = ({ fileNameRaw, fileName }: yauzl.Entry) =>
  isUtf8(fileNameRaw) ? fileNameRaw.toString().replaceAll('\\', '/') : fileName;

const isData = (entry: yauzl.Entry) =>
  !/(^|\/)__MACOSX\//.test(nameOf(entry)) &&
  !isHiddenFile(posix.basename(nameOf(entry))) &&
  ((entry.externalFileAttributes >>> 16) & FILE_KIND) !== SYMBOLIC_LINK;

/**
 * Unpacks an uploaded file within the limits. It counts the actual bytes, because the sizes that an archive
 * states may be false.
 */
export class Unpacker {
  private count = 0;

  constructor(
    private readonly folder: string,
    private readonly meter: ByteMeter,
  ) {}

  /**
   * Returns the files in a zipped folder. Any other file, including a workbook or a zip of one table, is
   * returned as it is.
   */
  async filesOf(name: string, path: string): Promise<ArrivedFile[]> {
    const unzipped = (await containerOf(path)) === 'zip' ? await this.unzipFolder(path) : null;
    return unzipped ?? [{ name, path, bytes: await this.measure(path) }];
  }

  private unzipFolder(zipPath: string): Promise<ArrivedFile[] | null> {
    return this.withEntries(zipPath, async (zip, all) => {
      const entries = all.filter(isData);
      if (entries.length === 0) throw new FileFault('The zip file holds no file.');
      if (all.some(({ fileName }) => WORKBOOK_PART.test(fileName))) return null;
      if (all.filter(({ fileName }) => !/(^|\/)\.[^/]*$/.test(fileName)).length === 1) return null;
      const names = withoutTopFolders(entries.map(nameOf)).map(safeName);
      if (new Set(names).size < names.length)
        throw new FileFault('The zip file holds two files of one name.');
      const files: ArrivedFile[] = [];
      for (const [at, entry] of entries.entries()) {
        const path = await this.extract(zip, entry);
        const bytes = await this.measure(path).catch((error: unknown) => {
          throw inPart({ name: names[at] }, error);
        });
        files.push({ name: names[at], path, bytes });
      }
      return files;
    });
  }

  /** Adds a file's unpacked size to the meter, or its packed size if that is larger. */
  private async measure(path: string, depth = 0): Promise<number> {
    const { meter } = this;
    const before = meter.used;
    const container = await containerOf(path);
    if (container === 'gzip') for await (const chunk of readBytes(path)) meter.add(chunk.length);
    if (container === 'zip' && depth < ZIP_DEPTH) {
      await this.withEntries(path, async (zip, entries) => {
        for (const entry of entries) {
          const inner = await this.extract(zip, entry);
          await this.measure(inner, depth + 1);
          await remove(inner);
        }
      });
    }
    meter.add(Math.max(0, (await stat(path)).size - (meter.used - before)));
    return meter.used - before;
  }

  /**
   * Extracts one zip entry within the upload's size limit. Its bytes are then taken off the running total, because
   * `measure` will count the extracted file again.
   */
  private async extract(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<string> {
    const before = this.meter.used;
    const path = `${this.folder}/${this.count++}`;
    await pipeline(this.meter.count(checkedBytes(zip, entry)), createWriteStream(path));
    this.meter.used = before;
    return path;
  }

  private withEntries<Result>(
    path: string,
    work: (zip: yauzl.ZipFile, entries: yauzl.Entry[]) => Promise<Result>,
  ): Promise<Result> {
    const { limits } = this.meter;
    return withZip(path, async (zip) => {
      if (zip.entryCount > limits.files * ENTRIES_PER_FILE) throw tooManyFiles(limits);
      const entries = await filesInZip(zip);
      const unsafe = entries.find(({ fileName }) => yauzl.validateFileName(fileName) !== null);
      if (unsafe)
        throw new FileFault(`The zip file holds the unsafe name ${quote(unsafe.fileName)}. Unpack it first.`);
      return work(zip, entries);
    });
  }
}
