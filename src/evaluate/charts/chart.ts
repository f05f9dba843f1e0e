import type * as ObservablePlot from '@observablehq/plot' with { 'resolution-mode': 'import' };
import { displayWidth } from '../../model/terminal-text';
import type { StudyReport } from '../study-report';

export type Plot = typeof ObservablePlot;

export interface LegendEntry {
  label: string;
  color: string;
  symbol: ObservablePlot.SymbolName;
  isHollow?: boolean;
}

export interface Chart {
  title: string;
  subtitle: string;
  legend: LegendEntry[];
  /** The options are null if there is nothing to draw. */
  options: ObservablePlot.PlotOptions | null;
}

export type ChartMaker = (report: StudyReport, Plot: Plot) => Chart;

/** The colours are from Okabe and Ito's palette, so that people with colour blindness can tell them apart. */
export const COLORS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  red: '#d55e00',
  grey: '#737373',
};

const LAYOUT = { width: 800, height: 520, marginTop: 116, marginRight: 36, marginBottom: 64, marginLeft: 96 };
const EDGE = 20;
const LEGEND_Y = 78;
const LETTER_WIDTH = 9;
const TITLE_EMS = 33;

export const axisTitle = (label: string) => ({ label, labelAnchor: 'center', labelArrow: 'none' }) as const;

/** Makes a logarithmic axis that starts and ends at a power of ten, with a grid line at each power. */
export function logAxis(label: string, values: number[]): ObservablePlot.ScaleOptions {
  const logs = values.map(Math.log10);
  const low = Math.floor(logs.reduce((a, b) => Math.min(a, b)));
  const high = Math.ceil(logs.reduce((a, b) => Math.max(a, b), low + 1));
  const ticks = Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`));
  return {
    ...axisTitle(`${label}, log scale`),
    type: 'log',
    domain: [ticks[0], ticks[high - low]],
    ticks,
    tickFormat: (value: number) => value.toLocaleString('en-US', { maximumSignificantDigits: 1 }),
    grid: true,
    inset: 8,
  };
}

/** Plot would put titles and legends in HTML around the SVG, so they are drawn as marks inside it instead. */
function heading(Plot: Plot, { title, subtitle, legend }: Chart, marginLeft: number) {
  const at = (x: number, y: number) =>
    ({ frameAnchor: 'top-left', dx: x - marginLeft, dy: y - LAYOUT.marginTop }) as const;
  const text = (content: string, x: number, y: number, options: ObservablePlot.TextOptions = {}) =>
    Plot.text([content], { ...at(x, y), lineAnchor: 'middle', ...options });
  let next = EDGE;
  const entries = legend.flatMap(({ label, color, symbol, isHollow }) => {
    const x = next;
    next += 34 + LETTER_WIDTH * displayWidth(label);
    const paint = { stroke: color, fill: isHollow ? 'white' : color };
    return [Plot.dot([0], { ...at(x + 5, LEGEND_Y), ...paint, symbol, r: 4 }), text(label, x + 16, LEGEND_Y)];
  });
  return [
    text(title, EDGE, 26, {
      fontSize: 18,
      fontWeight: 600,
      lineWidth: TITLE_EMS,
      textOverflow: 'ellipsis-middle',
    }),
    text(subtitle, EDGE, 50, { fill: '#555' }),
    entries,
  ];
}

/**
 * Returns a function that draws a chart as an SVG file. The libraries load only here, so other commands start faster.
 */
export async function loadChartRenderer(): Promise<(make: ChartMaker, report: StudyReport) => string> {
  const [Plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html></html>') as { document: unknown };
  return (make, report) => {
    const made = make(report, Plot);
    const chart = {
      ...made,
      title: `${made.title}: ${report.label}`,
      legend: made.options ? made.legend : [],
    };
    const options = made.options ?? { marks: [Plot.text(['Nothing to show'], { frameAnchor: 'middle' })] };
    const svg = Plot.plot({
      ...LAYOUT,
      ...options,
      x: { labelOffset: LAYOUT.marginBottom - EDGE, ...options.x },
      y: { labelOffset: LAYOUT.marginLeft - EDGE, ...options.y },
      document,
      marks: [options.marks, heading(Plot, chart, options.marginLeft ?? LAYOUT.marginLeft)],
    }) as { setAttribute(name: string, value: string): void; outerHTML: string };
    svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
    svg.setAttribute('style', 'background: white; color: #222; font-size: 13px');
    return `${svg.outerHTML}\n`;
  };
}
