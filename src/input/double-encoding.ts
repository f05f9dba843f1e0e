import { isUtf8 } from 'node:buffer';
import type { Tables } from '../model/tables';
import { settingLines } from './advice';
import type { SourceRow } from './formats/source';
import { quote } from './problems';

/**
 * Matches the bytes of a UTF-8 character that were read as Latin-1. The lead bytes C6 to CB are left out, because
 * real text often has those letters (Æ to Ë) before a no-break space or a guillemet.
 */
const UTF8_AS_LATIN1 = /[\xC2-\xC5\xCC-\xDB][\x80-\xBF]|[\xE0-\xF4][\x80-\xBF]{2}/;

/** Facebook and Instagram export each byte of UTF-8 as a character of its own, which turns `Zoë` into `ZoÃ«`. */
function decoded(text: string): string {
  if (!UTF8_AS_LATIN1.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) && bytes.toString('latin1') === text ? bytes.toString() : text;
}

export function decodeCells(row: SourceRow): void {
  row.cells = row.cells.map((cell) => (typeof cell === 'string' ? decoded(cell) : cell?.map(decoded)));
}

export function warningsAboutDoubleEncoding({ users, actions }: Tables): string[] {
  const example = [users, actions]
    .flatMap(({ ids, names, columns }) => [ids, names, ...[...columns.values()].map(({ values }) => values)])
    .map((texts) => texts.find((text) => text && decoded(text) !== text))
    .find(Boolean);
  if (!example) return [];
  return [
    `${quote(example)} seems to be ${quote(decoded(example))} encoded twice, as in the exports of Facebook and Instagram. ` +
      `To mend such text, ${settingLines({ doubleEncoded: true })}. To keep it, ${settingLines({ doubleEncoded: false })}.`,
  ];
}
