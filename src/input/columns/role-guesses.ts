import type { ColumnChoice } from './column-choice';
import { timesOf } from './time-role';
import { bareName, type ColumnRole, ID_LIKE, wordsOf } from './usual-names';

/** These names often mean the user, but not reliably enough for Proxi to use them without asking. */
const USER_HINTS =
  'distinctid pseudoid anonymousid fromid senderid buyerid ownerid clientid sender buyer email from';
const ROW_ID = /^(id|idstr|uuid)$|(insert|event|row|order|transaction)id$/;

/**
 * Ranks a column for a role by the last words of its name, so that `properties.product_ids` ranks as `product_id`
 * does. A lower rank is likelier, and Infinity means that no usual name fits.
 */
export function nameRank(label: string, { name, tiers }: ColumnRole): number {
  const words = wordsOf(label);
  const endings = words
    .map((_, at) => words.slice(at).join(''))
    .flatMap((end) => [end, end.replace(/s$/, '')]);
  const all = [...tiers, [name], ...(name === 'user' ? USER_HINTS.split(' ').map((hint) => [hint]) : [])];
  const rank = all.findIndex((tier) => tier.some((usual) => endings.includes(usual)));
  return rank < 0 ? Infinity : rank;
}

/** Ranks the unused columns as guesses for a role that no column's name suggests. The guesses appear only in advice. */
export function guessesFor(choice: ColumnChoice, role: ColumnRole): number[] {
  const { sample, label, header } = choice;
  const guesses = choice.free().flatMap((column) => {
    const name = bareName(label(column));
    const rank = nameRank(label(column), role);
    const isTime = timesOf(choice, [column]) !== null;
    const fits = role.name === 'time' ? isTime : !isTime || ID_LIKE.test(name);
    const isUnique = sample.isAllDifferent(column);
    // A column that merely numbers the rows is never suggested as the user or the action, since no two rows would then
    // share a user or an action.
    const isRowId = /^(user|action)$/.test(role.name) && rank === Infinity && isUnique && ROW_ID.test(name);
    const holdsObjects = header.some((other) => other.startsWith(`${header[column]}.`));
    if (!fits || isRowId || (holdsObjects && sample.holdsLists(column))) return [];
    const hasGaps = sample.textsIn(column).length < sample.rows.length;
    const faults = [
      rank === Infinity,
      hasGaps && role.name !== 'action',
      rank,
      !ID_LIKE.test(name),
      role.name === 'action' ? isUnique : role.name === 'id' && !isUnique,
    ];
    return { column, faults: faults.map(Number) };
  });
  // `faults` lists a column's drawbacks, gravest first, so columns are sorted by the first drawback in which they
  // differ.
  guesses.sort((a, b) => a.faults.map((fault, at) => fault - b.faults[at]).find(Boolean) ?? 0);
  return guesses.map(({ column }) => column);
}
