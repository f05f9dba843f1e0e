import { strToU8, zipSync } from 'fflate';

/** Text goes in the shared strings. An object gives a cell's attributes and inner XML. */
export type SheetCell = string | number | null | { attributes: string; xml: string };

export const dateCell = (days: number): SheetCell => ({ attributes: 's="1"', xml: `<v>${days}</v>` });
export const paddedCell = (code: number): SheetCell => ({ attributes: 's="2"', xml: `<v>${code}</v>` });

export function workbookParts(
  sheets: Record<string, SheetCell[][]>,
  from1904 = false,
): Record<string, string> {
  const strings: string[] = [];
  const cellXml = (cell: SheetCell, reference: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${reference}" ${cell.attributes}>${cell.xml}</c>`;
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const rowXml = (cells: SheetCell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, 'ABCDEFGH'[column] + (row + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const sheetParts = names.map((name, index) => [
    `xl/worksheets/sheet${index}.xml`,
    `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
  ]);
  const each = (xml: (name: string, index: number) => string) => names.map(xml).join('');
  return {
    ...Object.fromEntries(sheetParts),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(from1904)}"/><sheets>${each((name, index) => `<sheet name="${name}" r:id="r${index}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, index) => `<Relationship Id="r${index}" Target="worksheets/sheet${index}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>',
  };
}

export function zipped(parts: Record<string, string | Uint8Array>): Uint8Array {
  const bytes = (part: string | Uint8Array) =>
    Uint8Array.from(typeof part === 'string' ? strToU8(part) : part);
  const entries = Object.entries(parts).map(([name, part]) => [name, bytes(part)]);
  return zipSync(Object.fromEntries(entries), { mtime: '2020-01-01' });
}

export function workbook(sheets: Record<string, SheetCell[][]>, from1904 = false): Uint8Array {
  return zipped(workbookParts(sheets, from1904));
}
