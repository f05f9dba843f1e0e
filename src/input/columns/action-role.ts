import { columnLines } from '../advice';
import { FileFault, quote, quoteAll } from '../problems';
import type { ColumnChoice } from './column-choice';
import { bareName, ID_LIKE, namesOriginal } from './usual-names';

/**
 * A column with a LIKELY_ORIGINAL name probably holds the id of the post that a row reposts. A column with a
 * MAYBE_ORIGINAL name is suspected of that only if its values are the ids of other rows.
 */
const LIKELY_ORIGINAL =
  /^(re(blog(ged)?|post(ed)?|shared?|tweet(ed)?)|boost(ed)?|crosspost)(of|from|parent|root)?(post|status|tweet)?(id|idstr|uri)$|^(re(blog|post|share|tweet)|boost)of$/;
const MAYBE_ORIGINAL = /(parent|origin|root|source|share|forward|subject|referenc|rt)/;
const VERBS =
  /^(page_?)?(view|click|like|share|buy|purchase|order|play|watch|listen|rate|comment|post|(re)?tweet|repost|reply|follow|open|visit|read|download|save|cart|add_?to_?cart|sign_?up|pv|fav)(e?d|s)?$/i;

export function repostAdvice(choice: ColumnChoice, original: string, own: string, other = own): string {
  const { file, label } = choice;
  // A column such as `reblog.account.id` beside `reblog.id` names the author of the original post. That author can
  // serve as the `via`, the user through whom the repost came.
  const stem = bareName(original.replace(/\.0\./, '.')).replace(/(id|idstr|uri)$/, '');
  const author = choice
    .free(new RegExp(`^${stem}(account|user|author)id$`))
    .map(label)
    .at(0);
  const takesVia =
    author !== undefined && file.settings.columns?.via === undefined && !choice.roles.via?.length;
  return (
    `A repost and its original must be one action. If ${quote(original)} is the original's id, ` +
    `${columnLines(file, { action: [original, own], ...(takesVia && { via: author }) })}, ` +
    `which takes the first that is filled. If not, ${columnLines(file, { action: other })}.`
  );
}

/**
 * Returns advice for a log that has no known action column, but has posts with an `id` and the id of their original.
 */
export function unnamedReposts(choice: ColumnChoice): string | undefined {
  const own = [...choice.free(/^idstr$/), ...choice.free(/^(id|uri)$/)].map(choice.reference).at(0);
  const original = [
    ...choice.free(LIKELY_ORIGINAL).map(choice.reference),
    ...choice.free(/^referencedtweets$/).map((column) => `${choice.label(column)}.0.id`),
  ].at(0);
  return own === undefined || original === undefined ? undefined : repostAdvice(choice, original, own);
}

/**
 * Throws or warns if an unused column seems to hold the id of the post that a row reposts. Returns true if it warned.
 */
function warnOfReposts(choice: ColumnChoice, place: { line?: number }): boolean {
  const { sample, file, label, reference } = choice;
  const [chosen] = choice.roles.action;
  const isId = /id(str)?$|^action$/.test(bareName(label(chosen)));
  const owns = [...(isId ? [chosen] : []), ...choice.free(/^idstr$/), ...choice.free(/^(id|uri)$/), chosen];
  const ownIds = owns.map((own) => new Set(sample.textsIn(own)));
  /** Finds the id column to which most of this column's values refer. At least one must refer to another row. */
  const target = (column: number) => {
    const texts = sample.textsIn(column);
    return owns.find((own, at) => {
      const pointsAway = sample.rows.some(
        (cells) => cells[column] !== cells[own] && ownIds[at].has(String(cells[column])),
      );
      return pointsAway && texts.filter((text) => ownIds[at].has(text)).length * 2 >= texts.length;
    });
  };
  const advice = (original: string, own = owns[0]) =>
    repostAdvice(choice, original, reference(own), reference(chosen));
  const isPerRow = sample.isAllDifferent(chosen);
  for (const column of choice.free()) {
    const name = bareName(label(column));
    if (LIKELY_ORIGINAL.test(name) || namesOriginal(name)) {
      const own = target(column);
      if (own !== undefined && isPerRow) throw new FileFault(advice(reference(column), own), place);
      // This column may name the original of a repost. No warning is needed if it is empty, or if the ids in the action
      // column repeat, since the action column then names the originals already.
      if (own === undefined && (!isPerRow || sample.textsIn(column).length === 0)) continue;
      file.warn(advice(reference(column), own));
    } else if (name === 'referencedtweets' && isPerRow) {
      file.warn(advice(`${label(column)}.0.id`));
    } else if (isPerRow && MAYBE_ORIGINAL.test(name) && ID_LIKE.test(name) && target(column) !== undefined) {
      file.warn(advice(reference(column), target(column)));
    } else continue;
    return true;
  }
  return false;
}

/** Returns the unused columns that could be the action because they are always filled and their values repeat. */
function repeatingColumns(choice: ColumnChoice): number[] {
  const { sample, label } = choice;
  const isId = (column: number) => Number(ID_LIKE.test(bareName(label(column))));
  return choice
    .free()
    .filter(
      (column) => sample.textsIn(column).length === sample.rows.length && !sample.isAllDifferent(column),
    )
    .filter((column) => new Set(sample.textsIn(column)).size > 1)
    .sort((a, b) => isId(b) - isId(a));
}

/**
 * A log with no action column is read as one action. This warns if that looks wrong, because a user has several rows
 * or because the ids in an unused column repeat.
 */
export function warnOfSingleAction(choice: ColumnChoice, usersRepeat: boolean): void {
  const { file, label, reference } = choice;
  const others = [...new Set([...repeatingColumns(choice), ...choice.free()])];
  const sharesId = repeatingColumns(choice).some((column) => bareName(label(column)).endsWith('id'));
  if (others.length === 0 || !(usersRepeat || sharesId) || file.settings.columns?.action === null) return;
  file.warn(
    `No column is known as "action", so all rows were read as one action, and only a user's first row counts. ` +
      `If ${quote(label(others[0]))} is the thing acted on, ${columnLines(file, { action: reference(others[0]) })}, ` +
      `or name another column there. If there is only one thing, ${columnLines(file, { action: null })}.`,
  );
}

/** Warns if the chosen action column does not look like the thing that users act on. Returns true if it warned. */
export function warnOfActionColumn(
  choice: ColumnChoice,
  hasRivals: boolean,
  place: { line?: number },
): boolean {
  if (warnOfReposts(choice, place)) return true;
  const { file, label, reference, sample } = choice;
  const [chosen] = choice.roles.action;
  const values = [...new Set(sample.textsIn(chosen))];
  const isVerb = sample.holds(chosen, VERBS);
  // An action column with one value throughout is probably the wrong column. But a long log may be sorted by action, so
  // one value in its first rows counts only if those rows are the whole log.
  const isConstant = values.length === 1 && sample.isWhole;
  if (hasRivals || !(isVerb || isConstant)) return false;
  const others = repeatingColumns(choice);
  const other = isVerb
    ? (others.at(0) ?? choice.free(ID_LIKE).at(0))
    : others.find((column) => ID_LIKE.test(bareName(label(column))));
  if (other === undefined) return false;
  file.warn(
    `${quote(label(chosen))} was read as "action", which is the thing acted on, but it holds only ${quoteAll(values)}. ` +
      `If the thing is in ${quote(label(other))}, ${columnLines(file, { action: reference(other) })}. ` +
      `If the column is right, ${columnLines(file, { action: reference(chosen) })}.`,
  );
  return true;
}
