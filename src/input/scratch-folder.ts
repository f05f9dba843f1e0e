import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Holds temporary files that only the current user can read. The folder is created on first use, and is deleted at
 * the latest when the process exits.
 */
export class ScratchFolder {
  private root?: string;
  private count = 0;

  /** Returns an unused path, and creates the folders above it. */
  newPath(...folders: string[]): string {
    if (this.root === undefined) {
      this.root = mkdtempSync(join(tmpdir(), 'proxi-rows-'));
      process.once('exit', this.remove);
    }
    const folder = join(this.root, ...folders);
    mkdirSync(folder, { recursive: true });
    return join(folder, String(this.count++));
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    if (this.root !== undefined) rmSync(this.root, { recursive: true, force: true });
    this.root = undefined;
  };
}
