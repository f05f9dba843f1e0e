import { didYouMean } from '../did-you-mean';
import type { Source, TableFile } from '../formats/source';
import { COLUMN_LIMIT, MANY_COLUMNS } from '../limits';
import { FileFault, quote, quoteAll } from '../problems';
import { settingOf } from '../settings';
import { attributeName } from '../values';
import { bareName, namesOriginal, rolesOf, type Role } from './usual-names';

/** The columns that each role is read from: mostly one, and none for an optional role that the file lacks. */
export type Roles = Record<string, number[]>;

/** A column's name in messages and settings. */
export function columnLabel(header: string[], column: number): string {
  return header[column]?.trim() || `column ${column + 1}`;
}

function columnsWhere(header: string[], test: (name: string, column: number) => boolean): number[] {
  return header.flatMap((name, column) => (test(name, column) ? column : []));
}

function columnsCalled(header: string[], wanted: string): number[] {
  const name = attributeName(wanted);
  return columnsWhere(
    header,
    (given, column) => attributeName(given) === name || name === `column ${column + 1}`,
  );
}

/** The columns that might have a role, in tiers from the likeliest down. */
function candidatesFor(role: Role, header: string[], { table, settings }: TableFile): number[][] {
  const bareNames = header.map(bareName);
  const isAttribute = (column: number) => {
    const setting = settings.attributes?.[`${table.slice(0, -1)}.${attributeName(header[column])}`];
    return role.name === 'name' && setting !== undefined && setting.kind !== 'ignore';
  };
  const usual = (settings.verbatim ? [] : role.tiers).map((tier) =>
    columnsWhere(bareNames, (name, column) => tier.includes(name) && !isAttribute(column)),
  );
  return [columnsCalled(header, role.name), ...usual].filter((tier) => tier.length > 0);
}

/** How many of the columns that a table needs a row would name, were it the header. */
export function requiredRolesIn(cells: string[], file: TableFile): number {
  const header = cells.slice(0, COLUMN_LIMIT);
  return rolesOf(file.table, true).filter((role) => {
    const given = file.settings.columns?.[role.name];
    const found = given ? columnsCalled(header, [given].flat()[0]) : candidatesFor(role, header, file);
    return role.required && found.length > 0;
  }).length;
}

function missingRole(role: Role, header: string[], file: TableFile): string {
  const labels = quoteAll(header.map((_, column) => columnLabel(header, column)));
  if (file.table === 'follows' && requiredRolesIn(header, file) === 2) {
    return (
      `The columns ${labels} do not say who follows whom. Name the "follower" and the "followee" under ` +
      `${settingOf('follows', 'columns')}, or set "undirected" to true if these are friendships.`
    );
  }
  return (
    `No column is known as "${role.name}" among ${labels}. Name it with ` +
    `${settingOf(file.table, `columns.${role.name}`)}, or list the columns under "files.${file.table}.header" ` +
    'if the file has no header.'
  );
}

function rivalRoles(role: Role, labels: string[], file: TableFile): string {
  const setting = settingOf(file.table, `columns.${role.name}`);
  if (role.name === 'action' && labels.length === 2 && labels.filter(namesOriginal).length === 1) {
    const list = quoteAll(namesOriginal(labels[0]) ? labels : labels.toReversed());
    return `A repost and its original must be one action. Set ${setting} to [${list}], which takes the first that is filled.`;
  }
  return `Each of ${quoteAll(labels)} could be "${role.name}". Choose one with ${setting}, by name or as "column N".`;
}

/** Decides which column is what, and asks where the header leaves a choice. */
export function findRoles({ header, headerLine: line }: Source, file: TableFile): Roles {
  if (header.length > COLUMN_LIMIT && header.slice(COLUMN_LIMIT).some(Boolean)) {
    throw new FileFault(MANY_COLUMNS, { line });
  }
  const roles: Roles = {};
  const isFree = (column: number) => !Object.values(roles).flat().includes(column);
  const labelsOf = (columns: number[]) => columns.map((column) => columnLabel(header, column));
  const all = rolesOf(file.table, file.settings.undirected);

  for (const role of all) {
    const given = file.settings.columns?.[role.name];
    if (given === undefined) continue;
    roles[role.name] = [given ?? []].flat().map((name) => {
      const found = columnsCalled(header, name);
      const asked = `${settingOf(file.table, `columns.${role.name}`)} names ${quote(name)}`;
      if (found.length > 1) throw new FileFault(rivalRoles(role, labelsOf(found), file), { line });
      if (found.length === 0) {
        throw new FileFault(`${asked}, which is not among ${quoteAll(header)}.${didYouMean(name, header)}`, {
          line,
        });
      }
      // A user's handle may well serve as both id and name.
      if (role.name !== 'name' && !isFree(found[0]))
        throw new FileFault(`${asked}, which is in use.`, { line });
      return found[0];
    });
  }

  const inferred = all.filter((role) => !(role.name in roles));
  for (const role of inferred) {
    const tiers = candidatesFor(role, header, file).map((tier) => tier.filter(isFree));
    const found = tiers.find((tier) => tier.length > 0) ?? [];
    if (found.length === 0 && role.required) throw new FileFault(missingRole(role, header, file), { line });
    if (found.length > 1) throw new FileFault(rivalRoles(role, labelsOf(found), file), { line });
    roles[role.name] = found;
  }

  for (const role of inferred) {
    const [chosen] = labelsOf(roles[role.name]);
    // Beside an id, a plain "author" or "artist" is an attribute; a second id is a rival.
    const isRival = (label: string) => role.name !== 'id' || /id$/i.test(label);
    const rivals = labelsOf([...new Set(candidatesFor(role, header, file).flat())].filter(isFree)).filter(
      isRival,
    );
    if (role.name === 'name' || rivals.length === 0) continue;
    file.warn(
      `${quote(chosen)} was read as "${role.name}", but ${quoteAll(rivals)} could be too. ` +
        `Settle it with ${settingOf(file.table, `columns.${role.name}`)}.`,
    );
  }
  return roles;
}
