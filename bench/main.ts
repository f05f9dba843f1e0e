import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { basename, join } from 'node:path';
import { Command, Option } from 'commander';
import { generate, type Shape } from '../src/generate/generate';
import { type Costs, type Part, PARTS, runDataset } from './dataset-run';
import { compareHugeCascades } from './huge-cascade';
import { print, printHeading } from './measure';
import { compareWorth } from './worth';

type LargeShape = Exclude<Shape, 'shop'>;

interface Options {
  only: string[];
  shapes: LargeShape[];
  scale: number;
  python: string;
}

const GENERATED: Record<LargeShape, { l: number; memoryMb: number; whole: Part[]; tenth: Part[] }> = {
  movies: {
    l: 3,
    memoryMb: 446,
    whole: PARTS.filter((part) => part !== 'load'),
    tenth: ['memory', 'load', 'newcomer'],
  },
  tweets: {
    l: 5,
    memoryMb: 1000,
    whole: ['mining', 'shortfall', 'counting', 'requests', 'memory'],
    tenth: ['memory'],
  },
};

const GROWTH: [cost: Exclude<keyof Costs, 'oneEventMs'>, what: string, unit: string][] = [
  ['importMs', 'import time', 'ms'],
  ['importMb', 'import memory', 'MB'],
  ['startMs', 'start time', 'ms'],
  ['rankingMs', 'scoped ranking', 'ms'],
  ['servingMb', 'serving memory', 'MB'],
  ['diskMb', "Neo4j's disk", 'MB'],
  ['snapshotMb', 'the disk copy', 'MB'],
];

/** Lists the datasets in a folder, which is either one dataset or holds a folder for each. */
function datasetsIn(folder: string): string[] {
  const inner = readdirSync(folder).map((name) => join(folder, name));
  const datasets = inner.filter((path) => existsSync(join(path, 'log.csv')));
  return datasets.length > 0 ? datasets : [folder];
}

async function run(folders: string[], { only, shapes, scale, python }: Options, work: string): Promise<void> {
  const chosen = (parts: Part[]) => parts.filter((part) => only.includes(part));
  console.log(
    `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  printHeading();
  for (const folder of folders.flatMap(datasetsIn)) {
    await runDataset(
      {
        name: basename(folder),
        folder,
        l: 3,
        parts: chosen(['mining', 'shortfall', 'counting', 'requests', 'upload', 'starting']),
      },
      python,
      work,
    );
  }
  for (const shape of shapes) {
    const { l, memoryMb, whole, tenth } = GENERATED[shape];
    const runAt = async (size: number, parts: Part[], allowance?: number) => {
      const folder = join(work, `${shape}-${size}`);
      if (parts.length > 0) await generate(folder, { shape, scale: size, seed: 0 });
      return runDataset(
        { name: `${shape} ${size} (generated)`, folder, l, parts, memoryMb: allowance },
        python,
        work,
      );
    };
    const [small, large] = [
      await runAt(scale / 10, chosen(tenth)),
      await runAt(scale, chosen(whole), memoryMb),
    ];
    if (small?.oneEventMs && large?.oneEventMs)
      print(`${shape} ${scale} (generated)`, {
        what: 'one event by a new user, and the next ranking',
        ours: large.oneEventMs,
        beside: 'a tenth of the size',
        peer: small.oneEventMs,
        atMost: 1.3,
      });
    if (!small || !large || !only.includes('memory')) continue;
    for (const [cost, what, unit] of GROWTH) {
      const [ours, peer] = [large, small].map((costs) => (1e6 * costs[cost]) / costs.size);
      print(`${shape} ${scale} (generated)`, {
        what: `${what} per million events and arcs`,
        ours,
        beside: 'a tenth of the size',
        peer,
        unit,
        atMost: 1.5,
        note: `In all ${large[cost].toFixed(0)} ${unit}.`,
      });
    }
  }
  if (only.includes('worth')) {
    const folder = join(work, 'movies-with-values');
    await generate(folder, { shape: 'movies', scale, seed: 0, values: true });
    for (const measurement of await compareWorth(folder))
      print(`movies ${scale} with values (generated)`, measurement);
  }
  if (only.includes('cascade'))
    for await (const measurement of compareHugeCascades(work)) print('generated', measurement);
}

const ALL = [...PARTS, 'worth', 'cascade'];

void new Command('npm run bench --')
  .argument('[folders...]', 'datasets to measure besides the generated ones')
  .addOption(new Option('--only <parts...>', 'measure only these').choices(ALL).default(ALL))
  .addOption(
    new Option('--shapes [shapes...]', 'the generated datasets; none if left empty')
      .choices(Object.keys(GENERATED))
      .default(Object.keys(GENERATED)),
  )
  .option('--scale <scale>', 'their size', Number, 1)
  .option('--python <program>', 'a Python with pyfim, igraph and numpy', 'python3')
  .action(async (folders: string[], options: Options) => {
    const work = mkdtempSync(join(tmpdir(), 'proxi-bench-'));
    const shapes = Array.isArray(options.shapes) ? options.shapes : [];
    await run(folders, { ...options, shapes }, work).finally(() => rmSync(work, { recursive: true }));
  })
  .parseAsync();
