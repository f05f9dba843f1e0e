import type { AttributeColumn } from '../../model/tables';
import { MOST_UNCUT_VALUES } from '../../model/values';
import { fileLines, kindLines, settingLines } from '../advice';
import type { TableFile } from '../formats/source';
import { quote, quoteAll } from '../problems';
import type { AttributeSurvey } from './attribute-survey';
import { wordsOf } from './usual-names';

/** A column with fewer different values than this gives too little evidence for a statistical test. */
const FEW_VALUES = 20;
/** In fewer rows than this, a column often has a single value by chance. */
const FEW_ROWS = 4;
const CODED = `id ids code cd key no nr zip zipcode postcode postal plz fips sku occupation job profession industry sector
  employer major dorm school university education class category cat type kind genre tag topic label status group cluster
  community segment cohort department dept team club store shop branch brand channel campaign region country nationality
  state province prefecture county district municipality city location language lang locale race ethnicity religion party
  publisher author artist director seller vendor user item color colour device platform`;
/** A column name suggests codes if its last word is in CODED, unless it also has a word that suggests an amount. */
const CODE_NAME = new RegExp(`(^| )(${CODED.split(/\s+/).join('|')})(id|code)?( \\d)?$`);
const AMOUNT_NAME = /(^| )(n|num|number of|no of|count|total|per|in|by|size|age|years?|days?)( |$)/;

export interface ReadAttribute {
  survey: AttributeSurvey;
  column: AttributeColumn;
  isText: boolean;
}

function seemsSplitBy(mark: string, values: string[]): boolean {
  if (!values.some((value) => value.includes(mark))) return false;
  // Hive and Athena put U+0002 between the items of a list, and no other text contains it.
  if (mark === '\u0002') return true;
  const lists = values.slice(0, 10_000).map((value) => value.split(mark).map((part) => part.trim()));
  // If the cells are real lists, their items recur, so there are fewer different items than different cells. Splitting
  // names such as "Paris, France" gives more different items than cells.
  if (values.length >= FEW_VALUES) return new Set(lists.flat()).size < lists.length * 0.8;
  // With too few cells for statistics, order is the clue: "rock" may come first in one list and later in another,
  // whereas "France" in "Paris, France" never comes first.
  const firsts = new Set(lists.map(([first]) => first));
  return lists.some(([first, ...rest]) =>
    rest.some((item) => item !== first && /\p{L}/u.test(item) && firsts.has(item)),
  );
}

function warningAboutText(
  { survey: { id, label }, column }: ReadAttribute,
  file: TableFile,
): string | undefined {
  const { values, entity } = column;
  const separator = ['\u0002', ',', ';'].find((mark) => seemsSplitBy(mark, values));
  if (separator !== undefined) {
    return (
      `The column ${quote(label)} seems to hold lists. To split them, ${fileLines(file, { listSeparator: separator })}. ` +
      `To keep each cell whole, ${kindLines([id], 'category')}.`
    );
  }
  if (values.length < FEW_VALUES || values.length < entity.length * 0.9) return undefined;
  return `The column ${quote(label)} has a different value in nearly every row, so it explains little. To leave it out, ${kindLines([id], 'ignore')}.`;
}

function seemsCodes({ survey, column: { values }, isText }: ReadAttribute): boolean {
  const words = wordsOf(survey.label).join(' ');
  if (isText || !CODE_NAME.test(words) || (AMOUNT_NAME.test(words) && !/ (id|code)$/.test(words)))
    return false;
  const numbers = values.filter((value) => value !== 'NA').map(Number);
  return numbers.every(Number.isInteger) && new Set(numbers).size > MOST_UNCUT_VALUES;
}

/** Returns the `kind` settings that would keep these attributes exactly as they were read. */
function kindsAsRead(attributes: ReadAttribute[], ids: string[]): Record<string, string> {
  const kindOf = ({ survey, column, isText }: ReadAttribute) => {
    const numbers = column.values.filter((value) => value !== 'NA').map(Number);
    if (isText) return 'category';
    if (numbers.some(Number.isNaN)) return 'date';
    return survey.id === 'user.age' ? 'age' : numbers.every(Number.isInteger) ? 'integer' : 'decimal';
  };
  const chosen = attributes.filter(({ survey }) => ids.includes(survey.id));
  return Object.fromEntries(chosen.map((attribute) => [attribute.survey.id, kindOf(attribute)]));
}

/** Warns of attributes that may have been misread. An attribute that has a kind in dataset.json gets no warning. */
export function warningsAboutAttributes(
  attributes: ReadAttribute[],
  entityCount: number,
  file: TableFile,
): string[] {
  const open = attributes.filter(({ survey }) => survey.setting.kind === undefined && !survey.isDeclared);
  const warnings = open.flatMap((attribute) => (attribute.isText && warningAboutText(attribute, file)) || []);
  const warn = (
    test: (attribute: ReadAttribute) => boolean,
    text: (names: string, ids: string[]) => string,
  ) => {
    const found = open.filter(test).map(({ survey }) => survey);
    if (found.length > 0)
      warnings.push(
        text(
          quoteAll(found.map(({ label }) => label)),
          found.map(({ id }) => id),
        ),
      );
  };
  warn(
    ({ survey, isText }) => survey.errors.size > (isText || !survey.errors.has('#N/A') ? 0 : 1),
    (names, ids) =>
      `A spreadsheet's errors, such as #N/A or #REF!, stand in ${names} and give no feature. Correct them, or ` +
      `${settingLines({ attributes: kindsAsRead(open, ids) })} to accept that.`,
  );
  warn(
    seemsCodes,
    (names, ids) =>
      `The numbers in ${names} will be cut into ranges, but they may be codes. To make each a feature, ` +
      `${kindLines(ids, 'category')}. If they are amounts, ${kindLines(ids, 'integer')}.`,
  );
  warn(
    ({ column }) =>
      entityCount >= FEW_ROWS && column.values.length === 1 && column.entity.length === entityCount,
    (names, ids) =>
      `Every row has the same value in ${names}, which would top every explanation and explain nothing. ` +
      `To leave that out, ${kindLines(ids, 'ignore')}. To keep it, ${kindLines(ids, 'category')}.`,
  );
  return warnings;
}
