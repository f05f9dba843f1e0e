import { Command, Option } from 'commander';
import { generate, type GenerateOptions, SHAPES } from '../generate/generate';
import { withCommas } from '../model/numbers';
import { parseNumber } from '../model/values';
import { optionParser, wholeNumber } from './options';
import { progress } from './progress-display';
import { print } from './terminal';

export const generateCommand = new Command('generate')
  .description('write a made-up dataset')
  .argument('<out>', 'a new or empty folder')
  .addOption(
    new Option('--shape <shape>', 'ratings among friends, reposts, or sales with a known truth')
      .choices(SHAPES)
      .default('movies'),
  )
  .option(
    '--scale <scale>',
    "1 is the size of the paper's dataset, or a shop of 6,000 customers",
    optionParser(parseNumber, 'a number'),
    1,
  )
  .option('--seed <seed>', 'the same seed gives the same files', wholeNumber(0, 2 ** 32 - 1), 0)
  .option('--values', 'add what each viewer paid to the log of the movies')
  .action(async (out: string, options: GenerateOptions) => {
    const { users, actions, follows, events } = await generate(out, options, progress);
    print(
      `Generated ${withCommas(users)} users, ${withCommas(actions)} actions, ${withCommas(follows)} follows and ${withCommas(events)} events in ${out}.`,
    );
  });
