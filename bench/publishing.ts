import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import { Client } from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { cellsOfInfluencers } from '../src/cascades/cells';
import { rankEveryone } from '../src/cascades/ranking';
import { EVERYTHING } from '../src/cascades/scope';
import { cubeOfNetwork } from '../src/cascades/weighted-cube';
import { DEFAULT_TABLE } from '../src/analysis/explanation-table';
import { distinguishSelection, explainSelection } from '../src/analysis/mining';
import { selectFollowups } from '../src/analysis/selection';
import { generate } from '../src/generate/generate';
import { withCommas } from '../src/model/numbers';
import { TableSql } from '../src/publish/postgres/table-sql';
import { PUBLISHED_NAMES } from '../src/publish/tables';
import { readDataset } from '../src/store/import-folder';
import { startPostgres } from '../test/support/postgres-cluster';
import { browse } from './requests';
import { timeImport } from './importing';
import { milliseconds, print, printHeading } from './measure';
import { CLI, residentMb, Served } from './served';

interface Options {
  top: number;
  store: 'neo4j' | 'memory';
}

/** Times a whole `proxi publish`, and measures its peak memory. */
async function timeCommand(args: string[]): Promise<{ ms: number; peakMb: number }> {
  let peakMb = 0;
  const ms = await milliseconds(async () => {
    const child = spawn(process.execPath, [CLI, 'publish', ...args], { stdio: 'ignore' });
    const watch = setInterval(() => (peakMb = residentMb(child.pid ?? 0, 'VmHWM') || peakMb), 100);
    await once(child, 'exit');
    clearInterval(watch);
    if (child.exitCode !== 0) throw new Error(`proxi publish ended with code ${child.exitCode}.`);
  });
  return { ms, peakMb };
}

/** Times the two miners alone, on one thread, with each influencer's followups already fetched. */
async function timeMining(folder: string, top: number): Promise<number> {
  const { network, followups } = (await readDataset(folder, { folder, hash: '' })).snapshot;
  const index = network.features;
  const allowed = new Uint8Array(index.featureCount).fill(1);
  const cube = cubeOfNetwork(network, EVERYTHING);
  const users = [...rankEveryone(network, EVERYTHING, followups).order.subarray(0, top)];
  let ms = 0;
  for (const cells of cellsOfInfluencers(network, users)) {
    const selection = selectFollowups(index, cells, EVERYTHING);
    ms += await milliseconds(() => {
      explainSelection(index, selection, allowed, { ...DEFAULT_TABLE, algorithm: 'BEST', seed: 0 });
      distinguishSelection(index, selection, allowed, cube, DEFAULT_TABLE);
    });
  }
  return ms;
}

/**
 * Times copying the published rows from files into tables with the same keys and indexes, which are made either
 * before or after the copy.
 */
async function timeCopies(url: string, work: string) {
  const client = new Client(url);
  await client.connect();
  const fileOf = (table: string) => join(work, `${table}.copy`);
  let rowCount = 0;
  for (const table of PUBLISHED_NAMES) {
    const rows = client.query(copyTo(`COPY proxi.${table} TO STDOUT (FORMAT csv)`));
    await pipeline(rows, createWriteStream(fileOf(table)));
    rowCount += rows.rowCount;
  }
  const timeCopy = async (keysFirst: boolean) => {
    const tables = PUBLISHED_NAMES.map((name) => new TableSql('bare', name, undefined));
    const keys = tables
      .flatMap((table) => table.addKeys)
      .filter((sql) => !keysFirst || !sql.startsWith('ANALYZE'));
    await client.query(
      ['CHECKPOINT; CREATE SCHEMA bare', ...tables.flatMap((table) => table.create)].join(';'),
    );
    const ms = await milliseconds(async () => {
      if (keysFirst) await client.query(keys.join(';'));
      for (const { name, copy } of tables)
        await pipeline(createReadStream(fileOf(name)), client.query(copyFrom(copy)));
      if (!keysFirst) await client.query(keys.join(';'));
    });
    await client.query('DROP SCHEMA bare CASCADE');
    return ms;
  };
  const [keysAfter, keysFirst] = [await timeCopy(false), await timeCopy(true)];
  await client.end();
  return { keysAfter, keysFirst, rowCount };
}

async function run(scale: number, { top, store }: Options, url: string, work: string): Promise<void> {
  const [folder, home, data] = [join(work, 'movies'), join(work, 'home'), `movies ${scale} (generated)`];
  await generate(folder, { shape: 'movies', scale, seed: 0 });
  if (store === 'neo4j') await timeImport(folder, home);
  // The server stays up, as it would beside a publisher, so that starting Neo4j is not timed.
  const served = await Served.start(store === 'neo4j' ? [`--home=${home}`] : [folder, '--store=memory']);
  const source = store === 'neo4j' ? [`--home=${home}`] : [`--from=${folder}`, '--store=memory'];
  const publishTo = (...args: string[]) => timeCommand([...args, `--top=${top}`, ...source]);
  try {
    await browse(served, DEFAULT_TABLE.l);
    const serverMb = residentMb(served.pid, 'VmHWM');
    const first = await publishTo(url);
    const [mining, copies] = [await timeMining(folder, top), await timeCopies(url, work)];
    const report = (what: string, { ms, peakMb }: typeof first, keys: 'keysAfter' | 'keysFirst') => {
      const beside = `COPY ${keys === 'keysAfter' ? 'and then the keys' : 'into tables with the keys'}, plus the mining`;
      const note = `${withCommas(copies.rowCount)} rows; the mining is ${withCommas(Math.round(mining))} ms.`;
      print(data, { what, ours: ms, beside, peer: copies[keys] + mining, atMost: 2, note });
      print(data, {
        what: 'its peak memory',
        ours: peakMb,
        beside: 'the server',
        peer: serverMb,
        unit: 'MB',
        atMost: 1.5,
      });
    };
    report('the first publication', first, 'keysAfter');
    report('the same again', await publishTo(url), 'keysFirst');
    await timeCommand([url, '--schema=other', '--store=memory', '--top=10']);
    report('in place of another dataset', await publishTo(url, '--schema=other'), 'keysFirst');
    report('as Parquet', await publishTo(join(work, 'parquet')), 'keysAfter');
  } finally {
    await served.stop();
  }
}

void new Command('node dist/bench/bench/publishing.js')
  .argument('[scale]', 'the size of the generated movies', Number, 1)
  .option('--top <count>', 'the influencers to explain', Number, 1000)
  .addOption(new Option('--store <store>').choices(['neo4j', 'memory']).default('neo4j'))
  .action(async (scale: number, options: Options) => {
    const work = mkdtempSync(join(tmpdir(), 'proxi-bench-'));
    const postgres = await startPostgres();
    printHeading();
    await run(scale, options, postgres.url, work).finally(async () => {
      await postgres.stop();
      rmSync(work, { recursive: true });
    });
  })
  .parseAsync();
