import { requiredRolesIn } from '../columns/column-choice';
import { FileFault, quote } from '../problems';
import { findHeader } from './header';
import { firstRowIn, isRowAfterAll, percentLinesIn, refitSpaced } from './headless-rows';
import { type Quotes, RowSplitter } from './row-splitter';
import { filledWidth, type TableFile } from './source';

/**
 * If two delimiters fit equally well, the earlier wins. `::` precedes `|` because MovieLens uses pipes inside its
 * cells.
 */
const DELIMITERS = [',', ';', '\t', '::', '|', '\u0001'];

interface Layout {
  delimiter: string;
  header: string[];
  headerLine?: number;
  firstRowLine: number;
}

/**
 * Splits the row that starts at a line. The lines above are ignored, because a title may contain an unmatched quote.
 */
function rowAt(head: string[], index: number, delimiter: string, quotes: Quotes = 'doubled') {
  const splitter = new RowSplitter(delimiter, quotes);
  try {
    for (let next = index; next < head.length; next++) {
      const row = splitter.push(head[next], next + 1);
      if (row) return { ...row, delimiter, nextLine: next + 2 };
    }
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
  }
  return { line: index + 1, cells: [head[index]], text: head[index], delimiter, nextLine: index + 2 };
}

/**
 * Chooses the delimiter of a file with no header line, as the one that gives the most rows the width of the `header`
 * setting.
 */
function fittingDelimiter(head: string[], first: number, delimiters: string[], file: TableFile): string {
  const { header = [], quotes } = file.settings;
  const scored = delimiters.map((delimiter) => {
    const rows = head.slice(first).map((_, index) => rowAt(head, first + index, delimiter, quotes));
    if (delimiter === ' ') for (const row of rows) refitSpaced(row, header.length);
    const fits = rows.filter(({ cells }) => [cells.length, filledWidth(cells)].includes(header.length));
    // NetworkX ends a row with a dictionary, such as `1 2 {'a': 1, 'b': 2}`, whose commas separate no columns.
    const score = delimiter !== ' ' && /^[^\s,;|]+ [^\s,;|]+ \{.*\}$/.test(head[first]) ? 0 : fits.length;
    const splits = rows[0].cells.length > 1;
    // `fitsFirst` says that the delimiter splits the first row into the expected number of cells. If another delimiter
    // does so, the space is ruled out below, since many values contain spaces.
    return { delimiter, splits, score, fitsFirst: score > 0 && fits[0] === rows[0] };
  });
  const isSpaceOut = scored.some(({ delimiter, fitsFirst }) => delimiter !== ' ' && fitsFirst);
  const ranked = scored
    .filter(({ delimiter }) => delimiter !== ' ' || !isSpaceOut)
    .sort((a, b) => b.score - a.score || Number(b.splits) - Number(a.splits));
  return ranked[0].delimiter;
}

function headlessLayout(head: string[], top: number, given: string | undefined, file: TableFile) {
  const { header = [], quotes } = file.settings;
  const found = firstRowIn(head, top);
  const sure = found < 0 ? head.length : found;
  const percentLines = percentLinesIn(head, top, sure);
  const start = found < 0 ? percentLines.at(0) : found;
  const delimiter =
    given ??
    (start === undefined ? DELIMITERS[0] : fittingDelimiter(head, start, [...DELIMITERS, ' '], file));
  const first = percentLines
    .map((at) => rowAt(head, at, delimiter, quotes))
    .find((row) => isRowAfterAll(row, delimiter, header.length));
  if (first && (delimiter === ' ' || /^\s*%\s/.test(first.text) || requiredRolesIn(first.cells, file) > 1)) {
    file.warn(
      `Line ${first.line}, ${quote(first.text)}, was read as a row. If it is a comment, start it with "# ". ` +
        'If it is a row, put its first cell in quotes.',
    );
  }
  return { delimiter, firstRowLine: first?.line ?? sure + 1 };
}

/** Finds the delimiter, the header and the first row among a text file's first lines. */
export function findLayout(head: string[], file: TableFile): Layout {
  const { header, quotes } = file.settings;
  const announced = /^"?sep=(.)"?[\s,;]*$/i.exec(head[0] ?? '')?.[1];
  const top = announced === undefined ? 0 : 1;
  const given = file.settings.delimiter ?? announced;
  const delimiters = given === undefined ? DELIMITERS : [given];
  if (header) return { header, ...headlessLayout(head, top, given, file) };
  const rows = head.slice(top).flatMap((_, index) => {
    const splits = delimiters.map((delimiter) => rowAt(head, top + index, delimiter, quotes));
    if (splits.some((row) => filledWidth(row.cells) === 0)) return [];
    const ranked = splits.map((row) => ({ row, roles: requiredRolesIn(row.cells, file) }));
    return ranked.sort((a, b) => b.roles - a.roles || b.row.cells.length - a.row.cells.length)[0].row;
  });
  const { delimiter, cells, line, nextLine } = findHeader(rows, file);
  return { delimiter, header: cells, headerLine: line, firstRowLine: nextLine };
}
