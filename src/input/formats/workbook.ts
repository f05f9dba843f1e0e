import { posix } from 'node:path';
import { detachedCopy } from '../../model/values';
import { FileFault } from '../problems';
import { readXml } from './zipped-xml';

/** Says how a cell shows its number: as a date, a time of day, a duration, or padded with zeros to this many digits. */
type NumberStyle = 'date' | 'clock' | 'duration' | number;

/** Holds the list of an .xlsx file's sheets, and the strings and styles that they share. */
export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  strings: string[];
  styles: NumberStyle[];
  /** This is true if the workbook counts days from 1904 instead of 1900, as Excel did on old Macs. */
  from1904: boolean;
}

/** These ranges of built-in number formats are dates or times, according to ECMA-376 part 1, section 18.8.30. */
const TIME_FORMATS: [low: number, high: number, style: NumberStyle][] = [
  [18, 21, 'clock'],
  [14, 22, 'date'],
  [27, 36, 'date'],
  [45, 47, 'duration'],
  [50, 58, 'date'],
];

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) return TIME_FORMATS.find(([low, high]) => id >= low && id <= high)?.[2] ?? 0;
  if (/^0{1,30}$/.test(code)) return code.length;
  const fields = code.replace(/"[^"]*"|\[(?!(?:h+|m+|s+)\])[^\]]*\]|[\\_*]./gi, '');
  if (/[dy]/i.test(fields)) return 'date';
  if (fields.includes('[')) return 'duration';
  if (/h/i.test(fields)) return 'clock';
  return /s/i.test(fields) ? 'duration' : /m/i.test(fields) ? 'date' : 0;
}

/** Collects the text of a string, which Excel may split into formatted runs, and skips its phonetic guide. */
export class RichText {
  private text = '';
  private inGuide = false;

  open(tag: string): void {
    if (tag === 'rPh') this.inGuide = true;
  }

  close(tag: string, text: string): void {
    if (tag === 'rPh') this.inGuide = false;
    else if (tag === 't' && !this.inGuide) this.text += text;
  }

  take(): string {
    const text = this.text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
    this.text = '';
    return text.replace(/\r\n?/g, '\n').trim();
  }
}

async function readStrings(path: string, part: string): Promise<string[]> {
  const strings: string[] = [];
  const richText = new RichText();
  await readXml(path, part, {
    open: (tag) => richText.open(tag),
    close: (tag, text) =>
      tag === 'si' ? strings.push(detachedCopy(richText.take())) : richText.close(tag, text),
  });
  return strings;
}

async function readStyles(path: string, part: string): Promise<NumberStyle[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: NumberStyle[] = [];
  let inCellStyles = false;
  await readXml(path, part, {
    open(tag, { numFmtId, formatCode }) {
      if (tag === 'numFmt') codes.set(numFmtId, formatCode);
      if (tag === 'cellXfs') inCellStyles = true;
      if (tag === 'xf' && inCellStyles) styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)));
    },
    close(tag) {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}

/**
 * Returns the paths of the files in the workbook that `from` refers to, keyed both by id and by type, such as
 * "styles". An empty `from` stands for the workbook's root.
 */
async function relatedParts(path: string, from: string): Promise<Map<string | undefined, string>> {
  const { dir, base } = posix.parse(from);
  const parts = new Map<string | undefined, string>();
  await readXml(path, posix.join(dir, '_rels', `${base}.rels`), {
    open(tag, { Id, Type = '', Target = '' }) {
      const part = posix.resolve('/', dir, Target).slice(1);
      if (tag === 'Relationship') parts.set(Id, part).set(posix.basename(Type), part);
    },
  });
  return parts;
}

export async function readWorkbook(path: string): Promise<Workbook> {
  const main = (await relatedParts(path, '')).get('officeDocument') ?? 'xl/workbook.xml';
  if (main.endsWith('.bin')) throw new FileFault('This is an .xlsb workbook. Save it as .xlsx or CSV.');
  const parts = await relatedParts(path, main);
  const sheets: Workbook['sheets'] = [];
  let from1904 = false;
  await readXml(path, main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (part !== undefined) sheets.push({ name, part, hidden: state !== 'visible' });
    },
  });
  if (sheets.length === 0) throw new FileFault('This zip file is not an .xlsx workbook. Unpack it first.');
  const strings = await readStrings(path, parts.get('sharedStrings') ?? 'xl/sharedStrings.xml');
  const styles = await readStyles(path, parts.get('styles') ?? 'xl/styles.xml');
  return { sheets, strings, styles, from1904 };
}
