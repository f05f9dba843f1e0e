export interface DroppedFile {
  /** The name is a relative path, which includes the file's folders. */
  name: string;
  file: File;
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (more.length === 0) return entries.filter(({ name }) => !name.startsWith('.'));
    entries.push(...more);
  }
}

const isLog = (name: string) => /^log(\.|$)/i.test(name);

async function filesOf(entry: FileSystemEntry, name: string, isAlone = false): Promise<DroppedFile[]> {
  if (entry.isFile)
    return [
      {
        name,
        file: await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      },
    ];
  const entries = await entriesOf(entry as FileSystemDirectoryEntry);
  // A dropped dataset folder loses its name, so that its files are read as `proxi import` reads them, with the same
  // warnings about unused files.
  const hasSettings = entries.some((inner) => inner.name.toLowerCase() === 'dataset.json');
  const hasLog = isAlone && !isLog(name) && entries.some((inner) => isLog(inner.name));
  const prefix = hasSettings || hasLog ? '' : `${name}/`;
  return (await Promise.all(entries.map((inner) => filesOf(inner, prefix + inner.name)))).flat();
}

export const namedFiles = (files: FileList | null): DroppedFile[] =>
  Array.from(files ?? [], (file) => ({ name: file.name, file }));

/** Lists the dropped files, including all files inside dropped folders. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<DroppedFile[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (entries.every(({ isFile }) => isFile)) return namedFiles(files);
  return (await Promise.all(entries.map((entry) => filesOf(entry, entry.name, entries.length === 1)))).flat();
}
