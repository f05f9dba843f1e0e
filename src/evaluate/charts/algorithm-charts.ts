import { DEFAULT_TABLE } from '../../analysis/explanation-table';
import { type CoveringAlgorithm, COVERING_ALGORITHMS } from '../../explain/mine';
import { formatTime } from '../../model/iso-time';
import { percent, pluralize } from '../../model/numbers';
import type { HoldoutMedians, SettingMedians } from '../medians';
import { USUAL_SIZE } from '../summary';
import { axisTitle, type ChartMaker, COLORS, type LegendEntry, logAxis } from './chart';

const LOOKS: Record<CoveringAlgorithm, Omit<LegendEntry, 'label'>> = {
  GREEDY: { color: COLORS.blue, symbol: 'circle' },
  EXHAUSTIVE: { color: COLORS.orange, symbol: 'square' },
  MOST_POPULAR: { color: COLORS.green, symbol: 'triangle' },
  RANDOM: { color: COLORS.grey, symbol: 'cross' },
  BEST: { color: COLORS.red, symbol: 'diamond' },
};

/** The marks differ in size, so that algorithms that tie do not hide each other. */
const RADII = { EXHAUSTIVE: 6.5, GREEDY: 4.5, MOST_POPULAR: 4, RANDOM: 4, BEST: 3 };

const VARIED = { k: 'Explanations in the table (k)', l: 'Features in each explanation (l)' };

const COVERAGE_AXIS = {
  ...axisTitle('Median coverage of followups'),
  domain: [0, 1],
  tickFormat: '.0%',
  grid: true,
};

export const lineChart =
  (measure: 'medianCoverage' | 'medianMilliseconds', varied: 'k' | 'l'): ChartMaker =>
  ({ against, influencerCount }, Plot) => {
    const rows = against[varied];
    const fixed = varied === 'k' ? 'l' : 'k';
    const isTime = measure === 'medianMilliseconds';
    const partial = rows.filter((row) => row.gaveUpCount > 0);
    const heading = {
      title: `${isTime ? 'Mining time' : 'Coverage'} against ${varied}`,
      subtitle:
        `Median of the top ${pluralize(influencerCount, 'influencer')}, at ${fixed} = ${DEFAULT_TABLE[fixed]}.` +
        (partial.length > 0 ? ' A hollow mark leaves out the searches that gave up.' : ''),
      legend: COVERING_ALGORITHMS.map((label) => ({ label, ...LOOKS[label] })),
    };
    if (rows.length === 0) return { ...heading, options: null };

    const color = (row: SettingMedians) => LOOKS[row.algorithm].color;
    const place = { x: varied, y: measure, stroke: color };
    const times = rows.flatMap((row) => row.medianMilliseconds || []);
    const marks = [
      Plot.line(rows, {
        ...place,
        y: (row: SettingMedians) => (row.gaveUpCount > 0 ? NaN : row[measure]),
        z: 'algorithm',
        strokeWidth: 2,
      }),
      Plot.dot(rows, {
        ...place,
        fill: (row: SettingMedians) => (row.gaveUpCount > 0 ? 'white' : color(row)),
        symbol: (row: SettingMedians) => LOOKS[row.algorithm].symbol,
        r: (row: SettingMedians) => RADII[row.algorithm],
      }),
      Plot.text(partial, {
        x: varied,
        text: (row: SettingMedians) => `${row.gaveUpCount} gave up`,
        frameAnchor: 'top',
        dy: -14,
        fill: color,
        fontSize: 11,
        fontWeight: 600,
      }),
    ];
    return {
      ...heading,
      options: {
        x: {
          ...axisTitle(VARIED[varied]),
          ticks: [...new Set(rows.map((row) => row[varied]))],
          tickFormat: 'd',
          inset: 24,
        },
        y: isTime ? logAxis('Median milliseconds', times) : COVERAGE_AXIS,
        r: { type: 'identity' },
        marks,
      },
    };
  };

export const holdoutChart: ChartMaker = ({ holdout, heldOut }, Plot) => {
  const periods = [
    { measure: 'medianCoverage', label: 'Earlier period, mined', color: COLORS.grey },
    { measure: 'medianLaterCoverage', label: 'Later period, unseen', color: COLORS.blue },
  ] as const;
  const y = ({ algorithm, gaveUpCount }: HoldoutMedians) =>
    gaveUpCount > 0 ? `${algorithm}\n${gaveUpCount} gave up` : algorithm;
  const marks = periods.map(({ measure, color }, at) => {
    const place = { x: measure, y, dy: at === 0 ? -11 : 11 };
    const rows = heldOut.filter((row) => row[measure] !== null);
    const text = (row: HoldoutMedians) => percent(row[measure] ?? 0);
    return [
      Plot.ruleY(rows, { ...place, stroke: color, strokeWidth: 20 }),
      Plot.text(rows, { ...place, text, textAnchor: 'start', dx: 6 }),
    ];
  });
  const options = {
    marginLeft: 140,
    marginRight: 72,
    x: COVERAGE_AXIS,
    y: { domain: heldOut.map(y), label: null, tickSize: 0 },
    marks,
  };
  return {
    title: 'Coverage on a later period',
    subtitle: holdout
      ? `Split at ${formatTime(holdout.from)}; ${USUAL_SIZE}; ${pluralize(holdout.influencerCount, 'influencer')}, ` +
        `leaving out ${holdout.leftOutCount} with no later followups.`
      : 'The events cannot be split into two periods.',
    legend: periods.map(({ label, color }) => ({ label, color, symbol: 'square' })),
    options: heldOut.length > 0 ? options : null,
  };
};
