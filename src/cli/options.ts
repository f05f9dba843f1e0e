import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseIsoTime } from '../model/iso-time';
import type { Micros } from '../model/tables';
import { parseNumber } from '../model/values';

export type { DatasetOptions, StoreOptions } from '../store/open/opener';

export const withStoreOptions = (command: Command): Command =>
  command
    .addOption(
      new Option('--store <store>', 'where the data is kept (default: neo4j, where it can run)').choices([
        'neo4j',
        'memory',
      ]),
    )
    .option('--home <folder>', 'where the local Neo4j and the disk copy of the dataset are kept', '.proxi');

export const withDatasetOptions = (command: Command): Command =>
  withStoreOptions(command)
    .option('--replace', 'import the folder in place of whatever is stored')
    .option('--skip-bad-rows', 'go on past bad rows, and write them to a file in the home');

export const FOLDER_HELP = 'a folder of tables (default: what is stored, or else a generated demo)';

/** Turns a parser that returns null or undefined for bad text into one that throws commander's error. */
export function optionParser<Value>(parse: (text: string) => Value | null | undefined, expected: string) {
  return (text: string): Value => {
    const value = parse(text);
    if (value === null || value === undefined) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };
}

export const wholeNumber = (least: number, most: number) =>
  optionParser((text) => {
    const value = parseNumber(text) ?? NaN;
    return Number.isInteger(value) && value >= least && value <= most ? value : null;
  }, `a whole number from ${least} to ${most}`);

export const isoTime: (text: string) => Micros = optionParser(
  parseIsoTime,
  'an ISO date or time, such as 2024-01-01',
);

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];
