import { DEFAULT_TABLE } from '../analysis/explanation-table';
import { formatDuration } from '../model/durations';
import { formatTime } from '../model/iso-time';
import { formatLift, percent, pluralize, sum, withCommas } from '../model/numbers';
import { inColumns } from '../model/text-columns';
import { describeBacktest } from './backtest';
import type { StudyReport } from './study-report';

export const USUAL_SIZE = `k = ${DEFAULT_TABLE.k}, l = ${DEFAULT_TABLE.l}`;

const share = (value: number | null) => (value === null ? '-' : percent(value));
const megabytes = (bytes: number) => `${withCommas(Math.round(bytes / 1e6))} MB`;

function describeCoverage({ label, influencerCount, against }: StudyReport): string[] {
  if (influencerCount === 0) return [`${label}: nobody has a followup, so there is nothing to mine.`];
  const rows = against.k
    .filter(({ k }) => k === DEFAULT_TABLE.k)
    .map(({ algorithm, medianCoverage, medianMilliseconds, gaveUpCount }) => [
      algorithm,
      share(medianCoverage),
      medianMilliseconds === null ? '-' : `${medianMilliseconds.toFixed(2)} ms`,
      withCommas(gaveUpCount),
    ]);
  return [
    `${label}: medians of the top ${pluralize(influencerCount, 'influencer')} at ${USUAL_SIZE}`,
    ...inColumns([['Algorithm', 'Coverage', 'Mining time', 'Gave up'], ...rows], 1),
  ];
}

function describeHoldout({ holdout, heldOut }: StudyReport): string[] {
  if (!holdout) return ['No holdout: the events cannot be split into two periods.'];
  const { from, earlierEventShare, influencerCount, leftOutCount } = holdout;
  const split = `${formatTime(from)} (${percent(earlierEventShare)} of events)`;
  if (influencerCount + leftOutCount === 0) return [`No holdout: nobody has a followup before ${split}.`];
  const rows = heldOut.map((row) => [
    row.algorithm,
    share(row.medianCoverage),
    share(row.medianLaterCoverage),
    ...[row.aboveGreedyCount, row.belowGreedyCount, row.gaveUpCount].map(withCommas),
  ]);
  const header = ['Algorithm', 'Before', 'After', 'Above GREEDY', 'Below GREEDY', 'Gave up'];
  return [
    `Mined before ${split}, then counted on what came after`,
    `Left out for having no later followups: ${withCommas(leftOutCount)} of that period's top ${pluralize(influencerCount + leftOutCount, 'influencer')}`,
    ...(rows.length > 0 ? inColumns([header, ...rows], 1) : []),
  ];
}

function describeLifts({ holdout, lifts }: StudyReport): string[] {
  const distinctive = lifts.find(({ algorithm }) => algorithm === 'DISTINCTIVE');
  if (!holdout || !distinctive) return [];
  const { comparedCount } = distinctive;
  const found = `DISTINCTIVE has rows for ${withCommas(comparedCount)} of ${pluralize(holdout.influencerCount, 'influencer')}`;
  if (comparedCount === 0) return [`${found}, so there are no lifts to compare.`, ''];
  const rows = lifts.map((row) => [
    row.algorithm,
    withCommas(row.comparedCount),
    String(row.medianFeatureCount ?? '-'),
    formatLift(row.medianLift),
    formatLift(row.medianLaterLift),
    share(row.medianLaterCoverage),
    withCommas(row.heldCount),
    withCommas(row.emptyLaterCount),
  ]);
  const header = [
    'Algorithm',
    'Tables',
    'Features',
    'Lift before',
    'Lift after',
    'Covers after',
    'Above 1 after',
    'Empty after',
  ];
  return [
    `${found}. Medians of their tables, where an empty one has a lift of 0`,
    ...inColumns([header, ...rows], 1),
    '',
  ];
}

function describeVerdicts({
  influencerCount,
  verdicts: { windowSeconds, counts, advice },
}: StudyReport): string[] {
  if (influencerCount === 0) return [];
  const all = sum(counts.map((row) => row.influencerCount));
  const rows = counts.map((row) => [
    row.verdict,
    withCommas(row.influencerCount),
    withCommas(row.topInfluencerCount),
  ]);
  return [
    `Evidence from timing, with a window of ${formatDuration(windowSeconds)}`,
    ...inColumns([['Verdict', `All ${withCommas(all)}`, `Top ${withCommas(influencerCount)}`], ...rows], 1),
    ...advice,
    '',
  ];
}

function describeGivingUp({ trials, holdout }: StudyReport): string[] {
  const searches = [...trials, ...(holdout?.trials ?? [])].filter(
    ({ algorithm }) => algorithm === 'EXHAUSTIVE',
  );
  const count = searches.filter(({ coveredCounts }) => !coveredCounts).length;
  if (count === 0) return [];
  return [
    `EXHAUSTIVE gave up on ${withCommas(count)} of ${withCommas(searches.length)} searches (PROXI_SEARCH_BUDGET). Its medians are of the rest.`,
  ];
}

function describeDistribution({ distribution: { slope, alpha, xMin } }: StudyReport): string {
  if (slope === null) return 'Distribution: too few different followup counts for a fit.';
  const tail =
    alpha === null || xMin === null
      ? 'no power law fits its tail'
      : `alpha ${alpha.toFixed(3)} from xMin ${withCommas(xMin)}`;
  return `Distribution: slope ${slope.toFixed(3)}; ${tail}.`;
}

export function describeStudy(report: StudyReport): string[] {
  const { loadedBytes, finishedBytes } = report.peakMemory;
  return [
    ...describeCoverage(report),
    '',
    ...describeHoldout(report),
    '',
    ...describeLifts(report),
    ...describeVerdicts(report),
    ...(report.influencerCount > 0 ? [...describeBacktest(report.backtest), ''] : []),
    ...describeGivingUp(report),
    describeDistribution(report),
    `Peak memory of this process: ${megabytes(finishedBytes)} (${megabytes(loadedBytes)} when the dataset was loaded).`,
  ];
}
