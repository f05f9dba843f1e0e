import { didYouMean } from '../../model/did-you-mean';
import { requiredRolesIn } from '../columns/column-choice';
import { FileFault, quote, quoteAll } from '../problems';
import { settingOf } from '../settings';
import { findHeader, HEAD_LINES } from './header';
import type { TextRow } from './row-splitter';
import { type CellAttributes, cellText } from './sheet-cell';
import { isFilled, type OnBytes, type RowSource, type TableFile } from './source';
import { readWorkbook, RichText, type Workbook } from './workbook';
import { streamXml } from './zipped-xml';

function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference ?? '')?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

async function* sheetRows(file: TableFile, workbook: Workbook, part: string, onBytes?: OnBytes) {
  const richText = new RichText();
  let rows: TextRow[] = [];
  let cells: string[] = [];
  let line = 0;
  let cell: CellAttributes = {};
  let value = '';
  let hasFormula = false;
  const shares = streamXml(file.path, part, {
    open(tag, attributes) {
      richText.open(tag);
      if (tag === 'row') [line, cells] = [Number(attributes.r) || line + 1, []];
      else if (tag === 'c') [cell, value, hasFormula] = [attributes, '', false];
      else if (tag === 'f') hasFormula = true;
      else if (tag === 'mergeCell' && !/^[A-Z]+(\d+):[A-Z]+\1$/.test(attributes.ref ?? '')) {
        file.warn('Some cells are merged across rows. Only the top row of each has the value.');
      }
    },
    close(tag, text) {
      richText.close(tag, text);
      if (tag === 'v') value = text.trim();
      else if (tag === 'c') {
        if (hasFormula && value === '' && cell.t !== 'str') {
          file.warn(
            'Some formulas have no stored result and were read as empty. Open the workbook and save it.',
          );
        }
        const column = columnOf(cell.r) ?? cells.length;
        while (cells.length < column) cells.push('');
        cells[column] =
          cell.t === 'inlineStr'
            ? richText.take()
            : cellText(value, cell, workbook, { table: file.table, line });
      } else if (tag === 'row' && cells.some(isFilled)) rows.push({ line, cells, text: cells.join('\t') });
    },
  });
  for await (const share of shares) {
    onBytes?.(Math.floor(share * file.bytes));
    yield rows;
    rows = [];
  }
}

async function headOf(file: TableFile, workbook: Workbook, part: string): Promise<TextRow[]> {
  const head: TextRow[] = [];
  for await (const rows of sheetRows(file, workbook, part)) {
    if (head.push(...rows) >= HEAD_LINES) break;
  }
  return head.slice(0, HEAD_LINES);
}

/**
 * Returns the sheet that dataset.json names, or that is named after the table, or else the visible sheet with its
 * columns.
 */
export async function chooseSheet(file: TableFile, workbook: Workbook): Promise<Workbook['sheets'][number]> {
  const wanted = file.settings.sheet ?? file.table;
  const named = workbook.sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (named) return named;
  if (file.settings.sheet !== undefined) {
    const names = workbook.sheets.map(({ name }) => name);
    throw new FileFault(`There is no sheet ${quote(wanted)}.${didYouMean(wanted, names)}`);
  }
  const filled = [];
  for (const sheet of workbook.sheets.filter(({ hidden }) => !hidden)) {
    const head = await headOf(file, workbook, sheet.part);
    if (head.length > 0)
      filled.push({ ...sheet, roles: requiredRolesIn(findHeader(head, file).cells, file) });
  }
  const mostRoles = Math.max(...filled.map(({ roles }) => roles));
  const likeliest = filled.filter(({ roles }) => roles === mostRoles);
  if (likeliest.length < 2) return likeliest[0] ?? workbook.sheets[0];
  const names = quoteAll(likeliest.map(({ name }) => name));
  throw new FileFault(
    `The workbook has the sheets ${names}. Choose one with ${settingOf(file.table, 'sheet')}.`,
  );
}

export async function openSheet(file: TableFile): Promise<RowSource> {
  const workbook = await readWorkbook(file.path);
  const { name, part } = await chooseSheet(file, workbook);
  const { cells: header, line: headerLine } = file.settings.header
    ? { cells: file.settings.header, line: undefined }
    : findHeader(await headOf(file, workbook, part), file);
  return {
    format: 'Excel',
    header,
    headerLine,
    details: () => [`sheet ${quote(name)}`],
    async *rows(onBytes) {
      for await (const rows of sheetRows(file, workbook, part, onBytes)) {
        yield rows.filter(({ line }) => line > (headerLine ?? 0));
      }
    },
  };
}
