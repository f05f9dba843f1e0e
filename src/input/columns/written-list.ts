import { isPlaceholder, parseNumber } from '../../model/values';

const QUOTED = String.raw`u?("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
/** Matches one item of a list. The comma after a quoted item is optional, because NumPy leaves it out. */
const ITEM = new RegExp(
  String.raw`\s*(?:${QUOTED}\s*(?:,|$|(?=['"]))|([^,"'[\]{}][^,"[\]{}]*)(?:,|$))`,
  'ys',
);
const LITERAL = new RegExp(String.raw`${QUOTED}|[^\s,:[\]{}]+`, 'gs');
const BRACKETS = /^(?:\[(.*)\]|\{(.*)\}|(?:c|set)\((.*)\)|\((.*,.*)\))$/s;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/gs;
const ESCAPED: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/** In a list of objects, the first of these keys that every object has supplies the values. */
const VALUE_KEYS = ['name', 'text', 'tag', 'label', 'title', 'value', 'id'];

function unquoted(item: string): string {
  return item.slice(1, -1).replace(ESCAPE, (_, ...[byte, unit, point, letter]: (string | undefined)[]) => {
    if (letter !== undefined) return ESCAPED[letter] ?? letter;
    return String.fromCodePoint(parseInt(byte ?? unit ?? point ?? '', 16));
  });
}

/** Reads a list of objects such as `[{'id': 18, 'name': 'Drama'}]`, and returns each object's value for one key. */
function objectValues(text: string, keys: string[]): string[] | null {
  const json = text.replace(LITERAL, (token, quoted?: string) =>
    JSON.stringify(quoted ? unquoted(quoted) : token),
  );
  let objects: Partial<Record<string, unknown>>[];
  try {
    objects = JSON.parse(json) as typeof objects;
  } catch {
    return null;
  }
  const key = keys.find((name) => objects.every((object) => typeof object[name] === 'string'));
  return key === undefined ? null : objects.map((object) => object[key] as string);
}

/**
 * Parses a list as JSON, Python, R or PostgreSQL writes it, and returns null if the text is not a list. Unquoted
 * items such as `[a, b]` are accepted only if `isBare` is true, since `[deleted]` is an ordinary value.
 */
export function parseWrittenList(text: string, isBare: boolean, keys = VALUE_KEYS): string[] | null {
  const last = text[text.length - 1];
  if (last !== ']' && last !== '}' && last !== ')') return null;
  // Only one group of the pattern can match, so joining all groups yields the text between the brackets.
  const inside = BRACKETS.exec(text)?.slice(1).join('').trim();
  if (inside === undefined) return null;
  if (last === ']' && inside.startsWith('{')) return objectValues(text, keys);
  const list = inside.replace(/\bnp\.\w+\(([^()]*)\)/g, '$1');
  const items: string[] = [];
  let hasQuotes = false;
  let hasWords = false;
  for (ITEM.lastIndex = 0; ITEM.lastIndex < list.length;) {
    const found: (string | undefined)[] | null = ITEM.exec(list);
    if (!found) return null;
    const [quoted, bare = ''] = [found[1], found[2]?.trim()];
    if (quoted !== undefined) {
      hasQuotes = true;
      items.push(unquoted(quoted));
    } else if (!isPlaceholder(bare)) {
      const numbers = bare.split(/\s+/);
      const isNumeric = numbers.every((number) => parseNumber(number) !== null);
      hasWords ||= !isNumeric && !/^(true|false)$/i.test(bare);
      for (const item of isNumeric ? numbers : [bare]) items.push(item.replace(/^(\d+)\.0$/, '$1'));
    }
  }
  const isSure = items.length === 0 || (hasQuotes && !hasWords);
  return isSure || (isBare && last !== ')') ? items : null;
}

/** Tells whether a column holds lists even though their items have no quotes. */
export function holdsBareLists(texts: string[]): boolean {
  const lists = texts.map((text) => parseWrittenList(text, true));
  if (!lists.every((list) => list !== null)) return false;
  return lists.some(({ length }) => length !== 1) || lists.every(([item]) => parseNumber(item) !== null);
}

/** Tells whether every text is an ascending pair such as `[18, 24]`, which is a single range and not a list. */
export function holdsIntervals(texts: string[]): boolean {
  return texts.every((text) => {
    const ends = /^\[([-\d.]+), ?([-\d.]+)\]$/.exec(text);
    return ends !== null && Number(ends[1]) < Number(ends[2]);
  });
}
