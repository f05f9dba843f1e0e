import { headerAdvice } from '../columns/header-advice';
import { FileFault, MissingColumn } from '../problems';
import { containerOf } from './bytes';
import { DelimitedSource } from './delimited';
import { HEAD_LINES } from './header';
import { firstRowIn } from './headless-rows';
import { JsonSource } from './json-source';
import { isJsonDocument } from './json-values';
import { openKeyedLists } from './keyed-lists';
import { TextFile } from './lines';
import { openSheet } from './sheet';
import type { RowSource, TableFile } from './source';

export async function openSource(file: TableFile): Promise<RowSource> {
  const container = await containerOf(file.path);
  if (container === 'zip') return openSheet(file);
  if (container === 'office') {
    throw new FileFault(
      'This is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV.',
    );
  }
  const text = new TextFile(file);
  const hasJsonName = /\.(jsonl?|ndjson)(\.gz)?$/i.test(file.name);
  const openJson = async (format: JsonSource['format']) =>
    (await openKeyedLists(file, text, format)) ?? JsonSource.open(file, text, format);
  if (await isJsonDocument(text, hasJsonName)) return openJson('JSON');
  const head = await text.head(HEAD_LINES);
  const start = head.find((line) => line.trim() !== '')?.trim() ?? '';
  if (/^%%MatrixMarket matrix coordinate/i.test(start) && !file.settings.header) {
    const cells = head[firstRowIn(head, 0)]?.trim().split(/\s+/) ?? ['', ''];
    throw new MissingColumn(`It is a Matrix Market file. ${headerAdvice(file, cells)}`);
  }
  if (!hasJsonName && !/^\{\s*"/.test(start)) return new DelimitedSource(file, text, head);
  return openJson('JSON Lines');
}
