import { parseNumber } from '../../model/values';
import { columnLines, settingLines } from '../advice';
import { quote, quoteAll } from '../problems';
import { repostAdvice } from './action-role';
import { type ColumnChoice, requiredRolesIn } from './column-choice';
import { headerAdvice } from './header-advice';
import { fallbacksFor } from './role-evidence';
import { guessesFor, nameRank } from './role-guesses';
import { shapeAdvice } from './table-shapes';
import { type ColumnRole, namesOriginal, rolesOf } from './usual-names';

const MOST_OPTIONS = 4;

/** Returns one sentence of advice for each of several columns that might have a role. */
export function optionsFor(choice: ColumnChoice, role: string, options: number[][]): string {
  const { file, label, reference } = choice;
  return options
    .slice(0, MOST_OPTIONS)
    .map((columns) => {
      const given = columns.length > 1 ? columns.map(reference) : reference(columns[0]);
      return `For ${columns.map(label).map(quote).join(' with ')}, ${columnLines(file, { [role]: given })}.`;
    })
    .join(' ');
}

export function rivalColumns(choice: ColumnChoice, role: ColumnRole, columns: number[]): string {
  const labels = columns.map(choice.label);
  if (role.name === 'action' && labels.length === 2 && labels.filter(namesOriginal).length === 1) {
    const [original, own] = namesOriginal(labels[0]) ? labels : labels.toReversed();
    return repostAdvice(choice, original, own);
  }
  const options = columns.map((column) => [column]);
  return `Each of ${quoteAll(labels)} could be "${role.name}". ${optionsFor(choice, role.name, options)}`;
}

function missingDirection(choice: ColumnChoice, labels: string): string | undefined {
  const { file, roles, reference } = choice;
  if (file.settings.undirected) return undefined;
  const ends = rolesOf('follows', true).slice(0, 2);
  const likeliest = ends.flatMap((role) => roles[role.name] ?? choice.candidates(role).flat());
  const nested = ends.flatMap(
    (role) =>
      guessesFor(choice, role).find(
        (column) => choice.path(column).length > 1 && nameRank(choice.label(column), role) < Infinity,
      ) ?? [],
  );
  const [one, other] = [...new Set([...likeliest, ...choice.free(/^friends$/), ...nested])].map(
    reference,
  ) as [string, string?];
  if (other === undefined) return undefined;
  return (
    `The columns ${labels} do not say who follows whom. If ${quote(one)} follows ${quote(other)}, ` +
    `${columnLines(file, { follower: one, followee: other })}. If it is the other way round, ` +
    `${columnLines(file, { follower: other, followee: one })}. If these are friendships, ${settingLines({ undirected: true })}.`
  );
}

/**
 * Guesses a column for the missing role and for every other missing role, so that one edit of dataset.json is enough.
 */
function guessColumns(choice: ColumnChoice, missing: ColumnRole): Record<string, string | string[]> {
  const { file, sample, reference } = choice;
  const hasVia = rolesOf(file.table).some(
    (role) => role.name === 'via' && (choice.roles[role.name] ?? choice.candidates(role)).length > 0,
  );
  const others = rolesOf(file.table, file.settings.undirected).filter(
    (role) =>
      role.required &&
      role.name !== missing.name &&
      !(role.name in choice.roles) &&
      !(role.name === 'action' && hasVia) &&
      choice.candidates(role).length + fallbacksFor(choice, role).length === 0,
  );
  const taken = rolesOf(file.table).flatMap((role) => choice.candidates(role).at(0) ?? []);
  const columns: Record<string, string | string[]> = {};
  for (const role of [missing, ...others]) {
    const guess = guessesFor(choice, role).find((column) => !taken.includes(column));
    if (guess === undefined) continue;
    taken.push(guess);
    // A column such as `reply_to_id` is empty in an original post, so the post's own id must serve as the fallback.
    const texts = sample.textsIn(guess);
    const own = choice.free(/^id$/).find((id) => sample.textsIn(id).some((text) => texts.includes(text)));
    const needsOwn =
      role.name === 'action' &&
      own !== undefined &&
      texts.length < sample.rows.length &&
      /reply|parent|thread|forward/i.test(choice.label(guess));
    columns[role.name] = needsOwn ? [guess, own].map(reference) : reference(guess);
  }
  return columns;
}

export function missingRole(choice: ColumnChoice, role: ColumnRole): string {
  const { file, header, label, source } = choice;
  const labels = quoteAll(header.map((_, column) => label(column)));
  const cause = `No column is known as "${role.name}" among ${labels}.`;
  const shape = shapeAdvice(choice);
  if (shape !== undefined) return `${cause} ${shape}`;
  const direction = file.table === 'follows' ? missingDirection(choice, labels) : undefined;
  if (direction !== undefined) return direction;
  // Proxi splits at spaces only when a `header` is set, so a file that is separated by spaces arrives as one column.
  const cells = header.length === 1 ? header[0].split(/\s+/) : header;
  const headless = headerAdvice(file, cells);
  // JSON, Parquet and queries always name their columns. Only in text and sheets can the supposed header be a data
  // row.
  const mayLackHeader = !file.settings.header && source.headerLine !== undefined;
  if (mayLackHeader && cells.some((name) => parseNumber(name) !== null)) return `${cause} ${headless}`;
  const columns = guessColumns(choice, role);
  const guesses = Object.entries(columns).map(
    ([name, given]) =>
      `${name === role.name ? 'it' : `"${name}"`} is ${[given].flat().map(quote).join(' or else ')}`,
  );
  return [
    cause,
    role.name in columns
      ? `If ${guesses.join(' and ')}, ${columnLines(file, columns)}, or name another column there.`
      : `To name it, ${columnLines(file, { [role.name]: 'ITS NAME' })}.`,
    role.name === 'action' && `If all rows are about one thing, ${columnLines(file, { action: null })}.`,
    mayLackHeader && requiredRolesIn(header, file) === 0 && headless,
  ]
    .filter((sentence) => sentence !== false)
    .join(' ');
}
