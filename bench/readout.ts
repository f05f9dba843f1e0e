import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Analyst, analystOptions } from '../src/analysis/analyst';
import type { DatasetView } from '../src/analysis/dataset-view';
import { readoutOf } from '../src/analysis/readout';
import { EVERYTHING } from '../src/cascades/scope';
import { writeGeneratedFolder } from '../src/generate/folder';
import { DAY } from '../src/generate/network';
import { OPENING } from '../src/generate/shop/catalogue';
import { type Shop, shopNetwork, simulateShop } from '../src/generate/shop/shop';
import type { Estimate } from '../src/model/estimates';
import { medianOf, percent, sum } from '../src/model/numbers';
import { inColumns } from '../src/model/text-columns';
import { readSettings } from '../src/runtime/settings';
import { readDataset } from '../src/store/import-folder';
import { MemoryStore } from '../src/store/memory/memory-store';

// Scores the readout on generated shops: npm run bench:readout -- [FIRST SEED] [SHOPS]

/** A launch is a clear success if it brought at least this many extra buyers. */
const CLEAR_SUCCESS = 20;

type Row = Shop['log'][number];

/** Returns the people who follow one in three of the promoters. */
function someFans({ fees, follows }: Shop): Set<string> {
  const promoters = new Set(fees.filter((_, at) => at % 3 === 0).map(({ id }) => id));
  return new Set(follows.filter(({ followee }) => promoters.has(followee)).map(({ follower }) => follower));
}

/**
 * A world is a variant of a shop's log. In the last two worlds, followers differ from other people without being
 * persuaded.
 */
const WORLDS: Record<string, (shop: Shop) => (log: Row[]) => Row[]> = {
  'as generated': () => (log) => log,
  'fans come early': (shop) => {
    const fans = someFans(shop);
    const opening = new Map(shop.log.toReversed().map(({ action, time }) => [action, time]));
    const hurried = (row: Row) => {
      const start = (opening.get(row.action) ?? row.time) + DAY / 12;
      return row.time <= start ? row : { ...row, time: Math.ceil(start + (row.time - start) / 3) };
    };
    return (log) => log.map((row) => (fans.has(row.user) ? hurried(row) : row));
  },
  'fans join over the year': (shop) => {
    const joined = new Map([...someFans(shop)].map((fan, at) => [fan, OPENING + ((at * 101) % 365) * DAY]));
    return (log) => log.filter(({ user, time }) => time >= (joined.get(user) ?? 0));
  },
};

function salesOf(log: Row[], product: string) {
  const rows = log.filter(({ action }) => action === product);
  return { count: new Set(rows.map(({ user }) => user)).size, value: sum(rows.map(({ value }) => value)) };
}

async function withView<Result>(shop: Shop, work: (view: DatasetView) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'proxi-readout-'));
  const store = new MemoryStore();
  const analyst = new Analyst(store, analystOptions(readSettings({ PROXI_WORKERS: '1' })));
  try {
    await writeGeneratedFolder(folder, () => shopNetwork(shop));
    await store.replace((await readDataset(folder, { folder, hash: '' })).snapshot);
    return await work(await analyst.read());
  } finally {
    await Promise.all([analyst.close(), rm(folder, { recursive: true })]);
  }
}

/** Reads out every launch with and without `like`. The truth is what the same world sells when nobody is persuaded. */
async function tryShop(seed: number) {
  const [shop, unpersuaded] = [simulateShop(seed), simulateShop(seed, 1, { influence: false })];
  const trials = [];
  for (const [world, editorOf] of Object.entries(WORLDS)) {
    const [log, quietLog] = [shop.log, unpersuaded.log].map(editorOf(shop));
    const launches = shop.truth.launches.flatMap(({ action, seeds, category }) => {
      const [sold, anyway] = [salesOf(log, action), salesOf(quietLog, action)];
      const truth = { count: sold.count - anyway.count, value: sold.value - anyway.value };
      return [[`action.category=${category}`], []].map((like) => ({ action, seeds, like, truth }));
    });
    const readAll = (view: DatasetView) =>
      Promise.all(
        launches.map(async (launch) => ({
          setting: `${world}, ${launch.like.length > 0 ? 'with' : 'without'} like`,
          truth: launch.truth,
          ...(await readoutOf(view, { ...launch, costs: shop.fees }, EVERYTHING)),
        })),
      );
    trials.push(...(await withView({ ...shop, log }, readAll)));
  }
  return trials;
}

type Trial = Awaited<ReturnType<typeof tryShop>>[number];

const holds = (range: Estimate | null, truth: number) =>
  range !== null && range.low - 0.005 <= truth && truth <= range.high + 0.005;

function scoresOf(trials: Trial[]): string[] {
  const rate = (among: Trial[], test: (trial: Trial) => boolean) =>
    `${percent(among.filter(test).length / among.length)} of ${among.length}`;
  const successes = trials.filter(({ truth }) => truth.count >= CLEAR_SUCCESS);
  const flops = trials.filter(({ truth }) => truth.count === 0);
  const widths = trials.flatMap(({ extraCount }) => (extraCount ? extraCount.high - extraCount.low : []));
  return [
    rate(trials, ({ extraCount, truth }) => holds(extraCount, truth.count)),
    rate(trials, ({ extraValue, truth }) => holds(extraValue, truth.value)),
    rate(successes, ({ outcome }) => outcome === 'WORKED'),
    rate(flops, ({ outcome }) => outcome === 'WORKED'),
    String(medianOf(widths)),
  ];
}

async function main(firstSeed = 1000, shopCount = 10): Promise<void> {
  const trials: Trial[] = [];
  for (let seed = firstSeed; seed < firstSeed + shopCount; seed++) trials.push(...(await tryShop(seed)));
  const rows = [...new Set(trials.map(({ setting }) => setting))].map((setting) => [
    setting,
    ...scoresOf(trials.filter((trial) => trial.setting === setting)),
  ]);
  const header = [
    'World',
    'Count in range',
    'Value in range',
    'Successes found',
    'Flops passed',
    'Median width',
  ];
  console.log(inColumns([header, ...rows], 1).join('\n'));
}

void main(...process.argv.slice(2).map(Number));
