import { stringify } from 'csv-stringify/sync';
import { formatTime } from '../model/iso-time';
import type { StudyReport } from './study-report';
import { coverageOf, LATER, MINED } from './medians';

/** The header is written even with no rows. Ids and names are escaped, so that no spreadsheet runs one as a formula. */
const csv = <Row extends object>(rows: Row[], columns: (keyof Row & string)[]) =>
  stringify(rows, {
    header: true,
    columns,
    bom: true,
    escape_formulas: true,
    quoted_match: /[\n\r;\t]/,
    // Numbers are exempt from escaping, which would take a negative number for a formula.
    cast: { number: (value) => ({ value: String(value), escape_formulas: false }), boolean: String },
  });

const TALLY = ['finishedCount', 'gaveUpCount', 'medianCoverage'] as const;

const against = (varied: 'k' | 'l') => (report: StudyReport) =>
  csv(report.against[varied], ['algorithm', 'k', 'l', ...TALLY, 'medianMilliseconds']);

export const STUDY_TABLES: Record<string, (report: StudyReport) => string> = {
  'by-k.csv': against('k'),
  'by-l.csv': against('l'),

  'trials.csv': ({ trials }) =>
    csv(
      trials.map((trial) => ({
        ...trial,
        followupCount: trial.followupCounts[MINED],
        gaveUp: !trial.coveredCounts,
        coverage: coverageOf(trial, MINED),
      })),
      ['influencerId', 'followupCount', 'algorithm', 'k', 'l', 'gaveUp', 'coverage', 'milliseconds'],
    ),

  'holdout.csv': ({ heldOut }) =>
    csv(heldOut, ['algorithm', ...TALLY, 'medianLaterCoverage', 'aboveGreedyCount', 'belowGreedyCount']),

  'holdout-trials.csv': ({ holdout }) =>
    csv(
      (holdout?.trials ?? []).map((trial) => ({
        ...trial,
        followupCount: trial.followupCounts[MINED],
        laterFollowupCount: trial.followupCounts[LATER],
        gaveUp: !trial.coveredCounts,
        coverage: coverageOf(trial, MINED),
        laterCoverage: coverageOf(trial, LATER),
      })),
      [
        'influencerId',
        'followupCount',
        'laterFollowupCount',
        'algorithm',
        'gaveUp',
        'coverage',
        'laterCoverage',
      ],
    ),

  'lift.csv': ({ lifts }) =>
    csv(lifts, [
      'algorithm',
      'noRowsCount',
      'gaveUpCount',
      'comparedCount',
      'medianFeatureCount',
      'medianLift',
      'medianLaterLift',
      'medianLaterCoverage',
      'heldCount',
      'emptyLaterCount',
    ]),

  'lift-trials.csv': ({ holdout }) =>
    csv(holdout?.lifts ?? [], [
      'influencerId',
      'algorithm',
      'gaveUp',
      'rowCount',
      'featureCount',
      'coverage',
      'networkCoverage',
      'lift',
      'laterCoverage',
      'laterNetworkCoverage',
      'laterLift',
    ]),

  'verdicts.csv': ({ verdicts }) =>
    csv(verdicts.counts, ['verdict', 'influencerCount', 'topInfluencerCount']),

  'forecast.csv': ({ backtest }) =>
    csv(backtest?.scores.map((score) => ({ ...backtest, ...score, from: formatTime(backtest.from) })) ?? [], [
      ...(['method', 'from', 'windowSeconds', 'personCount', 'followupCount'] as const),
      ...(['promisedCount', 'insideShare', 'deviance', 'intervalScore'] as const),
    ]),

  'distribution.csv': ({ distribution }) => csv(distribution.points, ['followupCount', 'influencerCount']),

  'summary.csv': ({
    dataset,
    influencerCount,
    holdout,
    distribution: { slope, alpha, xMin },
    peakMemory,
    verdicts: { windowSeconds, suggestedWindowSeconds },
  }) => {
    const row = {
      dataset: dataset.name,
      generated: dataset.generated,
      influencerCount,
      holdoutFrom: holdout && formatTime(holdout.from),
      earlierEventShare: holdout?.earlierEventShare,
      holdoutInfluencerCount: holdout?.influencerCount,
      leftOutCount: holdout?.leftOutCount,
      slope,
      alpha,
      xMin,
      loadedPeakBytes: peakMemory.loadedBytes,
      peakBytes: peakMemory.finishedBytes,
      windowSeconds,
      suggestedWindowSeconds,
    };
    return csv([row], Object.keys(row) as (keyof typeof row)[]);
  },
};
