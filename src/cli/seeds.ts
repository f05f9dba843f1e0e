import { Command } from 'commander';
import { usualWindowSeconds } from '../analysis/chance';
import { findScope } from '../analysis/find-scope';
import { DEFAULT_SEEDS, listSeeds, MOST_SEEDS, type SeedRequest } from '../analysis/groups';
import { measureAll, TEST, VERDICT, WORTH } from '../analysis/measures';
import { describeCoarseTimes, labelVerdict } from '../analysis/wording';
import { formatTime } from '../model/iso-time';
import { withCommas } from '../model/numbers';
import { inColumns } from '../model/text-columns';
import { identityOf, measuresAsJson } from './influencer-json';
import { openView, whileAnswering } from './open-view';
import { type DatasetOptions, FOLDER_HELP, repeatable, wholeNumber, withDatasetOptions } from './options';
import {
  type CandidateOptions,
  candidateRequestOf,
  type ScopeOptions,
  scopeRequestOf,
  withCandidateOptions,
  withScopeOptions,
} from './question-options';
import { print } from './terminal';

interface SeedsOptions extends DatasetOptions, SeedRequest, ScopeOptions, CandidateOptions {
  json?: boolean;
}

const SEED_MEASURES = [
  'followupCount',
  'directCount',
  'lastActive',
  ...TEST,
  ...VERDICT,
  'habitFactor',
  ...WORTH,
  'cautions',
] as const;

export const seedsCommand = new Command('seeds')
  .description('pick the influencers who together have the most followups')
  .argument('[folder]', FOLDER_HELP)
  .option('--count <count>', 'at most this many', wholeNumber(1, MOST_SEEDS), DEFAULT_SEEDS)
  .option('--keep <id>', 'start with this user; repeatable', repeatable)
  .option('--exclude <id>', 'never pick this user; repeatable', repeatable)
  .option('--json', 'print JSON')
  .action(printSeeds);

for (const add of [withScopeOptions, withCandidateOptions, withDatasetOptions]) add(seedsCommand);

async function printSeeds(folder: string | undefined, options: SeedsOptions): Promise<void> {
  const request = scopeRequestOf(options);
  const view = await openView(folder, options);
  const scope = await findScope(view, request);
  const seeds = await whileAnswering(view, async () => {
    const picked = await listSeeds(view, { ...options, ...candidateRequestOf(options) }, scope);
    const measured = await measureAll(
      picked.map(({ set }) => set),
      SEED_MEASURES,
    );
    return picked.map(({ set, contribution }, at) => ({
      ...identityOf(set),
      ...contribution,
      measures: measured[at],
    }));
  });
  if (options.json) {
    const rows = seeds.map(({ measures, ...seed }) => ({ ...seed, ...measuresAsJson(measures) }));
    return print(JSON.stringify(rows, null, 2));
  }

  const needsTest = options.verdict ?? seeds.some(({ measures }) => measures.verdict !== 'RECORDED');
  const advice = needsTest
    ? await describeCoarseTimes(view, options.window ?? usualWindowSeconds(view.snapshot))
    : [];
  if (seeds.length === 0) {
    const who =
      (options.candidateFeature ?? options.activeSince ?? options.verdict) === undefined
        ? ''
        : ' who meets these conditions';
    return print(`Nobody${who} has such followups, so there are no seeds.`, ...advice);
  }
  const rows = seeds.map(({ measures, ...seed }, at) => [
    String(at + 1),
    seed.id,
    seed.name ?? '',
    ...[measures.followupCount, seed.newFollowupCount, seed.onlyFollowupCount].map(withCommas),
    labelVerdict(measures),
    measures.lastActive === null ? 'never' : formatTime(measures.lastActive).slice(0, 10),
  ]);
  const together = seeds.reduce((sum, seed) => sum + seed.newFollowupCount, 0);
  print(
    ...inColumns(
      [['#', 'Id', 'Name', 'Followups', 'Adds', 'Cost of losing', 'Timing', 'Last active'], ...rows],
      3,
    ),
    '',
    `Together: ${withCommas(together)} followups`,
    ...advice,
  );
}
