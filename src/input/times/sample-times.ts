import type { Micros } from '../../model/tables';
import { filledText, type TableSample } from '../columns/sample';
import type { TableFile } from '../formats/source';
import { BadRow, FileFault } from '../problems';
import { timeJoiner } from './time-parts';
import { TimeSurvey } from './time-survey';

const [MINUTE, HOUR, DAY] = [60e6, 3600e6, 86_400e6];
/** Fewer times than this may all be whole hours or minutes by chance, or because a person typed them. */
const MANY_TIMES = 20;

/**
 * Parses the sample's times, with NaN for a row that has none. Returns null unless nine in ten filled cells are
 * times.
 */
export function sampleTimes(
  sample: TableSample,
  columns: number[],
  labels: string[],
  file: TableFile,
): Micros[] | null {
  const join = timeJoiner(columns, labels, sample);
  const texts = sample.rows.map((cells) =>
    columns.length > 1 ? join(cells) : filledText(cells[columns[0]]),
  );
  const filled = texts.filter((text) => text !== '');
  if (filled.length === 0 || !/\d\d/.test(filled[0])) return null;
  // The time zone is left out so that bare dates stay at midnight. Warnings are dropped, since this is only a trial.
  const quiet = { ...file, settings: { dateOrder: file.settings.dateOrder }, warn: () => {} };
  const survey = new TimeSurvey(quiet, '', 'dates');
  for (const text of filled) survey.add(text, 0);
  let faults = 0;
  try {
    const { reader } = survey.conclude();
    return texts.map((text) => {
      try {
        return text === '' ? NaN : reader.read(text, 0);
      } catch (error) {
        if (!(error instanceof BadRow) || ++faults * 10 > filled.length) throw error;
        return NaN;
      }
    });
  } catch (error) {
    if (error instanceof FileFault || error instanceof BadRow) return null;
    throw error;
  }
}

/**
 * Returns how far a more exact time for the same event could lie from these rounded times, or 0 if they are not
 * rounded.
 */
export function toleranceOf(times: Micros[]): number {
  const known = [...new Set(times.filter((time) => !Number.isNaN(time)))];
  const areWhole = (unit: number) => known.every((time) => time % unit === 0);
  const dates = known.map((time) => new Date(time / 1000));
  // Times that all fall at midnight on the 1st were rounded to the month or year. Their time zone is unknown, so the
  // tolerance is a day longer than the longest month or year.
  if (areWhole(DAY) && known.length > 1 && dates.every((date) => date.getUTCDate() === 1))
    return (dates.every((date) => date.getUTCMonth() === 0) ? 367 : 32) * DAY;
  if (areWhole(DAY)) return 2 * DAY;
  return (known.length >= MANY_TIMES && [HOUR, MINUTE].find(areWhole)) || 0;
}

/** Tells whether two columns describe the same moments, with the first column being the more exact. */
export function isFinerTime(fine: Micros[] | null, coarse: Micros[] | null): boolean {
  if (!fine || !coarse) return false;
  const tolerance = toleranceOf(coarse);
  const gaps = fine.map((time, row) => Math.abs(time - coarse[row])).filter((gap) => !Number.isNaN(gap));
  return toleranceOf(fine) < tolerance && gaps.filter((gap) => gap < tolerance).length > gaps.length * 0.9;
}
