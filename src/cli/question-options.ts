import { type Command, Option } from 'commander';
import type { CandidateRequest } from '../analysis/candidates';
import { DEFAULT_TABLE, MOST_FEATURES, MOST_ROWS } from '../analysis/explanation-table';
import type { ScopeRequest } from '../analysis/find-scope';
import { parseDuration } from '../model/durations';
import { nameAmong, typedNames } from '../model/enum-names';
import { splitIdList } from '../model/id-list';
import { parseIsoBound } from '../model/iso-time';
import type { Micros } from '../model/tables';
import { type Verdict, VERDICTS } from '../statistics/chance-test';
import { optionParser, repeatable, wholeNumber } from './options';

// This file defines the flags that several commands share, such as --feature, --from and --window.

export const oneOf = <Name extends string>(names: readonly Name[]) =>
  optionParser(nameAmong(names), `one of ${typedNames(names)}`);

const bound = optionParser(parseIsoBound, 'an ISO date or time, such as 2024-01-01');
const DURATION = 'a length of time, such as 36h, 7d or 5w, or a number of seconds';

export interface ScopeOptions {
  feature?: string[];
  anyOf?: string[];
  noneOf?: string[];
  since?: Micros;
  until?: Micros;
  maxHops?: number;
  within?: number;
}

/** Adds the flags that filter events by feature and by time. `counted` is the plural noun for their help text. */
export const withEventOptions = (command: Command, counted: string, start = '--from, --since'): Command =>
  command
    .option('--feature <id>', `count only ${counted} with this feature; repeatable`, repeatable)
    .option(
      '--any-of <ids>',
      'with at least one of these features, separated by commas; repeatable',
      repeatable,
    )
    .option('--none-of <ids>', 'with none of these features, separated by commas; repeatable', repeatable)
    .option(`${start} <date>`, 'at or after this time', bound)
    .option('--until <date>', 'before this time', bound);

/**
 * Adds all the flags that filter followups: by feature, time, hops and delay. `start` replaces the name `--from`, which
 * `proxi publish` already uses for its source folder.
 */
export const withScopeOptions = (command: Command, start?: string): Command =>
  withEventOptions(command, 'followups', start)
    .option('--max-hops <count>', 'at most this many hops away', wholeNumber(1, 2 ** 31 - 1))
    .option(
      '--within-seconds, --within <time>',
      'at most this long after the influencer, such as 7d',
      optionParser(parseDuration, DURATION),
    );

export const scopeRequestOf = (options: ScopeOptions): ScopeRequest => ({
  features: options.feature,
  anyOf: options.anyOf?.map(splitIdList),
  noneOf: options.noneOf?.flatMap(splitIdList),
  from: options.since,
  until: options.until,
  maxHops: options.maxHops,
  withinSeconds: options.within,
});

export interface WindowOptions {
  /** The value of --window is held in seconds, so `--window 1h` gives 3600. */
  window?: number;
}

export const windowOption = (meaning = "the chance test's window"): Option =>
  new Option(
    '--window-seconds, --window <time>',
    `${meaning}, such as 5w (default: the dataset's, or a week)`,
  ).argParser(optionParser((text) => parseDuration(text) || null, `${DURATION}, above 0`));

export interface CandidateOptions extends WindowOptions {
  candidateFeature?: string[];
  activeSince?: Micros;
  verdict?: Verdict[];
}

export const withCandidateOptions = (command: Command): Command =>
  command
    .option('--candidate-feature <id>', 'pick only people who have this feature; repeatable', repeatable)
    .option('--active-since <date>', 'pick only people whose last event is at or after this time', bound)
    .option(
      '--verdict <names>',
      `pick only people with one of these: ${typedNames(VERDICTS)}`,
      (text, earlier: Verdict[] = []) => [...earlier, ...text.split(',').map(oneOf(VERDICTS))],
    )
    .addOption(windowOption());

export const candidateRequestOf = (options: CandidateOptions): CandidateRequest => ({
  where: { features: options.candidateFeature, activeSince: options.activeSince, verdicts: options.verdict },
  windowSeconds: options.window,
});

export const withTableSizeOptions = (command: Command): Command =>
  command
    .option('-k <rows>', 'at most this many explanations', wholeNumber(1, MOST_ROWS), DEFAULT_TABLE.k)
    .option(
      '-l <features>',
      'the features in each explanation',
      wholeNumber(1, MOST_FEATURES),
      DEFAULT_TABLE.l,
    );
