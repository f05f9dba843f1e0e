import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { probeBolt } from '../src/store/local/bolt-probe';
import { startChild } from '../src/store/local/child';
import { readPassword, USERNAME } from '../src/store/local/data-folder';
import { readIfThere } from '../src/store/local/files';
import { pathsIn } from '../src/store/local/home';
import { choosePort } from '../src/store/local/port';
import { serverCommand } from '../src/store/local/server';
import { neo4jServerSettings } from '../src/store/local/settings';
import { inTurn, type Measurement, milliseconds } from './measure';
import { CLI, Served } from './served';

/** Times a command until it ends. With `untilAnswer`, the command is timed until it prints, and is then interrupted. */
async function timeCommand(args: string[], untilAnswer = false): Promise<number> {
  const started = performance.now();
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(child, 'exit');
  const hasAnswered = await Promise.race([
    once(child.stdout, 'data').then(() => true),
    exited.then(() => false),
  ]);
  if (!hasAnswered) throw new Error(`proxi ${args.join(' ')} gave no answer.`);
  if (!untilAnswer) await exited;
  const ms = performance.now() - started;
  child.kill('SIGINT');
  await exited;
  return ms;
}

/**
 * Times commands on an idle home and on an empty home, and compares them with the same commands on the memory store.
 */
export async function compareCommands(folder: string, home: string, work: string): Promise<Measurement[]> {
  const inMemory = (command: string) => () => timeCommand([command, folder, '--store=memory']);
  const stored = (command: string) => () => timeCommand([command, `--home=${home}`]);
  const firstExplain = () => {
    const empty = mkdtempSync(join(work, 'empty-'));
    return timeCommand(['explain', folder, `--home=${empty}`], true).finally(() =>
      rmSync(empty, { recursive: true }),
    );
  };
  const [explainMemory, explain, first, seedsMemory, seeds] = await inTurn([
    inMemory('explain'),
    stored('explain'),
    firstExplain,
    inMemory('seeds'),
    stored('seeds'),
  ]);
  const beside = 'the same with `--store memory`';
  return [
    { what: '`explain` on a stored dataset', ours: explain, beside, peer: explainMemory },
    { what: '`seeds` on a stored dataset', ours: seeds, beside, peer: seedsMemory },
    {
      what: 'a first `explain FOLDER`, until it prints',
      ours: first,
      beside,
      peer: explainMemory,
      atMost: 1.3,
    },
  ];
}

/** Measures the time from starting Java until Neo4j has answered `RETURN 1`. */
async function timeBareNeo4j(home: string): Promise<number> {
  const [paths, port] = [pathsIn(home), await choosePort(undefined)];
  const login = { uri: `bolt://127.0.0.1:${port}`, username: USERNAME, password: readPassword(paths) };
  const child = startChild(serverCommand(paths.root, neo4jServerSettings(port)));
  const exited = once(child, 'exit');
  const ms = await milliseconds(async () => {
    while (!readIfThere(paths.log).includes('Bolt enabled on') || (await probeBolt(login)) !== 'ready') {
      if (child.exitCode !== null) throw new Error(readIfThere(paths.log));
      await sleep(50);
    }
  });
  child.kill();
  await exited;
  return ms;
}

async function timeServe(home: string): Promise<number> {
  const starting = Served.start([`--home=${home}`]);
  const ms = await milliseconds(() => starting);
  await (await starting).stop();
  return ms;
}

export async function compareStart(home: string): Promise<Measurement[]> {
  const [ours, bare] = await inTurn([() => timeServe(home), () => timeBareNeo4j(home)]);
  rmSync(join(home, 'snapshot'), { recursive: true });
  const what = '`serve`, until ready';
  return [
    { what, ours, beside: 'a bare Neo4j', peer: bare, atMost: 1.5 },
    { what: '`serve` with no disk copy', ours: await timeServe(home), beside: 'a bare Neo4j', peer: bare },
  ];
}
