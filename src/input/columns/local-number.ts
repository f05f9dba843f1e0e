import { parseNumber } from '../../model/values';

export type DecimalMark = '.' | ',';

const GAP = "['’ \\u00A0\\u2009\\u202F]";

function numberPattern(mark: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<gap>${grouping}|${GAP})\\d{3}(?:\\k<gap>\\d{3})*`;
  const indian = `[1-9]\\d?(?:${grouping}\\d\\d)+${grouping}\\d{3}`;
  return new RegExp(
    `^(?<sign>[+-]?)(?<whole>${grouped}|${indian}|\\d*)(?:${mark}(?<decimals>\\d+))?(?<power>[eE][+-]?\\d+)?$`,
  );
}

const PATTERNS = { '.': numberPattern('\\.', ','), ',': numberPattern(',', '\\.') };

/** Converts full-width digits, the typographic minus and the accountant's negatives, (8.5) and 8.5-, to plain ASCII. */
function withPlainSigns(text: string): string {
  return text
    .replace(/[\uFF0B-\uFF19]/g, (character) => character.normalize('NFKC'))
    .replace(/^[−–]/, '-')
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, '-$1$2');
}

/**
 * Rewrites a number that uses this decimal mark in the form that `parseNumber` reads. Returns null for any other
 * text.
 */
export function respellNumber(text: string, mark: DecimalMark, allowLeadingZeros: boolean): string | null {
  if (!text.includes(mark === '.' ? ',' : '.') && parseNumber(text) !== null) return text;
  const parts = text.length > 100 ? undefined : PATTERNS[mark].exec(withPlainSigns(text))?.groups;
  if (!parts) return null;
  const { sign, whole, decimals, power = '' } = parts;
  const digits = whole.replace(/\D/g, '');
  const number = `${sign}${allowLeadingZeros ? digits.replace(/^0+(?=\d)/, '') : digits}${decimals ? `.${decimals}` : ''}${power}`;
  return parseNumber(number) === null ? null : number;
}
