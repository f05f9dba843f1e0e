import { printable, displayWidth } from './terminal-text';

/** Lays rows out as a table, with the first `textColumns` aligned left and the figures after them aligned right. */
export function inColumns(rows: string[][], textColumns: number): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => displayWidth(row[column]))));
  const pad = (cell: string, column: number) => {
    const space = ' '.repeat(widths[column] - displayWidth(cell));
    return column < textColumns ? cell + space : space + cell;
  };
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}
