// "NaN" means missing only with exactly these capitals, because Nan is a name and a place.
const MISSING = /^(?:|[Nn]ull|NULL|N\/A|n\/a|NaN|\\\\?N)$/;
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A column with more different numbers or dates than this is cut into ranges. */
export const MOST_UNCUT_VALUES = 10;

/** Returns the name under which a column or a JSON key is stored. */
export function attributeName(text: string): string {
  // Lower-casing can take a text out of Unicode normal form (NFC), so the text is normalized last.
  return text.trim().toLowerCase().normalize('NFC');
}

/**
 * Returns a cell as it is stored, or null if it means "missing". `NA` is kept, because in a column of text it may be a
 * real value, such as Namibia's code.
 */
export function cleanValue(text: string): string | null {
  const value = text.trim();
  return MISSING.test(value) ? null : value.normalize('NFC');
}

/** Reads a number written with a decimal point and no grouping. A code such as `007` is not a number. */
export function parseNumber(text: string): number | null {
  if (!NUMBER.test(text)) return null;
  const number = Number(text);
  // Adding zero turns -0 into 0.
  return Number.isFinite(number) ? number + 0 : null;
}

/**
 * Tells whether the text is how R, Python, SQL or a spreadsheet writes "none" where a number, a time or an id belongs.
 */
export function isPlaceholder(text: string): boolean {
  return /^(?:null|none|n\/?a|nan|nat|<na>|#n\/a|\\\\?N)$/i.test(text);
}

/** Tells whether the text is an error that a spreadsheet shows in place of a formula's result. */
export function isSheetError(text: string): boolean {
  return text.startsWith('#') && /^#(N\/A|NAME\?|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|ERROR)!)$/.test(text);
}

/** Returns a well-formed copy of a text. A slice would keep in memory the whole chunk of the file that it came from. */
export function detachedCopy(text: string): string {
  // In V8, a substring of under 13 characters is already a copy, so only longer texts need copying through a Buffer.
  return text.length < 13 ? text.toWellFormed() : Buffer.from(text).toString();
}
