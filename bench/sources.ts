import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  createReadStream,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { generate } from '../src/generate/generate';
import { TABLE_NAMES } from '../src/input/find-files';
import { DuckDb } from '../src/input/queries/duckdb';
import { sqlName, sqlString } from '../src/input/queries/sql-text';
import { startPostgres } from '../test/support/postgres-cluster';
import { timeImport } from './importing';
import { median, milliseconds, print, printHeading } from './measure';
import { CLI } from './served';

const SOURCES = ['CSV', 'Parquet', 'PostgreSQL'] as const;
const MOST_TIME = { Parquet: 1, PostgreSQL: 1.5 };
const MOST_MEMORY = 1.5;

/** Writes the CSV tables in `work` as Parquet and into PostgreSQL, with numbers and times as typed columns. */
async function convert(work: string, url: string): Promise<void> {
  const [csv, parquet, postgres] = SOURCES.map((source) => join(work, source));
  for (const folder of [parquet, postgres]) mkdirSync(folder);
  const [duckDb, client] = [await DuckDb.open(), new Client(url)];
  await client.connect();
  for (const table of TABLE_NAMES) {
    const path = join(csv, `${table}.csv`);
    await duckDb.run(`COPY (FROM ${sqlString(path)}) TO ${sqlString(join(parquet, `${table}.parquet`))}`);
    const columns = (await duckDb.columnsOf(sqlString(path))).map(
      ([name, type]) => `${sqlName(name)} ${type.toString().replace('DOUBLE', 'float8')}`,
    );
    await client.query(`CREATE TABLE ${table} (${columns.join(', ')})`);
    await pipeline(
      createReadStream(path),
      client.query(copyFrom(`COPY ${table} FROM STDIN (FORMAT csv, HEADER)`)),
    );
  }
  await client.query('VACUUM ANALYZE');
  await client.end();
  duckDb.close();
  copyFileSync(join(csv, 'dataset.json'), join(parquet, 'dataset.json'));
  const settings = JSON.parse(readFileSync(join(csv, 'dataset.json'), 'utf8')) as object;
  const files = Object.fromEntries(
    TABLE_NAMES.map((table) => [table, { from: 'BENCH_URL', query: `TABLE ${table}` }]),
  );
  writeFileSync(join(postgres, 'dataset.json'), JSON.stringify({ ...settings, files }));
}

/** Times an import up to the point where Neo4j takes over, because the kind of source affects only that part. */
async function timeDryRun(folder: string): Promise<{ dryMs: number; totals: string }> {
  let summary = '';
  const dryMs = await milliseconds(() => {
    summary = execFileSync(process.execPath, [CLI, 'import', '--dry-run', folder], { encoding: 'utf8' });
  });
  const totals = /^.* followups.*$/m.exec(summary)?.[0];
  if (totals === undefined) throw new Error(`The summary of ${folder} has no totals.`);
  return { dryMs, totals };
}

async function compareSources(work: string, scale: number, rounds: number): Promise<void> {
  const runs: { source: string; ms: number; dryMs: number; peakMb: number; totals: string }[] = [];
  // The sources take turns, so that a slow minute is not one source's alone.
  for (let round = 0; round < rounds; round++) {
    for (const source of SOURCES) {
      const [folder, home] = [join(work, source), join(work, 'home')];
      runs.push({ source, ...(await timeDryRun(folder)), ...(await timeImport(folder, home)) });
      rmSync(home, { recursive: true });
    }
  }
  if (runs.some(({ totals }) => totals !== runs[0].totals))
    throw new Error('The sources give different totals.');
  printHeading();
  for (const source of ['Parquet', 'PostgreSQL'] as const) {
    const report = (what: string, figure: 'ms' | 'dryMs' | 'peakMb', atMost?: number) => {
      const [ours, peer] = [source, 'CSV'].map((own) =>
        median(runs.filter((run) => run.source === own).map((run) => run[figure])),
      );
      const unit = figure === 'peakMb' ? 'MB' : 'ms';
      print(`movies ${scale} (generated)`, {
        what: `${what} from ${source}`,
        ours,
        beside: 'from CSV',
        peer,
        unit,
        atMost,
        note: `The median of ${rounds}.`,
      });
    };
    report('`proxi import`', 'ms', MOST_TIME[source]);
    report('`proxi import --dry-run`', 'dryMs');
    report('peak memory of `proxi import`', 'peakMb', MOST_MEMORY);
  }
}

void new Command('node dist/bench/bench/sources.js')
  .description('import generated movies from Parquet and from PostgreSQL, beside CSV')
  .option('--scale <scale>', 'the size of the dataset', Number, 1)
  .option('--rounds <count>', 'how often to import from each', Number, 3)
  .action(async ({ scale, rounds }: { scale: number; rounds: number }) => {
    const postgres = await startPostgres();
    const work = mkdtempSync(join(tmpdir(), 'proxi-bench-'));
    try {
      process.env.BENCH_URL = postgres.url;
      await generate(join(work, 'CSV'), { shape: 'movies', scale, seed: 0 });
      await convert(work, postgres.url);
      await compareSources(work, scale, rounds);
    } finally {
      await postgres.stop();
      rmSync(work, { recursive: true });
    }
  })
  .parseAsync();
