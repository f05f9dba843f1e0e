import { parseNumber } from '../../model/values';
import { queryLines, relationOf } from '../advice';
import { quote } from '../problems';
import { sqlName } from '../queries/sql-text';
import { type ColumnChoice, requiredRolesIn } from './column-choice';
import { nameRank } from './role-guesses';
import { rolesOf } from './usual-names';

// This file recognises files in which a row is not one record, so that no choice of columns could read them.

export const RECORDS_ADVICE =
  'Write one JSON object for each row, as pandas does with to_json(orient="records").';
const YES_OR_NO = /^([01](\.0*)?|true|false|)$/i;

/** By default pandas writes a whole table as one object, which holds an object or a list for each column. */
export function jsonByColumn(
  { source, header, sample }: ColumnChoice,
  lacksRole: boolean,
): string | undefined {
  if (!source.format.startsWith('JSON') || sample.rows.length !== 1 || header.length < 2) return undefined;
  const lengths = header.map((_, column) => (sample.holdsLists(column) ? sample.rows[0][column]?.length : 0));
  const areLists = lengths.every((length = 0) => length > 1 && length === lengths[0]);
  const [outer, inner] = [/^[^.]*/, /(?<=\.).*/].map(
    (part) => new Set(header.map((name) => part.exec(name)?.[0])),
  );
  const isGrid = !inner.has(undefined) && outer.size > 1 && outer.size * inner.size === header.length;
  const isSplit = outer.has('columns') && outer.has('data');
  if (!areLists && !(lacksRole && (isGrid || isSplit))) return undefined;
  return `The whole table seems to be one JSON object. ${RECORDS_ADVICE}`;
}

function adjacencyMatrix({ header, sample, file, reference }: ColumnChoice): string | undefined {
  if (header.some((_, column) => sample.holdsLists(column))) return undefined;
  // Proxi splits at spaces only when a `header` is set, so a matrix that is separated by spaces arrives as one
  // column.
  const [top, ...rows] = [header, ...sample.rows].map((cells) =>
    header.length === 1 ? String(cells[0]).split(/\s+/) : Array.from(cells, (cell) => String(cell ?? '')),
  );
  const links = rows.flatMap((cells) => cells.slice(1));
  const hasNames =
    parseNumber(top[0]) === null &&
    sample.isAllDifferent(0) &&
    rows.some(([name]) => top.includes(name, 1)) &&
    links.every((link) => YES_OR_NO.test(link) || parseNumber(link) !== null);
  if (!hasNames && (top.length < 3 || !links.some(Boolean) || !links.every((link) => YES_OR_NO.test(link))))
    return undefined;
  const cause =
    'It seems to be a matrix with a row and a column for each user, but each follow needs a row of its own.';
  if (!hasNames || rows[0].length !== header.length)
    return `${cause} Write it with the two columns "follower" and "followee".`;
  const names = sqlName(reference(0));
  const cells = `(SELECT COLUMNS(*)::TEXT FROM ${relationOf(file)}) UNPIVOT (link FOR other IN (* EXCLUDE (${names})))`;
  const lines = (row: string, column: string) =>
    queryLines(
      file,
      `${names} AS ${row}, other AS ${column}`,
      "try_cast(link AS DOUBLE) > 0 OR link ILIKE 'true'",
      cells,
    );
  return (
    `${cause} If a row follows the columns in which it has a number above 0, ${lines('follower', 'followee')}. ` +
    `If they follow it, ${lines('followee', 'follower')}.`
  );
}

function instagramList({ header, file }: ColumnChoice): string | undefined {
  if (!header.includes('string_list_data.timestamp')) return undefined;
  const name = header.includes('string_list_data.value') ? 'string_list_data[1].value' : 'title';
  const lines = (listed: string, owner: string) =>
    queryLines(file, `${name} AS ${listed}, 'OWNER' AS ${owner}, string_list_data[1].timestamp AS since`);
  return (
    `This list from Instagram does not name the account that it belongs to, so write that name in place of OWNER. ` +
    `If it lists the account's followers, ${lines('follower', 'followee')}. ` +
    `If it lists those whom the account follows, ${lines('followee', 'follower')}.`
  );
}

/**
 * Advises unnesting rows that are wrapped in an object, as in `{"data": [...]}`. Of several lists, it picks the list
 * whose keys fit the table best.
 */
function wrappedRows({ header, file, sample, source }: ColumnChoice): string | undefined {
  if (!source.format.startsWith('JSON') || requiredRolesIn(header, file) > 0) return undefined;
  const fitOf = (names: string[]) =>
    rolesOf(file.table, true).filter(
      (role) => role.required && names.some((name) => nameRank(name, role) < Infinity),
    ).length;
  const keysOf = (list: string) =>
    header.filter((name) => name.startsWith(`${list}.`)).map((name) => name.slice(list.length + 1));
  const isUsual = (list: string) => Number(/^(data|results?|items|rows|records)$/i.test(list));
  const list = header
    .filter((name, column) => sample.holdsLists(column) && keysOf(name).length > 0)
    .sort((a, b) => fitOf(keysOf(b)) - fitOf(keysOf(a)) || isUsual(b) - isUsual(a))
    .at(0);
  const outerFit = fitOf(header.filter((_, column) => !sample.holdsLists(column)));
  if (list === undefined || (outerFit > 0 && outerFit >= fitOf(keysOf(list)))) return undefined;
  const select = `unnest(${list.split('.').map(sqlName).join('.')}, max_depth := 2)`;
  return `If the rows are in the list ${quote(list)}, ${queryLines(file, select)}.`;
}

/**
 * Explains a missing column by the shape of the file and gives the remedy, or returns undefined if the shape is
 * normal.
 */
export function shapeAdvice(choice: ColumnChoice): string | undefined {
  const ofFollows =
    choice.file.table === 'follows' ? (instagramList(choice) ?? adjacencyMatrix(choice)) : undefined;
  return ofFollows ?? jsonByColumn(choice, true) ?? wrappedRows(choice);
}
