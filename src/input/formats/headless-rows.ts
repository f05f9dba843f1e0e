import { filledWidth } from './source';
import type { TextRow } from './row-splitter';

/** Comments start with `# ` in SNAP's files, and with `%` in KONECT and Matrix Market. `#jazz` and `%C3%A9` are ids. */
const COMMENT = /^\s*(#(\s|$)|%(?![\dA-F]{2}))/;
/** Matches the comments by which SNAP, KONECT and Matrix Market say that every link goes both ways. */
const SAYS_UNDIRECTED = /^\s*(%\s*sym\b|%%MatrixMarket.*\ssymmetric|#\s+undirected)/i;
/** Matches the first line of a KONECT or Matrix Market file, which names the format. */
const NAMES_FORMAT = /^\s*%(%MatrixMarket|\s*(a?sym|bip)(\s|$))/i;

export const isComment = (line: string): boolean => COMMENT.test(line);

/**
 * Tells whether a line that starts like a comment, such as `%ann,7`, is really a row because it has the right width.
 */
export function isRowAfterAll(row: TextRow, delimiter: string, width: number): boolean {
  if (delimiter === ' ') {
    if (!/^\s*%[^\s%]/.test(row.text)) return false;
    refitSpaced(row, width);
  }
  return !NAMES_FORMAT.test(row.text) && [row.cells.length, filledWidth(row.cells)].includes(width);
}

/**
 * A line that starts with `%` may be a comment or a data row. Returns the indexes of such lines from `top` up to `end`,
 * or none for a Matrix Market file, where they are always comments.
 */
export function percentLinesIn(head: string[], top: number, end: number): number[] {
  if (/^%%MatrixMarket/i.test(head[0] ?? '')) return [];
  return [...head.keys()].slice(top, end).filter((at) => /^\s*%/.test(head[at]));
}

/** Returns the index of the first line that is certainly a row, or -1. It skips Matrix Market's line of dimensions. */
export function firstRowIn(head: string[], top: number): number {
  const rows = head.flatMap((line, at) => (at >= top && line.trim() !== '' && !isComment(line) ? at : []));
  return rows[/^%%MatrixMarket/i.test(head[0] ?? '') ? 1 : 0] ?? -1;
}

export const undirectedComment = (lines: string[]): string | undefined =>
  lines.find((line) => SAYS_UNDIRECTED.test(line));

/**
 * Splits a row again if single spaces gave it the wrong width. Its columns may be aligned by runs of spaces or tabs,
 * and NetworkX ends a row with a dictionary that contains spaces.
 */
export function refitSpaced(row: TextRow, width: number): void {
  if (row.cells.length === width || filledWidth(row.cells) === width) return;
  const [, before, dictionary] = /^([^{]*)(?:\s(\{.*\}))?$/.exec(row.text.trim()) ?? [];
  if (before === undefined || before.includes('"')) return;
  const cells = before.trim().split(/[ \t]+/);
  if (dictionary !== undefined && cells.length < width) cells.push(dictionary);
  if (cells.length === width) row.cells = cells;
}
