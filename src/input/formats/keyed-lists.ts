import { requiredRolesIn } from '../columns/column-choice';
import { parseObject, scalarText } from './json-source';
import { jsonByBrackets, jsonByLine, type JsonText } from './json-values';
import type { TextFile } from './lines';
import type { OnBytes, RowSource, SourceRow, TableFile } from './source';

/** An object with more lists than this is taken to be keyed by user, even if some keys look like column names. */
const MOST_COLUMNS = 10;

/** Returns the ids in a list, or undefined if the value is not a list of ids. */
function idsIn(value: unknown): string[] | undefined {
  if (!Array.isArray(value)) return value === null ? [] : undefined;
  const ids = value.flatMap((item) => scalarText(item) ?? []);
  return ids.length === value.length ? ids : undefined;
}

function rowsOf({ line, text }: JsonText): SourceRow[] {
  const object = parseObject(text);
  if (!object) return [{ line, text, cells: [], fault: 'It is not one whole JSON object.' }];
  return Object.entries(object).map(([key, value]) => {
    const ids = idsIn(value);
    const fault = ids ? undefined : 'The key does not hold a list of ids.';
    return { line, text: JSON.stringify({ [key]: value }), cells: [key, ids], fault };
  });
}

/**
 * Reads follows that are written as `{"bob": ["ann"]}`, with a row for each key. Returns undefined for any other
 * JSON.
 */
export async function openKeyedLists(
  file: TableFile,
  text: TextFile,
  format: 'JSON Lines' | 'JSON',
): Promise<RowSource | undefined> {
  if (file.table !== 'follows' || file.settings.query !== undefined) return undefined;
  const texts = (onBytes?: OnBytes) => (format === 'JSON' ? jsonByBrackets : jsonByLine)(text, onBytes);
  let first: JsonText | undefined;
  for await (const batch of texts()) if ((first = batch.at(0))) break;
  const object = (first && parseObject(first.text)) ?? {};
  const values = Object.values(object);
  const holdsLists = values.some(Array.isArray) && values.every(idsIn);
  const namesColumn = (key: string) => requiredRolesIn([key], file) > 0;
  if (!holdsLists || (values.length <= MOST_COLUMNS && Object.keys(object).filter(namesColumn).length > 1))
    return undefined;
  return {
    format,
    header: ['each key', 'its list'],
    details: () => [text.encoding, 'a row for each key'],
    async *rows(onBytes) {
      for await (const batch of texts(onBytes)) yield batch.flatMap(rowsOf);
    },
  };
}
