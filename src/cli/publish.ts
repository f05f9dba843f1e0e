import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import { Command } from 'commander';
import { Analyst, analystOptions } from '../analysis/analyst';
import { type Algorithm, ALGORITHMS } from '../explain/mine';
import { typedNames } from '../model/enum-names';
import { badInput, ProxiError } from '../model/errors';
import { parseIsoBound } from '../model/iso-time';
import { withCommas } from '../model/numbers';
import { type Publication, publishDataset } from '../publish/publish';
import type { PublishRequest } from '../publish/rows/question';
import { checkOutsideSource } from '../publish/source-folder';
import type { PublishTarget } from '../publish/target';
import { watchVersions } from '../publish/watch';
import { keepHeapTight, shrinkHeap } from '../runtime/reclaim';
import { readSettings } from '../runtime/settings';
import { openChosenStore } from '../store/open/choose-store';
import { beforeEnd, expectToBeStopped } from './lifetime';
import { loadDataset } from './load-dataset';
import { commandOpener } from './open-store';
import { type DatasetOptions, FOLDER_HELP, wholeNumber, withDatasetOptions } from './options';
import {
  oneOf,
  type ScopeOptions,
  scopeRequestOf,
  type WindowOptions,
  windowOption,
  withScopeOptions,
  withTableSizeOptions,
} from './question-options';
import { progress } from './progress-display';
import { notify, print } from './terminal';

interface PublishOptions extends DatasetOptions, ScopeOptions, WindowOptions {
  from?: string;
  top: number;
  schema?: string;
  watch?: boolean;
  algorithm?: Algorithm[];
  k: number;
  l: number;
}

export const publishCommand = new Command('publish')
  .description('write the dataset as tables for BI tools, to PostgreSQL or as Parquet files')
  .argument('<target>', 'a postgres:// URL, which the PG variables complete, or a folder')
  .option('--from <folder>', FOLDER_HELP)
  .option('--top <count>', 'explain this many influencers', wholeNumber(0, 2 ** 31 - 1), 1000)
  .option('--schema <name>', "PostgreSQL's schema for the tables (default: proxi)")
  .option('--watch', 'keep running, and publish again after changes')
  .option(
    '--algorithm <names>',
    `${typedNames(ALGORITHMS)}; repeatable (default: best,distinctive)`,
    (text, earlier: Algorithm[] = []) => [...earlier, ...text.split(',').map(oneOf(ALGORITHMS))],
  )
  .action(publish);

withDatasetOptions(
  withScopeOptions(withTableSizeOptions(publishCommand), '--since').addOption(windowOption()),
);

const requestOf = (options: PublishOptions): PublishRequest => ({
  scope: scopeRequestOf(options),
  windowSeconds: options.window,
  top: options.top,
  k: options.k,
  l: options.l,
  algorithms: [...new Set<Algorithm>(options.algorithm ?? ['BEST', 'DISTINCTIVE'])],
});

async function publish(targetText: string, options: PublishOptions): Promise<void> {
  const { from } = options;
  if (from !== undefined && parseIsoBound(from) !== null && !existsSync(from))
    throw badInput(
      `Here --from names the folder to read. To count from that time on, write --since ${from}.`,
    );
  checkOutsideSource(targetText, from);
  const settings = readSettings(process.env);
  const stop = new AbortController();
  const { signal } = stop;
  // The targets are imported late, so that other commands do not wait for PostgreSQL's driver to load.
  const target = (await import('../publish/open-target.js')).openTarget(targetText, options.schema);
  await target.check(signal);

  keepHeapTight();
  const opened = await openChosenStore(options, settings, commandOpener);
  await loadDataset(opened, from, options);
  checkOutsideSource(targetText, (await opened.store.current()).source.folder);
  await shrinkHeap();
  // The memory limit per request is lifted. The limit exists to protect a server from its clients, and publishing
  // already works in batches of a bounded size.
  const analyst = new Analyst(opened.store, { ...analystOptions(settings), requestBytes: Infinity });
  beforeEnd(() => analyst.close());

  const request = requestOf(options);
  let round: Promise<unknown> = Promise.resolve();
  // The process waits for an interrupted publication, so that its draft tables or files are removed.
  beforeEnd(() => (stop.abort(), Promise.allSettled([round])));
  const publishOnce = () => (round = publishDataset(analyst, target, request, { signal, notify, progress }));

  const first = await publishOnce();
  print(headline(first, target), ...rowCountLines(first));
  notify(...first.advice);
  if (!options.watch) return;

  expectToBeStopped();
  if (opened.store.kind === 'MEMORY')
    notify('Warning: nothing can change a dataset in memory, so --watch needs Neo4j.');
  notify('Watching for changes. Ctrl-C ends it.');
  await watchVersions(opened.store, first.version, {
    signal,
    async publish() {
      const publication = await publishOnce();
      print(headline(publication, target));
      return publication.version;
    },
    onFailure: (error, seconds) =>
      notify(
        `error: ${error instanceof ProxiError ? error.message : inspect(error)}`,
        `Trying again in ${seconds} s.`,
      ),
  });
}

const headline = ({ name, version }: Publication, target: PublishTarget) =>
  `Published ${JSON.stringify(name)}, version ${version}, to ${target.name}.`;

const rowCountLines = ({ rowCounts }: Publication) =>
  Object.entries(rowCounts).map(([table, count]) => `  ${table.padEnd(22)}${withCommas(count).padStart(12)}`);
