import { TABLE_NAMES } from '../../input/find-files';
import type { WrittenSettings } from '../../input/preview/confined-settings';
import type { FolderPreview } from '../../input/preview/preview-folder';
import { SETTINGS_NAME } from './names';

/** The user chooses how the files are read, and whether their rows join the stored dataset or replace it. */
export interface Choices {
  settings?: WrittenSettings;
  skipBadRows?: boolean;
  append?: boolean;
}

const isAt = (name: string, path: string) => name === path || name.startsWith(`${path}/`);

/**
 * Takes removed files out of the settings. A dataset.json may still name them, and so may a client whose preview is
 * older than the removal.
 */
export function withoutRemovedFiles(settings: WrittenSettings, removed: string[]): WrittenSettings {
  const files = { ...settings.files };
  for (const table of TABLE_NAMES) {
    const named = [files[table]?.file ?? []].flat();
    const file = named.filter((name) => !removed.some((path) => isAt(name, path)));
    if (file.length < named.length) files[table] = file.length > 0 ? { ...files[table], file } : undefined;
  }
  return { ...settings, files };
}

/** Keeps an upload's choices in step with its files. */
export class UploadChoices {
  current: Choices = {};
  /**
   * The user has seen these files in a preview. If the user left one unused, later previews do not suggest using it.
   */
  seen: string[] = [];
  /** These files and folders were removed, and have not been added again. */
  removed: string[] = [];

  /** A choice that `given` omits keeps the value that was chosen or proposed before. */
  choose(given: Choices): void {
    this.current = { ...this.current, ...given };
  }

  onPreview({ settings, files }: FolderPreview): void {
    this.seen = files.map(({ name }) => name);
    this.current.settings = files.length > 0 ? settings : undefined;
  }

  onAdded(names: string[]): void {
    if (names.length === 0) return;
    // The user's consent to skip bad rows is withdrawn, because new files may have bad rows that the user has not seen.
    this.current.skipBadRows = false;
    this.removed = this.removed.filter((path) => !names.some((name) => isAt(name, path)));
    if (!names.includes(SETTINGS_NAME)) return;
    this.removed = [];
    this.reset();
  }

  onRemoved(path: string): void {
    const seen = this.seen.filter((name) => !isAt(name, path));
    // The choices are reset if dataset.json or the last previewed file is removed. Otherwise the next preview would
    // take the tables that lost their files for tables that the user left out on purpose, and suggest no files for
    // them.
    if (path === SETTINGS_NAME || (seen.length === 0 && this.seen.length > 0)) this.reset();
    else this.seen = seen;
    this.removed.push(path);
  }

  private reset(): void {
    this.current = { append: this.current.append };
    this.seen = [];
  }
}
