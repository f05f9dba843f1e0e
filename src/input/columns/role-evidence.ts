import { parseNumber } from '../../model/values';
import { attributeSettingOf, type SourceCell } from '../formats/source';
import type { ColumnChoice } from './column-choice';
import { bareName, type ColumnRole, namesUserList, rolesOf, USER_LISTS } from './usual-names';

const WEB_ADDRESS = /^([a-z][a-z\d+-]*:\/\/|www\.|\/|\(direct\)$|[\w.-]+\.(com|org|net|co|io)(\/|$))/i;
const COUNT = /^(\d*(\.0)?|\d{1,3}(,\d{3})+|[\d.]+[km]|nan?|null)$/i;
/**
 * A "label" column whose values never repeat is taken to hold names, but only from this many rows on. In fewer rows,
 * categories may fail to repeat by chance.
 */
const MANY_LABELS = 20;

/**
 * Tells whether a column such as "referrer" holds web pages, as in web analytics, rather than users. On the fediverse
 * users have addresses too, so the user column must be free of them.
 */
export function holdsPages({ sample, roles, file, label }: ColumnChoice, column: number): boolean {
  if (file.settings.verbatim || label(column) === 'via') return false;
  const addresses = (texts: string[]) => texts.filter((text) => WEB_ADDRESS.test(text)).length;
  const texts = sample.textsIn(column);
  return addresses(texts) * 2 > texts.length && addresses(sample.textsIn(roles.user[0])) === 0;
}

/**
 * Gives the follower or followee role to a column whose cells list users. In the header `user_id, followers`, `user_id`
 * could be either end of a follow, so `followers` must be assigned first.
 */
export function takeUserList(choice: ColumnChoice, role: ColumnRole): void {
  const { undirected } = choice.file.settings;
  const isList = (cell: SourceCell) => typeof cell === 'object' || !COUNT.test(cell ?? '');
  const lists = choice
    .free(USER_LISTS[role.name])
    .filter((column) => choice.sample.rows.some((cells) => isList(cells[column])))
    // The name "friends" gives no direction: friends are mutual on some sites, and are a user's followees on others.
    .filter((column) => undirected === true || bareName(choice.label(column)) !== 'friends');
  const ends = rolesOf('follows', undirected).slice(0, 2);
  const named = new Set(ends.flatMap((end) => choice.roles[end.name] ?? choice.candidates(end).flat()));
  // If two other columns already name the follower and the followee, the column of lists is extra detail and is not
  // used.
  if (lists.length === 1 && named.size <= 1) choice.roles[role.name] = lists;
}

/** Tells whether a column called "label" holds names, as in Gephi, rather than categories, which repeat. */
function holdsNames({ sample, file, header }: ColumnChoice, column: number): boolean {
  if (attributeSettingOf(file, header[column]) || sample.holds(column, (text) => parseNumber(text) !== null))
    return false;
  if (header[column] === 'Label' && header.includes('Id'))
    return new Set(sample.textsIn(column)).size > sample.rows.length * 0.8;
  return sample.rows.length >= MANY_LABELS && sample.isAllDifferent(column);
}

/** Returns the columns that may take a role when no column has one of the role's usual names. */
export function fallbacksFor(choice: ColumnChoice, role: ColumnRole): number[] {
  if (choice.file.settings.verbatim) return [];
  if (role.name === 'name')
    return choice
      .free(/^label$/)
      .filter((column) => holdsNames(choice, column))
      .slice(0, 1);
  const isBesideList = Object.values(choice.roles).flat().map(choice.label).some(namesUserList);
  if (isBesideList && role.name in USER_LISTS) return choice.free(/^id$/);
  return role.fallback ? choice.free(role.fallback) : [];
}
