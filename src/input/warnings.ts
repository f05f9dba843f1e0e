import type { AttributeSetting } from '../model/attribute-setting';
import { didYouMean } from '../model/did-you-mean';
import { pluralize } from '../model/numbers';
import type { Side, Tables } from '../model/tables';
import { attributeName, isPlaceholder } from '../model/values';
import { badFile, quote } from './problems';
import type { FileReport } from './report';
import type { DatasetSettings, TableName } from './settings';
import type { TextNumbering } from './text-numbering';

/** Removes differences of case, spacing, Unicode form and number format from an id, to find ids that look alike. */
function normalizedId(id: string): string {
  if (/^[a-z\d_-]*$/.test(id)) return id;
  const plain = id.normalize('NFKC').replace(/\p{C}/gu, '').trim().toLowerCase();
  if (/^\d{1,3}([,. ]\d{3})+$/.test(plain)) return plain.replace(/\D/g, '');
  return /^\d\.\d+e\+\d+$/.test(plain) ? String(Number(plain)) : plain.replace(/^(\d+)\.0$/, '$1');
}

function findLookalikes(ids: TextNumbering): [string, string] | undefined {
  const byNormalizedId = new Map<string, string>();
  for (const id of ids.texts) {
    const plain = normalizedId(id);
    if (plain === id) continue;
    const lookalike = ids.find(plain) === undefined ? byNormalizedId.get(plain) : plain;
    if (lookalike !== undefined) return [lookalike, id];
    byNormalizedId.set(plain, id);
  }
  return undefined;
}

/** Warns of ids that look damaged or duplicated. Proxi never corrects an id, since the odd form may be intended. */
export function warningsAboutIds(side: Side, ids: TextNumbering): string[] {
  const warnings: string[] = [];
  const rounded = ids.texts.filter((id) => /^\d(?:[.,]\d+)?E\+\d\d$/i.test(id));
  if (rounded.length > 0) {
    warnings.push(
      `A spreadsheet seems to have rounded ${pluralize(rounded.length, `${side} id`)}, such as ${quote(rounded[0])}, ` +
        `so different ${side}s may have become one. Export the ids again as text.`,
    );
  }
  const placeholder = ids.texts.find((id) => isPlaceholder(id) || /^(-|#[A-Z/0]+[!?])$/.test(id));
  if (placeholder) {
    warnings.push(
      `${quote(placeholder)} was read as the id of one ${side}, though it may mean that there is none.`,
    );
  }
  const lookalikes = findLookalikes(ids);
  if (lookalikes)
    warnings.push(
      `The ids ${lookalikes.map(quote).join(' and ')} look alike, but differ and so are two ${side}s. If they are one, write them the same in every file.`,
    );
  return warnings;
}

/** Warns of each table that shares no id with the log, which usually means that the two use different kinds of id. */
export function warningsAboutOverlap(tables: Tables, files: FileReport[]): string[] {
  const { users, actions, log, follows } = tables;
  const reportOf = (table: TableName) => files.find((file) => file.table === table);
  if (log.user.length === 0) return [];
  const acted = new Uint8Array(users.ids.length);
  for (let row = 0; row < log.user.length; row++) acted[log.user[row]] = 1;
  const listed = (table: TableName) => (reportOf(table)?.rows ?? 0) - (reportOf(table)?.merged ?? 0);
  const listedActions = listed('actions');
  const hasActed = (user: number) => acted[user] === 1;
  const [loggedUser, loggedAction] = [users.ids[log.user[0]], actions.ids[log.action[0]]];
  const checks: [TableName, boolean, string, string][] = [
    ['users', tables.listedUsers.some(hasActed), users.ids[0], loggedUser],
    ['actions', log.action.some((action) => action < listedActions), actions.ids[0], loggedAction],
    [
      'follows',
      follows.follower.some(hasActed) || follows.followee.some(hasActed),
      users.ids[follows.follower[0]],
      loggedUser,
    ],
  ];
  return checks
    .filter(([table, overlaps]) => listed(table) > 0 && !overlaps)
    .map(
      ([table, , own, logged]) =>
        `${reportOf(table)?.file} and ${reportOf('log')?.file} share no ids: one has ids like ${quote(own)}, the other like ${quote(logged)}.`,
    );
}

/**
 * Checks that each attribute setting matches a column. A setting that gives a kind may be meant for data that is
 * appended later, so it causes only a warning. Any other causes an error.
 */
export function checkAttributeSettings({ attributes = {} }: DatasetSettings, files: FileReport[]): string[] {
  const known = files
    .filter(({ table }) => table === 'users' || table === 'actions')
    .flatMap(({ table, attributes: read, ignoredColumns }) =>
      [...read.map(({ name }) => name), ...ignoredColumns.map(attributeName)].map(
        (name) => `${table.slice(0, -1)}.${name}`,
      ),
    );
  const unmatched = Object.keys(attributes).filter((id) => !known.includes(id));
  const describe = (id: string) =>
    `${quote(id)} under "attributes" matches no column.${didYouMean(id, known)}`;
  const errors = unmatched.filter((id) => attributes[id].kind === undefined);
  if (errors.length > 0) throw badFile(errors.map((id) => ({ file: 'dataset.json', cause: describe(id) })));
  return unmatched.map((id) => `dataset.json: ${describe(id)}`);
}

/** Warns of settings that will have no effect, because an append cannot change an attribute's kind or cut points. */
export function warningsAboutKinds(
  given: Record<string, AttributeSetting>,
  stored: Record<string, AttributeSetting>,
): string[] {
  const differs = (id: string, { kind, ranges, cuts }: AttributeSetting) => {
    const known = stored[id];
    const isOtherKind = kind !== undefined && kind !== known.kind;
    const isOtherCount = ranges !== undefined && ranges !== (known.ranges ?? (known.cuts?.length ?? 0) + 1);
    return isOtherKind || isOtherCount || (cuts !== undefined && cuts.join() !== known.cuts?.join());
  };
  return Object.entries(given)
    .filter(([id, setting]) => id in stored && differs(id, setting))
    .map(
      ([id]) =>
        `dataset.json: "${id}" keeps its stored kind and cut points. To change them, import everything again with --replace.`,
    );
}
