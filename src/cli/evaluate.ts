import { Command } from 'commander';
import { holdoutChart, lineChart } from '../evaluate/charts/algorithm-charts';
import { loadChartRenderer } from '../evaluate/charts/chart';
import { distributionChart, tailChart } from '../evaluate/charts/distribution-charts';
import { studyReportOf } from '../evaluate/study-report';
import { checkWritable, writeFiles } from '../evaluate/out-folder';
import { type StudyRequest, StudyRunner } from '../evaluate/study';
import { describeStudy } from '../evaluate/summary';
import { STUDY_TABLES } from '../evaluate/tables';
import { beforeEnd } from './lifetime';
import { openView } from './open-view';
import { type DatasetOptions, FOLDER_HELP, isoTime, wholeNumber, withDatasetOptions } from './options';
import { windowOption } from './question-options';
import { progress } from './progress-display';
import { notify, print } from './terminal';

interface EvaluateOptions extends DatasetOptions, StudyRequest {
  out: string;
}

const DEFAULT_TOP = 100;
const MOST_TOP = 10_000;

const CHARTS = {
  'coverage-by-k.svg': lineChart('medianCoverage', 'k'),
  'coverage-by-l.svg': lineChart('medianCoverage', 'l'),
  'time-by-k.svg': lineChart('medianMilliseconds', 'k'),
  'time-by-l.svg': lineChart('medianMilliseconds', 'l'),
  'holdout.svg': holdoutChart,
  'distribution.svg': distributionChart,
  'distribution-tail.svg': tailChart,
};

const peakBytes = () => process.resourceUsage().maxRSS * 1024;

export const evaluateCommand = withDatasetOptions(
  new Command('evaluate')
    .description(
      'compare the algorithms, count the verdicts, back-test the forecast, and write tables and charts',
    )
    .argument('[folder]', FOLDER_HELP)
    .requiredOption('--out <folder>', 'where to write the CSV and SVG files')
    .option('--top <count>', 'how many influencers to study', wholeNumber(1, MOST_TOP), DEFAULT_TOP)
    .option('--holdout <date>', 'where the unseen period starts (default: after 70% of events)', isoTime)
    .addOption(windowOption()),
).action(async (folder: string | undefined, options: EvaluateOptions) => {
  const { out } = options;
  checkWritable(out, Object.keys({ ...STUDY_TABLES, ...CHARTS }));
  const view = await openView(folder, options);
  const loadedBytes = peakBytes();

  notify('Mining the top influencers with each algorithm. Ctrl-C stops it.');
  const runner = new StudyRunner(view, progress);
  beforeEnd(() => runner.close());
  const study = await runner.run(options);
  const report = studyReportOf(study, view.snapshot.settings, { loadedBytes, finishedBytes: peakBytes() });

  const render = await loadChartRenderer();
  const tables = Object.entries(STUDY_TABLES).map(([name, make]) => [name, make(report)] as const);
  const charts = Object.entries(CHARTS).map(([name, make]) => [name, render(make, report)] as const);
  writeFiles(out, [...tables, ...charts]);
  print(...describeStudy(report), `Wrote ${tables.length} tables and ${charts.length} charts to ${out}.`);
});
