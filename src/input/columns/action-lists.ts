import { fileLines, queryLines, selectReplacing } from '../advice';
import { quote } from '../problems';
import type { TextNumbering } from '../text-numbering';
import type { ColumnChoice } from './column-choice';
import { parseWrittenList } from './written-list';

const SEPARATORS = ['\u0002', '|', ';', ','];
const GROUPED_NUMBER = /^\d\d?(,\d{3})+$/;
/** When a cell holds a list of objects, such as `[{"sku": "A1"}]`, these keys may name the product, likeliest first. */
const ITEM_KEYS = ['product_id', 'item_id', 'sku', 'id', 'name'];

function unnestAdvice({ file }: ColumnChoice, path: string[], listOf: (cell: string) => string): string {
  const select = selectReplacing(path, (cell) => `unnest(${listOf(cell)})`);
  return `To give each item a row of its own, ${queryLines(file, select)}.`;
}

/**
 * Returns the error message for a log whose action column holds lists in JSON or Parquet, such as an order's
 * products.
 */
export function listedActions(choice: ColumnChoice): string | undefined {
  const { sample, header, label } = choice;
  const [column, ...others] = choice.roles.action;
  if (others.length > 0 || !sample.holdsLists(column)) return undefined;
  const name = label(column);
  const keys = name.split('.');
  // The list to unnest may be a prefix of the column's name: `items.sku` takes a key from each object in the list
  // `items`. Parquet and queries name a list inside an object in the same way, so a plural such as `cart.skus` is
  // taken to be the list itself.
  const isList = (prefix: string) =>
    (header.includes(prefix) || !/(s|list)$/i.test(name)) &&
    header.every((other, at) => !`${other}.`.startsWith(`${prefix}.`) || sample.holdsLists(at));
  const depth = keys.findIndex((_, at) => isList(keys.slice(0, at + 1).join('.')));
  const path = keys.slice(0, depth + 1);
  return `The column ${quote(name)} lists several actions in a row. ${unnestAdvice(choice, path, (cell) => cell)}`;
}

/**
 * Returns a function that builds the SQL to split cells like this text, or undefined if the text seems to be one id.
 */
function listSqlFor(text: string, actions: TextNumbering): ((cell: string) => string) | undefined {
  const key = /^\[\s*\{/.test(text) && ITEM_KEYS.find((name) => parseWrittenList(text, true, [name]));
  if (key) return (cell) => `regexp_extract_all(${cell}, '["'']${key}["'']: *["'']?([^,"''}]+)', 1)`;
  const items = /^[[{]/.test(text) ? parseWrittenList(text, true) : null;
  if (items && (items.length > 1 || items.some((item) => /^\d+$/.test(item) || /["']/.test(text[1]))))
    return (cell) => `('[' || trim(${cell}, '[]{}') || ']')::TEXT[]`;
  const mark = SEPARATORS.find((separator) => text.includes(separator));
  if (mark === undefined || GROUPED_NUMBER.test(text)) return undefined;
  // A single title such as "Paris, Texas" may contain the separator too. So the text counts as a list only if enough of
  // its pieces also occur as action ids by themselves.
  const parts = text.split(mark).map((part) => part.trim());
  const needed = mark === '\u0002' ? 0 : parts.every((part) => /^\d+$/.test(part)) ? 1 : 2;
  if (parts.filter((part) => actions.knows(part)).length < needed) return undefined;
  return (cell) => `string_split_regex(${cell}, ' *[${mark}] *')`;
}

/**
 * Warns of a list such as `[11, 12]` that was read as one action id. The first `listed` ids come from the actions
 * table, so they are known to be real ids and are not checked.
 */
export function warnOfActionLists(choice: ColumnChoice, actions: TextNumbering, listed: number): void {
  const { file } = choice;
  if (file.settings.verbatim || file.settings.listSeparator === '') return;
  const [column] = choice.roles.action;
  for (const text of actions.texts.slice(listed)) {
    const listOf = listSqlFor(text, actions);
    if (!listOf) continue;
    return file.warn(
      `${quote(text)} in the column ${quote(choice.label(column))} was read as one action, but seems to be a list. ` +
        `${unnestAdvice(choice, choice.path(column), listOf)} If it is one, ${fileLines(file, { listSeparator: '' })}.`,
    );
  }
}
