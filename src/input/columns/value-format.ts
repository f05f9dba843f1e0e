import { formatTime, parseIsoTime } from '../../model/iso-time';
import { isPlaceholder, parseNumber } from '../../model/values';
import { fileLines, kindLines } from '../advice';
import type { RowSource, TableFile } from '../formats/source';
import { BadRow, FileFault, quote } from '../problems';
import { TimeSurvey } from '../times/time-survey';
import { parseWrittenTime } from '../times/written-time';
import type { AttributeSurvey } from './attribute-survey';
import { type DecimalMark, respellNumber } from './local-number';

/** Describes how to convert an attribute's values, such as `1.234,5` or `24/03/2020`, to their standard form. */
interface ValueFormat {
  isText: boolean;
  /** If values are rewritten, this note tells the import summary how. */
  note?: string;
  /**
   * Returns the standard form, or null for a missing value. Throws `BadRow` if the value is not of the declared kind.
   */
  normalize: (value: string) => string | null;
}

const TEXT: ValueFormat = { isText: true, normalize: (value) => value };
const MARK_NAMES = { '.': 'decimal points', ',': 'decimal commas' };
const DATE_LABEL = /(\b|_)(date|timestamp|birth|born|dob|joined|created|release)|_at$|date$/i;

/**
 * Tells whether a value means "missing". The word "none" beside "1" and "2" is a real answer, so it counts as missing
 * only if the attribute is declared to hold numbers or dates.
 */
function isMissing(value: string, { isDeclared }: AttributeSurvey): boolean {
  return isPlaceholder(value) && (isDeclared || value.toLowerCase() !== 'none');
}

/** Decides whether one attribute holds numbers or dates, and how they are written. */
class FormatDetector {
  constructor(
    private readonly file: TableFile,
    private readonly source: RowSource,
    private readonly survey: AttributeSurvey,
    private readonly values = survey.isText
      ? []
      : [...survey.values.keys()].filter((value) => !isMissing(value, survey)),
  ) {}

  /** Returns the decimal mark if exactly one of the two marks fits every value in the column. */
  provenMark(): DecimalMark | undefined {
    const marks = (['.', ','] as const).filter((mark) =>
      this.values.every((value) => this.number(value, mark)),
    );
    return marks.length === 1 ? marks[0] : undefined;
  }

  decide(markOfFile: DecimalMark | undefined): ValueFormat {
    const { isText, isDeclared, setting } = this.survey;
    if (isText || (this.values.length === 0 && !isDeclared)) return TEXT;
    if (this.file.settings.verbatim) return this.verbatim();
    if (setting.kind === 'date') return this.dates();
    const given = this.file.settings.decimalMark;
    const [best, other] = (given ? [given] : (['.', ','] as const))
      .map((mark) => ({ mark, misfits: this.values.filter((value) => !this.number(value, mark)) }))
      .sort((a, b) => a.misfits.length - b.misfits.length);
    const isTied = other?.misfits.length === best.misfits.length;
    const numbers = () => this.numbers(isTied ? this.breakTie(markOfFile) : best.mark);
    if (best.misfits.length === 0 || setting.kind !== undefined || setting.cuts?.length) return numbers();

    const notDates = this.values.filter((value) => !isDate(value));
    if (isDeclared) return notDates.length < best.misfits.length ? this.dates() : numbers();
    if (notDates.length > 0) {
      const isMixed = best.misfits.every((value) => this.number(value, best.mark === '.' ? ',' : '.'));
      if (isMixed && !given) this.warnOfText('mixes decimal points and decimal commas', 'decimal');
      else this.warnIfFew(best.misfits, 'number', 'decimal');
      this.warnIfFew(notDates, 'date', 'date');
      return TEXT;
    }
    if (!this.values.some(hasShortYear)) return this.dates();
    this.warnOfText(`may hold dates with two-digit years, such as ${quote(this.values[0])}`, 'date');
    return TEXT;
  }

  private number(value: string, mark: DecimalMark): string | null {
    // JSON and Excel store real numbers with a decimal point, even if their text cells use a comma.
    if (this.source.format !== 'text' && parseNumber(value) !== null) return value;
    return respellNumber(value, mark, this.survey.isDeclared);
  }

  /**
   * Chooses the decimal mark when both the point and the comma fit every value. The choice matters: "1,234" is 1234
   * with a decimal point, but 1.234 with a decimal comma.
   */
  private breakTie(markOfFile: DecimalMark | undefined): DecimalMark {
    const differing = this.values.find((value) => {
      const [withPoint, withComma] = [this.number(value, '.'), this.number(value, ',')];
      return withPoint !== null && withComma !== null && withPoint !== withComma;
    });
    if (differing === undefined) return '.';
    const { label, id, values } = this.survey;
    const setMark = (['.', ','] as const)
      .map((decimalMark) => `For ${MARK_NAMES[decimalMark]}, ${fileLines(this.file, { decimalMark })}.`)
      .join(' ');
    const isClean = parseNumber(differing) !== null;
    const isPlainCsv = isClean && this.source.delimiter === ',';
    const mark = isPlainCsv ? '.' : (markOfFile ?? (isClean ? '.' : undefined));
    if (mark === undefined) {
      throw new FileFault(
        `${quote(differing)} could be ${this.number(differing, '.')} or ${this.number(differing, ',')}. ` +
          `${setMark} If it is a code, ${kindLines([id], 'category')}.`,
        { line: values.get(differing), column: label },
      );
    }
    const isSurelyClean = markOfFile === undefined ? isPlainCsv : isClean && markOfFile === '.';
    if (!isSurelyClean) {
      this.file.warn(
        `In the column ${quote(label)}, ${quote(differing)} was read as ${this.number(differing, mark)}. ${setMark}`,
      );
    }
    return mark;
  }

