import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { posix, resolve } from 'node:path';
import { didYouMean } from '../../model/did-you-mean';
import { unreadableAmong } from '../formats/unreadable-formats';
import { badFile, toProblem } from '../problems';
import { inAnyCase, isHiddenFile, looksLikePart } from './file-names';
import { LAKE_FAULT, liesInLake, marksLakeTable } from './lake-tables';

export interface FoundFile {
  /** The name is the path relative to the dataset's folder, as messages show it. */
  name: string;
  path: string;
  bytes: number;
}

const WILDCARD = /[*?]/;

/**
 * Spark and Hive put `_SUCCESS` and `_temporary` beside the parts. A name such as `_day=1` is a partition, and is
 * kept.
 */
const isBookkeeping = (name: string) => isHiddenFile(name) || (name.startsWith('_') && !name.includes('='));

function matcherOf(segment: string): RegExp {
  const escaped = segment.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'isu');
}

/** Turns the name of a file, the name of a folder of parts, or a pattern into the files that it stands for. */
export class PartFinder {
  /** Collects the files in a folder of parts that were skipped because their names do not look like parts. */
  readonly skippedFiles = new Set<string>();

  constructor(
    readonly folder: string,
    /** Lists the names of the folder's entries. */
    readonly names: string[],
  ) {}

  /** Returns the files that the names stand for, without duplicates. A name that yields no file is an error. */
  async filesOf(wanted: string[]): Promise<FoundFile[]> {
    const files = new Map<string, FoundFile>();
    for (const given of wanted) {
      const name = inAnyCase(this.names, given) ?? given;
      const isPattern = WILDCARD.test(name) && !existsSync(resolve(this.folder, name));
      const found: FoundFile[][] = [];
      for (const match of isPattern ? await this.matches(name) : [name])
        found.push(await this.filesIn(match));
      const parts = found.flat();
      if (parts.length === 0) {
        const cause = isPattern ? 'No file matches it.' : 'The folder holds no table.';
        const held = [...this.skippedFiles].filter((file) => file.startsWith(name));
        throw badFile([{ file: name, cause }, ...unreadableAmong(held)]);
      }
      // A Delta, Hudi or Iceberg table keeps outdated files beside current ones, so reading its folder or a pattern is
      // refused. Naming a single file is allowed, since the user may know that it is current.
      if (parts[0].name !== name && liesInLake(parts.map(({ path }) => path)))
        throw badFile([{ file: name, cause: LAKE_FAULT }]);
      for (const file of parts) files.set(file.path, file);
    }
    return [...files.values()];
  }

  async file(name: string): Promise<FoundFile> {
    const stats = await this.statOf(name);
    // Proxi reads each file more than once, which a named pipe does not allow.
    if (!stats.isFile()) throw badFile([{ file: name, cause: 'It is not a regular file.' }]);
    return { name, path: resolve(this.folder, name), bytes: stats.size };
  }

  /** Returns the file with this name or, if the name is a folder, the parts at any depth inside it. */
  async filesIn(name: string): Promise<FoundFile[]> {
    if (!(await this.isFolder(name))) return [await this.file(name)];
    const files: FoundFile[] = [];
    for (const folder of await this.foldersUnder(name)) {
      for (const entry of await this.entriesOf(folder)) {
        if (await this.isFolder(entry)) continue;
        if (looksLikePart(posix.basename(entry))) files.push(await this.file(entry));
        else this.skippedFiles.add(entry);
      }
    }
    return files;
  }

  async isFolder(name: string): Promise<boolean> {
    return (await this.statOf(name)).isDirectory();
  }

  /** Expands a pattern, in which `*` and `?` match within one name and `**` matches any number of folders. */
  private async matches(pattern: string): Promise<string[]> {
    const start = pattern.lastIndexOf('/', pattern.search(WILDCARD)) + 1;
    let found = [pattern.slice(0, start) || '.'];
    for (const segment of pattern.slice(start).split('/').filter(Boolean)) {
      const matcher = matcherOf(segment);
      const next: string[][] = [];
      for (const name of found) {
        if (!(await this.isFolder(name))) continue;
        if (segment === '**') next.push(await this.foldersUnder(name));
        else next.push((await this.entriesOf(name)).filter((entry) => matcher.test(posix.basename(entry))));
      }
      found = next.flat();
    }
    return found.filter((name) => name.toLowerCase() !== 'dataset.json');
  }

  /** Returns the folder and all folders below it. `seen` stops symbolic links from causing an endless loop. */
  private async foldersUnder(name: string, seen = new Set<string>()): Promise<string[]> {
    const real = await realpath(resolve(this.folder, name));
    if (seen.has(real)) return [];
    seen.add(real);
    const folders = [name];
    for (const entry of await this.entriesOf(name)) {
      if (await this.isFolder(entry)) folders.push(...(await this.foldersUnder(entry, seen)));
    }
    return folders;
  }

  private async entriesOf(name: string): Promise<string[]> {
    const entries = await readdir(resolve(this.folder, name)).catch((error: unknown) => {
      throw badFile([toProblem(name, error)]);
    });
    if (entries.some(marksLakeTable)) throw badFile([{ file: name, cause: LAKE_FAULT }]);
    return entries
      .filter((entry) => !isBookkeeping(entry))
      .sort()
      .map((entry) => posix.join(name, entry));
  }

  private statOf(name: string) {
    return stat(resolve(this.folder, name)).catch((error: unknown) => {
      const problem = toProblem(name, error);
      throw badFile([{ ...problem, cause: problem.cause + didYouMean(name, this.names) }]);
    });
  }
}
