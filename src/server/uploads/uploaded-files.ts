import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rmdir } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { badFile, quote, toProblem } from '../../input/problems';
import { badInput } from '../../model/errors';
import { remove, type UploadPaths } from './folder';
import { ByteMeter, tooManyBytes, tooManyFiles, type UploadLimits } from './limits';
import { safeName, SETTINGS_NAME } from './names';
import { type ArrivedFile, Unpacker } from './unpack';

/**
 * A part holds a file's bytes from `offset` on. `size` is the whole file's size, and without it this part is
 * the last.
 */
export interface FilePart {
  name: string;
  offset: number;
  size?: number;
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>;
}

const isInside = (name: string, folder: string) => name.startsWith(`${folder}/`);

/** Holds the files of one upload. A file is added whole or not at all, and replaces any file of the same name. */
export class UploadedFiles {
  /** This maps each file's name to its unpacked size. */
  private readonly sizes = new Map<string, number>();
  private arriving?: { name: string; bytes: number };

  constructor(
    private readonly paths: UploadPaths,
    private readonly limits: UploadLimits,
    private readonly signal: AbortSignal,
  ) {}

  get names(): string[] {
    return [...this.sizes.keys()];
  }

  /** Returns the names that were added: none until the last part, and several for a zip of a folder. */
  async receive({ name: given, offset, size, chunks }: FilePart): Promise<string[]> {
    const { paths, limits, signal, arriving } = this;
    const name = safeName(given);
    this.arriving = undefined;
    try {
      if (offset > 0 && (arriving?.name !== name || arriving.bytes !== offset))
        throw badInput(`A part of ${quote(name)} is missing. Send the file again from its start.`);
      const others = [...this.sizes].reduce((sum, [other, bytes]) => sum + (other === name ? 0 : bytes), 0);
      if (others + (size ?? 0) > limits.bytes) throw tooManyBytes(limits);
      const meter = new ByteMeter(limits, signal, others + offset);
      await pipeline(
        meter.count(chunks),
        createWriteStream(paths.arriving, { flags: offset > 0 ? 'a' : 'w' }),
      );
      const bytes = meter.used - others;
      if (bytes > (size ?? bytes)) throw badInput(`${quote(name)} is longer than its stated size.`);
      if (bytes < (size ?? bytes)) {
        this.arriving = { name, bytes };
        return [];
      }
      await mkdir(paths.unpacked);
      const unpacker = new Unpacker(paths.unpacked, new ByteMeter(limits, signal, others));
      return await this.keep(await unpacker.filesOf(name, paths.arriving));
    } catch (error) {
      throw badFile([toProblem(name, error)]);
    } finally {
      await remove(paths.unpacked);
      if (!this.arriving) await remove(paths.arriving);
    }
  }

  async dropPartialFile(): Promise<void> {
    this.arriving = undefined;
    await remove(this.paths.arriving);
  }

  /** Removes a file, or a folder and its contents. */
  async remove(given: string): Promise<void> {
    const name = safeName(given);
    const gone = this.names.filter((own) => own === name || isInside(own, name));
    if (gone.length === 0) throw badInput(`The upload has no ${quote(name)}.`);
    await remove(this.pathOf(name));
    for (const own of gone) this.sizes.delete(own);
    for (let folder = posix.dirname(name); folder !== '.'; folder = posix.dirname(folder))
      if ((await readdir(this.pathOf(folder))).length === 0) await rmdir(this.pathOf(folder));
  }

  private async keep(files: ArrivedFile[]): Promise<string[]> {
    const added = files.map(({ name }) => name);
    const names = [...new Set([...this.names, ...added])];
    if (names.length > this.limits.files) throw tooManyFiles(this.limits);
    const clash = added.find((name) => names.some((other) => isInside(other, name) || isInside(name, other)));
    if (clash !== undefined)
      throw badInput(`A file and a folder cannot share a name, as with ${quote(clash)}.`);
    for (const { name, path, bytes } of files) {
      await mkdir(dirname(this.pathOf(name)), { recursive: true });
      await rename(path, this.pathOf(name));
      this.sizes.set(name, bytes);
    }
    return added;
  }

  private pathOf(name: string): string {
    return name === SETTINGS_NAME ? this.paths.settings : join(this.paths.files, name);
  }
}
