const TEXT_OR_WORKBOOK = /\.((csv|tsv|txt|jsonl|ndjson)(\.gz)?|xlsx)$/i;
const TABLE_EXTENSIONS = /(\.(csv|tsv|txt|jsonl?|ndjson|xlsx|((snappy|zstd|gzip|gz)\.)?parquet|gz|zip))+$/i;
/** Matches the suffix that distinguishes a table's parts, such as `_2`, ` (1)`, `-2024-03`, `.part3` or ` - Copy`. */
const NUMBERING = /(?:[\s_.()\d-]|(?<![a-z])(?:part|copy)|\.(?:csv|tsv|txt|jsonl?|ndjson))+$/;

/** Recognises hidden files and the lock files of an open workbook, which never hold a table. */
export const isHiddenFile = (name: string): boolean => /^(\.|~\$)/.test(name);

export const hasTableExtension = (name: string): boolean => TABLE_EXTENSIONS.test(name);

/**
 * A text file or workbook is preferred to a copy of the same table in another format, such as the zip that it came
 * in.
 */
export const isTextOrWorkbook = (name: string): boolean => TEXT_OR_WORKBOOK.test(name);

/**
 * Strips all table extensions and lower-cases the rest. Windows hides extensions, so names such as log.csv.txt are
 * common.
 */
export const stemOf = (name: string): string => name.replace(TABLE_EXTENSIONS, '').toLowerCase();

export const unnumberedStemOf = (name: string): string => stemOf(name).replace(NUMBERING, '');

/**
 * Tells whether a file may be one part of a table. Data warehouses write parts with no extension, such as `part-00000`,
 * so a name with a digit and no dot counts too.
 */
export const looksLikePart = (name: string): boolean =>
  !/^(readme|licen[cs]e|manifest)\b/i.test(name) && (hasTableExtension(name) || /^[^.]*\d[^.]*$/.test(name));

export const nameOfList = ([first, ...others]: string[]): string =>
  others.length > 0 ? `${first} and ${others.length} more` : first;

export function inAnyCase(names: string[], wanted: string): string | undefined {
  const fold = (name: string) => name.normalize().toLowerCase();
  return names.includes(wanted) ? wanted : names.find((name) => fold(name) === fold(wanted));
}

/**
 * Returns the columns and values that a Hive partition encodes in its folders, as in `log/year=2024/part-0.parquet`.
 */
export function partitionOf(name: string): [column: string, value: string][] {
  const unescape = (text: string) =>
    text.replace(/(%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
  return [...name.matchAll(/(?<=^|\/)([^/=]+)=([^/]*)(?=\/)/g)].map(([, column, value]) => [
    unescape(column),
    value === '__HIVE_DEFAULT_PARTITION__' || value === 'NULL' ? '' : unescape(value),
  ]);
}
