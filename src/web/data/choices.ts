import type { FilePreview, Preview, Table, TableSettings } from './types';

// Each function here applies a user's choice to a preview. The result holds the new settings for the server, and the
// files as the page shows them until the server answers.

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Merges objects deeply. Any other value in `added`, including an array, replaces the old value. */
export function merged<Value>(old: Value, added: unknown): Value {
  if (!isObject(old) || !isObject(added)) return added as Value;
  const joined = Object.entries(added).map(([key, value]) => [key, merged(old[key], value)] as const);
  return { ...old, ...Object.fromEntries(joined) };
}

export const withSettings = (preview: Preview, added: object): Preview => ({
  ...preview,
  settings: merged(preview.settings, added),
});

export const withTableSettings = (preview: Preview, table: Table, added: TableSettings): Preview =>
  withSettings(preview, { files: { [table]: added } });

const headerOf = ({ sheet, columns }: FilePreview) =>
  JSON.stringify([sheet, columns.map(({ label }) => label).sort()]);

/**
 * Assigns a file to a table. The file joins the table's other files if it has the
 * same columns, and otherwise replaces them.
 */
export function withTable({ settings, files }: Preview, chosen: FilePreview, table: Table | null): Preview {
  const isReplaced = (file: FilePreview) =>
    file.table === table && headerOf(file) !== headerOf(chosen) && !(table && settings.files[table]?.header);
  const next = files.map((file) =>
    file === chosen || isReplaced(file)
      ? { ...file, table: file === chosen ? table : null, roles: [] }
      : file,
  );
  const tables = { ...settings.files };
  for (const changed of [chosen.table, table].filter((name) => name !== null)) {
    const own = next.filter((file) => file.table === changed);
    const isKept = own.some((file) => files.includes(file));
    tables[changed] = {
      ...(isKept && tables[changed]),
      file: own.map(({ name }) => name),
      sheet: own.at(0)?.sheet,
    };
  }
  return { settings: { ...settings, files: tables }, files: next };
}

/**
 * Assigns columns to a role, and takes them away from any other role except "name". An empty list of places means
 * that the table has no such role.
 */
export function withColumns(preview: Preview, chosen: FilePreview, role: string, places: number[]): Preview {
  const { table, roles } = chosen;
  if (!table) return preview;
  const references = places.map((place) => chosen.columns[place].reference);
  const displaced = roles
    .filter(
      ({ name, columns }) => ![name, role].includes('name') && columns.some((at) => places.includes(at)),
    )
    .map(({ name }) => name);
  const columns = {
    ...Object.fromEntries(displaced.map((name) => [name, undefined])),
    [role]: references.length > 1 ? references : (references.at(0) ?? null),
  };
  const { ignore } = preview.settings.files[table] ?? {};
  const stillIgnored = Array.isArray(ignore)
    ? ignore.filter((name: string) => !references.includes(name))
    : ignore;
  const shown = roles.map((one) => ({
    ...one,
    columns: one.name === role ? places : displaced.includes(one.name) ? [] : one.columns,
  }));
  return {
    ...withTableSettings(preview, table, { columns, ignore: stillIgnored }),
    files: preview.files.map((file) => (file === chosen ? { ...file, roles: shown } : file)),
  };
}
