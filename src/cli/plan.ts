import { Command, Option } from 'commander';
import { findWindow, usualWindowSeconds } from '../analysis/chance';
import { findScope } from '../analysis/find-scope';
import { hasHistory } from '../analysis/forecast';
import { MOST_SEEDS } from '../analysis/groups';
import { checkList, type Plan, planOf } from '../analysis/plan';
import { describeCoarseTimes } from '../analysis/wording';
import { badInput } from '../model/errors';
import { parseNumber } from '../model/values';
import { csvText } from '../server/csv/csv-text';
import { planCells } from '../server/csv/feed-rows';
import { costsOf, costsOption, type CostsOptions } from './costs-option';
import { openView, whileAnswering } from './open-view';
import {
  type DatasetOptions,
  FOLDER_HELP,
  optionParser,
  repeatable,
  wholeNumber,
  withDatasetOptions,
} from './options';
import { describeNoHistory, listCheckText, planJson, planText } from './planned';
import {
  type CandidateOptions,
  candidateRequestOf,
  type ScopeOptions,
  scopeRequestOf,
  withCandidateOptions,
  withScopeOptions,
} from './question-options';
import { print } from './terminal';

interface PlanOptions extends DatasetOptions, ScopeOptions, CandidateOptions, CostsOptions {
  budget?: number;
  count?: number;
  spendAll?: boolean;
  keep?: string[];
  exclude?: string[];
  check?: string[];
  json?: boolean;
  csv?: boolean;
}

const amount = optionParser((text) => {
  const value = parseNumber(text);
  return value !== null && value >= 0 ? value : null;
}, 'a plain number of at least 0, such as 3000');

export const planCommand = new Command('plan')
  .description('pick whom to pay for one action each, under a budget')
  .argument('[folder]', FOLDER_HELP)
  .option('--budget <amount>', 'spend at most this much', amount)
  .addOption(
    costsOption('a table of ids and fees; only these people can be picked (default: everyone costs 1)'),
  )
  .option('--count <count>', 'pick at most this many', wholeNumber(1, MOST_SEEDS))
  .option('--spend-all', 'pick even people who cost more than the value that they add')
  .option('--keep <id>', 'pick this user whatever they bring; repeatable', repeatable)
  .option('--exclude <id>', 'never pick this user; repeatable', repeatable)
  .addOption(
    new Option('--check <id>', 'weigh a given list of people against a plan; repeatable')
      .argParser(repeatable)
      .conflicts(['budget', 'count', 'spendAll', 'keep', 'exclude']),
  )
  .option('--json', 'print JSON')
  .addOption(new Option('--csv', 'print CSV, with a row for each pick or listed person').conflicts('json'))
  .action(printPlan);

for (const add of [withScopeOptions, withCandidateOptions, withDatasetOptions]) add(planCommand);

async function printPlan(folder: string | undefined, options: PlanOptions): Promise<void> {
  const { budget, count, check } = options;
  if ((budget ?? count ?? options.costs ?? check) === undefined)
    throw badInput('Say how much to plan with: give --budget and --costs, or --count.');
  const scopeRequest = scopeRequestOf(options);
  const view = await openView(folder, options);
  const scope = await findScope(view, scopeRequest);
  const request = { ...options, ...candidateRequestOf(options), costs: await costsOf(view, options) };
  const terms = { currency: view.snapshot.settings.currency, hasFees: request.costs !== undefined };
  const asJson = (value: object) => [JSON.stringify(value, null, 2)];
  const asCsv = async (plan: Plan) => [csvText(await planCells(plan), false).trimEnd()];
  const seconds = options.window ?? usualWindowSeconds(view.snapshot);
  const asText = async ({ basis }: Plan, text: string[]) => {
    if (basis !== 'FOLLOWUPS') return text;
    if (!(await hasHistory(view, scope, findWindow(view.snapshot, seconds))))
      return [describeNoHistory(seconds)];
    return [...text, ...(await describeCoarseTimes(view, seconds))];
  };

  const lines = await whileAnswering(view, async () => {
    if (check) {
      const { listed, planned } = await checkList(view, { ...request, ids: check }, scope);
      if (options.json) return asJson({ listed: await planJson(listed), planned: await planJson(planned) });
      if (options.csv) return asCsv(listed);
      return asText(planned, await listCheckText({ listed, planned }, terms));
    }
    const plan = await planOf(view, request, scope);
    if (options.json) return asJson(await planJson(plan));
    return options.csv ? asCsv(plan) : asText(plan, await planText(plan, terms));
  });
  print(...lines);
}
