/** A currency mark is an ISO code or a sign. Many signs, such as "$" and "kr", are shared by several currencies. */
interface Meaning {
  codes: Set<string>;
  /** Gives the code of the currency that the sign means by default, such as USD for "$". */
  usual?: string;
}

/** Lists currency signs that people write but that Node's English `Intl.NumberFormat` does not produce. */
const OTHER_MARKS = {
  USD: ['US$'],
  CAD: ['C$'],
  AUD: ['AU$'],
  SGD: ['S$'],
  JPY: ['円', '￥'],
  CNY: ['元', '￥', 'RMB'],
  KRW: ['원'],
  CHF: ['Fr'],
  INR: ['Rs'],
  TRY: ['TL'],
  RUB: ['руб'],
  UAH: ['грн'],
  ZAR: ['R'],
};

let meanings: Map<string, Meaning> | undefined;

function listMeanings(): Map<string, Meaning> {
  const found = new Map<string, Meaning>();
  const add = (mark: string, code: string, isUsual: boolean) => {
    const meaning = found.get(mark) ?? { codes: new Set() };
    meaning.codes.add(code);
    if (isUsual) meaning.usual ??= code;
    found.set(mark, meaning);
  };
  for (const currency of Intl.supportedValuesOf('currency')) {
    for (const currencyDisplay of ['code', 'symbol', 'narrowSymbol'] as const) {
      const parts = new Intl.NumberFormat('en', {
        style: 'currency',
        currency,
        currencyDisplay,
      }).formatToParts(0);
      const mark = parts.find(({ type }) => type === 'currency')?.value ?? currency;
      // One-letter currency signs are left out, because the K in "12K" is more often a multiplier or a unit than a
      // currency.
      if (!/^[a-z]$/i.test(mark)) add(mark, currency, currencyDisplay !== 'narrowSymbol');
    }
  }
  for (const [code, marks] of Object.entries(OTHER_MARKS)) for (const mark of marks) add(mark, code, true);
  return found;
}

const meaningOf = (mark: string) => (meanings ??= listMeanings()).get(mark);

export const isCurrencyMark = (text: string): boolean => meaningOf(text) !== undefined;

/** A dataset's currency may be any unit, such as "points". Only an ISO code is rewritten, as "eur" is to "EUR". */
export const withCodeInCapitals = (unit: string): string =>
  Intl.supportedValuesOf('currency').includes(unit.toUpperCase()) ? unit.toUpperCase() : unit;

/** Says whether two marks mean one currency. A sign that the `named` currency uses is taken to mean that currency. */
export function isSameCurrency(a: string, b: string, named?: string): boolean {
  const currencyOf = (mark: string) => {
    const { codes, usual } = meaningOf(mark) ?? {};
    if (named !== undefined && codes?.has(named)) return named;
    return usual ?? (codes?.size === 1 ? [...codes][0] : mark);
  };
  return currencyOf(a) === currencyOf(b);
}