  private numbers(mark: DecimalMark): ValueFormat {
    const { label, id, isDeclared } = this.survey;
    if (
      !isDeclared &&
      DATE_LABEL.test(label) &&
      this.values.every((value) => /^[1-9]\d{4,}(\.\d+)?$/.test(value))
    ) {
      this.file.warn(
        `The column ${quote(label)} was read as numbers. If they are dates, ${kindLines([id], 'date')}. If not, ${kindLines([id], this.values.some((value) => value.includes('.')) ? 'decimal' : 'integer')}.`,
      );
    }
    const changed = this.values.find((value) => (this.number(value, mark) ?? value) !== value);
    return {
      isText: false,
      note: changed && `numbers with ${MARK_NAMES[mark]}: ${quote(changed)} is ${this.number(changed, mark)}`,
      normalize: (value) => {
        if (isPlaceholder(value)) return value === 'NA' ? value : null;
        return this.number(value, mark) ?? this.refuse(value, 'number');
      },
    };
  }

  private dates(): ValueFormat {
    const { label, values } = this.survey;
    // The time zone does not apply to attributes, since a birthday is the same day everywhere.
    const file = { ...this.file, settings: { ...this.file.settings, timeZone: undefined } };
    const times = new TimeSurvey(file, label, 'dates');
    for (const [value, line] of values) times.add(value, line);
    const { reader, description } = times.conclude();
    if (this.values.some(hasShortYear)) {
      file.warn(`The two-digit years in the column ${quote(label)} were read as 1969 to 2068.`);
    }
    const isClean = (value: string) => file.settings.timeFormat === undefined && parseIsoTime(value) !== null;
    return {
      isText: false,
      note: this.values.every(isClean) ? undefined : description,
      normalize: (value) => {
        if (isPlaceholder(value)) return null;
        if (isClean(value)) return value;
        const time = formatTime(reader.read(value, values.get(value) ?? 0));
        return value.includes(':') ? time : time.replace('T00:00:00Z', '');
      },
    };
  }

  private verbatim(): ValueFormat {
    const { kind } = this.survey.setting;
    const fits = (value: string) =>
      (kind !== 'date' && parseNumber(value) !== null) ||
      ((kind ?? 'date') === 'date' && parseIsoTime(value) !== null);
    return {
      isText: false,
      normalize: (value) =>
        value === 'NA' || fits(value) ? value : this.refuse(value, kind === 'date' ? kind : 'number'),
    };
  }

  private refuse(value: string, wanted: string): never {
    throw new BadRow(
      `${quote(value)} is not a ${wanted}, which "${this.survey.id}" must be.`,
      this.survey.label,
    );
  }

  private warnIfFew(misfits: string[], wanted: string, kind: string): void {
    const isCode = (value: string) => /^0\d+$/.test(value);
    if (misfits.length * 2 >= this.values.length || misfits.some(isCode)) return;
    const line = this.survey.values.get(misfits[0]);
    this.warnOfText(`has mostly ${wanted}s, but ${quote(misfits[0])} in line ${line} is not one`, kind);
  }

  private warnOfText(reason: string, kind: string): void {
    const { id, label } = this.survey;
    const fitting = id === 'user.age' && kind === 'decimal' ? 'age' : kind;
    this.file.warn(
      `The column ${quote(label)} ${reason}, so it was read as text. Correct or blank the odd cells, ` +
        `and ${kindLines([id], fitting)}. If it is text, ${kindLines([id], 'category')}.`,
    );
  }
}

function hasShortYear(value: string): boolean {
  return parseWrittenTime(value)?.date.hasShortYear ?? false;
}

function isDate(value: string): boolean {
  if (parseIsoTime(value) !== null) return true;
  const written = parseWrittenTime(value);
  if (
    !written ||
    typeof written.offset === 'string' ||
    Number.isNaN((written.clock ?? 0) + (written.offset ?? 0))
  )
    return false;
  return Object.values(written.date.start).some((day) => Number.isSafeInteger(day * 1e6));
}

export function detectFormats(surveys: AttributeSurvey[], file: TableFile, source: RowSource): ValueFormat[] {
  const detectors = surveys.map((survey) => new FormatDetector(file, source, survey));
  const marks = [...new Set(detectors.flatMap((detector) => detector.provenMark() ?? []))];
  return detectors.map((detector) => detector.decide(marks.length === 1 ? marks[0] : undefined));
}
