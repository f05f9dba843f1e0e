import { Command, Option } from 'commander';
import { Candidates, INFLUENCER_ORDERS, type InfluencerOrder } from '../analysis/candidates';
import type { DatasetView } from '../analysis/dataset-view';
import { DEFAULT_TABLE, ExplanationTable, type TableRequest } from '../analysis/explanation-table';
import { findKey } from '../analysis/find-by-id';
import { findScope } from '../analysis/find-scope';
import { FollowupSet } from '../analysis/followup-set';
import { candidatesIn, rankingIn } from '../analysis/influencers';
import { measureAll } from '../analysis/measures';
import { describeCoarseTimes } from '../analysis/wording';
import type { Scope } from '../cascades/scope';
import { ALGORITHMS } from '../explain/mine';
import { typedNames } from '../model/enum-names';
import { badInput } from '../model/errors';
import { formatTime } from '../model/iso-time';
import type { Micros } from '../model/tables';
import { type Explained, explainedJson, explainedText, SENTENCE_MEASURES } from './explained';
import { openView, whileAnswering } from './open-view';
import { type DatasetOptions, FOLDER_HELP, isoTime, withDatasetOptions } from './options';
import {
  type CandidateOptions,
  candidateRequestOf,
  oneOf,
  type ScopeOptions,
  scopeRequestOf,
  withCandidateOptions,
  withScopeOptions,
  withTableSizeOptions,
} from './question-options';
import { print } from './terminal';

interface ExplainOptions extends DatasetOptions, TableRequest, ScopeOptions, CandidateOptions {
  user?: string;
  orderBy?: InfluencerOrder;
  holdout?: Micros;
  json?: boolean;
}

export const explainCommand = new Command('explain')
  .description("say what an influencer's timing shows, what sets them apart, and what covers their followups")
  .argument('[folder]', FOLDER_HELP)
  .addOption(
    new Option('--user <id>', 'whom to explain (default: the top influencer)').conflicts([
      'orderBy',
      'candidateFeature',
      'activeSince',
      'verdict',
    ]),
  )
  .option(
    '--order-by <name>',
    `who counts as the top one: ${typedNames(INFLUENCER_ORDERS)}`,
    oneOf(INFLUENCER_ORDERS),
  )
  .option('--algorithm <name>', typedNames(ALGORITHMS), oneOf(ALGORITHMS), DEFAULT_TABLE.algorithm)
  .option('--holdout <date>', 'mine before this date, and check the rows on what came after', isoTime)
  .option('--json', 'print JSON')
  .action(explain);

for (const add of [withTableSizeOptions, withScopeOptions, withCandidateOptions, withDatasetOptions])
  add(explainCommand);

async function explain(folder: string | undefined, options: ExplainOptions, command: Command): Promise<void> {
  const { holdout, since = -Infinity, until = Infinity } = options;
  if (holdout !== undefined && (holdout <= since || holdout >= until))
    throw badInput('--holdout must lie after --from and before --until.');
  const request = scopeRequestOf(options);
  const view = await openView(folder, options);
  const scope = await findScope(view, { ...request, until: holdout ?? until });
  // If no row with `l` features is found, the command may retry with fewer features. It never does so with --json,
  // whose readers rely on the requested length, or when the user typed -l.
  const mayShorten = !options.json && command.getOptionValueSource('l') === 'default';
  print(...(await whileAnswering(view, () => answerLines(view, scope, options, mayShorten))));
}

async function answerLines(
  view: DatasetView,
  scope: Scope,
  options: ExplainOptions,
  mayShorten: boolean,
): Promise<string[]> {
  const { holdout, until = Infinity } = options;
  const set = await pickInfluencer(view, scope, options);
  const [table, distinctive, [measures]] = await Promise.all([
    mayShorten ? longestTable(set, options) : ExplanationTable.mine(set, options),
    ExplanationTable.mine(set, { ...options, algorithm: 'DISTINCTIVE' }),
    measureAll([set], SENTENCE_MEASURES),
  ]);
  const later =
    holdout === undefined
      ? null
      : { from: holdout, table: await table.appliedTo(set.origin, { ...scope, from: holdout, until }) };
  const explained: Explained = { table, distinctive, measures, later };
  if (options.json) return [JSON.stringify(await explainedJson(explained), null, 2)];
  const advice =
    measures.verdict === 'RECORDED' ? [] : await describeCoarseTimes(view, measures.windowSeconds);
  return explainedText(explained, options.l, advice);
}

async function pickInfluencer(
  view: DatasetView,
  scope: Scope,
  options: ExplainOptions,
): Promise<FollowupSet> {
  const candidates = await Candidates.find(view, {
    ...candidateRequestOf(options),
    orderBy: options.orderBy,
  });
  const user =
    options.user === undefined
      ? (await candidatesIn(view, scope, candidates)).order.at(0)
      : findKey(view.snapshot, 'user', options.user);
  if (user !== undefined) return FollowupSet.ofInfluencer(view, user, scope, { window: candidates.window });

  const when = options.holdout === undefined ? '' : ` before ${formatTime(options.holdout)}`;
  if ((await rankingIn(view, scope)).order.length === 0)
    throw badInput(`Nobody has a followup${when}, so there is nothing to explain.`);
  const advice = options.verdict ? await describeCoarseTimes(view, candidates.window / 1e6) : [];
  throw badInput(
    [`No influencer${when} meets these conditions, so there is nothing to explain.`, ...advice].join(' '),
  );
}

/** Mines an explanation table with `l` features per row. If no row is found, it retries with `l` - 1, and so on. */
async function longestTable(set: FollowupSet, request: TableRequest): Promise<ExplanationTable> {
  const table = await ExplanationTable.mine(set, request);
  if (table.rows.length > 0 || request.l === 1 || request.algorithm === 'DISTINCTIVE') return table;
  return longestTable(set, { ...request, l: request.l - 1 });
}
