import { queryLines, selectReplacing } from '../advice';
import { quoteAll } from '../problems';
import { sqlString } from '../queries/sql-text';
import type { TextNumbering } from '../text-numbering';
import type { ColumnChoice } from './column-choice';

/** Sites write these placeholders in place of an id that was deleted or never known. */
const SURELY_SHARED = /^[[(<](deleted|removed|unknown|anonymous|not set|none)[\])>]$|^0{8}(-0{4}){3}-0{12}$/i;
/** This pattern adds words such as `guest`, which often stand for unknown users but could also be a real user's id. */
export const MAYBE_SHARED = new RegExp(
  `${SURELY_SHARED.source}|^((deleted|unknown|anonymous|guest)([ _-]?(user|account))?|undefined|-1)$`,
  'i',
);

/**
 * Writes ids as an SQL list for `IN`. A numeric column may turn the id 7 into `7` or `7.0`, so both forms are listed.
 */
function sqlList(ids: string[]): string {
  const bare = ids.map((id) => id.replace(/\.0$/, ''));
  const forms = new Set(bare.flatMap((id) => (/^-?\d+$/.test(id) ? [id, `${id}.0`] : id)));
  return `(${[...forms].map(sqlString).join(', ')})`;
}

/** Gives the select list that empties a column wherever it holds one of these ids. */
export function blankIds(choice: ColumnChoice, column: number, ids: string[]): string {
  return selectReplacing(
    choice.path(column),
    (id) => `CASE WHEN ${id}::TEXT NOT IN ${sqlList(ids)} THEN ${id} END`,
  );
}

/**
 * Warns of ids such as `[deleted]`, which merge many unknown users or actions into one. `keysByRole` holds the keys
 * that were read from each column. The first `trusted` ids came from tables read earlier, so a word such as `guest` is
 * taken for a real id if it is among them.
 */
export function warnOfPlaceholderIds(
  choice: ColumnChoice,
  ids: TextNumbering,
  keysByRole: Record<string, Uint32Array>,
  trusted: number,
): void {
  const { file, roles } = choice;
  if (file.settings.verbatim) return;
  const found = ids.texts.filter(
    (id, key) =>
      (key < trusted ? SURELY_SHARED : MAYBE_SHARED).test(id) &&
      Object.values(keysByRole).some((keys) => keys.includes(key)),
  );
  if (found.length === 0) return;
  const columns = Object.keys(keysByRole).flatMap((role) => roles[role]);
  const condition = columns.map((column) => `${choice.sqlText(column)} NOT IN ${sqlList(found)}`);
  const via = 'user' in keysByRole ? roles.via.at(0) : undefined;
  const select = via === undefined ? '*' : blankIds(choice, via, found);
  file.warn(
    `${quoteAll(found)} was read as one ${ids.noun}, but may stand for many that are unknown. ` +
      `To leave such rows out, ${queryLines(file, select, condition.join(' AND '))}.` +
      (found.every((id) => SURELY_SHARED.test(id))
        ? ''
        : ' If it is one user, give them a row in the users.'),
  );
}
