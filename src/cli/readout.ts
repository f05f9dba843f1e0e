import { statSync } from 'node:fs';
import { Command } from 'commander';
import { findScope } from '../analysis/find-scope';
import { readoutOf } from '../analysis/readout';
import { formatTime } from '../model/iso-time';
import { describeEvidence, describeOutcome, describeReturn } from '../model/readout-words';
import { costsOf, costsOption, type CostsOptions } from './costs-option';
import { openView, whileAnswering } from './open-view';
import { type DatasetOptions, FOLDER_HELP, repeatable, withDatasetOptions } from './options';
import {
  type ScopeOptions,
  scopeRequestOf,
  windowOption,
  type WindowOptions,
  withEventOptions,
} from './question-options';
import { print } from './terminal';

interface ReadoutOptions extends DatasetOptions, ScopeOptions, WindowOptions, CostsOptions {
  seed: string[];
  like?: string[];
  json?: boolean;
}

export const readoutCommand = new Command('readout')
  .description('say whether a campaign worked, and how much it brought')
  .argument('<action>', 'the id of the action that was promoted')
  .argument('[folder]', FOLDER_HELP)
  .requiredOption('--seed <ids...>', 'the users who were paid to perform it; repeatable')
  .option('--like <id>', 'compare only with actions that have this feature; repeatable', repeatable)
  .addOption(windowOption('how long after the first seed to count'))
  .addOption(costsOption('to work out the return'))
  .option('--json', 'print JSON')
  .action(printReadout);

withDatasetOptions(withEventOptions(readoutCommand, 'events')).addHelpText(
  'after',
  '\nUser features choose who is counted. Action features, --from and --until choose what is compared.',
);

/** `--seed` takes every word up to the next flag, so a folder at the end of the command arrives as a seed. */
function separateFolder(words: string[], folder: string | undefined) {
  const last = words[words.length - 1];
  const endsInFolder =
    folder === undefined && words.length > 1 && statSync(last, { throwIfNoEntry: false })?.isDirectory();
  return endsInFolder ? { seeds: words.slice(0, -1), folder: last } : { seeds: words, folder };
}

async function printReadout(action: string, givenFolder: string | undefined, options: ReadoutOptions) {
  const { seeds, folder } = separateFolder(options.seed, givenFolder);
  const scopeRequest = scopeRequestOf(options);
  const view = await openView(folder, options);
  const scope = await findScope(view, scopeRequest);
  const costs = await costsOf(view, options);
  const request = { action, seeds, like: options.like, windowSeconds: options.window, costs };
  const readout = await whileAnswering(view, () => readoutOf(view, request, scope));
  if (options.json) {
    const timeline = readout.timeline.map((point) => ({ ...point, time: formatTime(point.time) }));
    const [start, end] = [readout.start, readout.end].map((time) => formatTime(time));
    return print(JSON.stringify({ ...readout, start, end, timeline }, null, 2));
  }
  const { currency } = view.snapshot.settings;
  const fees = describeReturn(readout, currency);
  print(
    describeOutcome(readout, currency),
    ...(fees === null ? [] : [fees]),
    '',
    ...describeEvidence(readout),
  );
}
