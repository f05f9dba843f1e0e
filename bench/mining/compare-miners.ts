import { spawnSync } from 'node:child_process';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Cube } from '../../src/explain/cube';
import { type CoveringAlgorithm, mine } from '../../src/explain/mine';
import type { FeatureLists } from '../../src/features/feature-index';
import { packageFile } from '../../src/runtime/package-files';
import { type Measurement, median } from '../measure';
import { coveredCount } from './covered-count';
import { paperGreedy } from './paper-greedy';

/** The warm-up is measured in processor time, so that a busy machine does not cut it short. */
const WARM_UP_MS = 500;
const REPEATS = 7;
const ECLAT_LIMIT_SECONDS = 180;

/** A run holds a miner's answer on one cube, and its best time of REPEATS tries, which includes building the index. */
interface Run {
  rows: number[][];
  ms: number;
}

/**
 * Compares the miners' median times with those of the paper's GREEDY and pyfim's Eclat. Throws if the answers
 * disagree.
 */
export async function compareMiners(
  cubes: Cube[],
  { k, l, python }: { k: number; l: number; python: string },
): Promise<Measurement[]> {
  const ours = (algorithm: CoveringAlgorithm) =>
    time(cubes, (cube) => mine(cube, { k, l, algorithm, seed: 0 }));
  const paper = await time(cubes, (cube) => paperGreedy(cube, k, l));
  const greedy = await ours('GREEDY');
  const exhaustive = await ours('EXHAUSTIVE');
  const best = await ours('BEST');
  const eclat = runEclat(cubes, k, l, python);

  cubes.forEach((cube, at) => {
    const check = (holds: boolean, failure: string) => {
      if (!holds) throw new Error(`On cube ${at}, ${failure}.`);
    };
    const covered = (runs: Run[]) => coveredCount(cube, l, runs[at].rows);
    check(isDeepStrictEqual(greedy[at].rows, paper[at].rows), "GREEDY differs from the paper's");
    check(!eclat || isDeepStrictEqual(exhaustive[at].rows, eclat[at].rows), 'EXHAUSTIVE differs from Eclat');
    check(covered(best) >= Math.max(covered(greedy), covered(exhaustive)), 'BEST covers too little');
  });

  const besidePaper = { beside: "the paper's GREEDY", peer: medianMs(paper) };
  const besideEclat = {
    beside: "the time inside pyfim's Eclat, called once per row",
    ...(eclat
      ? { peer: medianMs(eclat) }
      : { peer: null, note: `Eclat did not finish within ${ECLAT_LIMIT_SECONDS} s and its memory limit.` }),
  };
  return [
    { what: 'GREEDY', ours: medianMs(greedy), atMost: 0.2, ...besidePaper },
    { what: 'EXHAUSTIVE', ours: medianMs(exhaustive), atMost: 0.2, ...besideEclat },
    { what: 'EXHAUSTIVE', ours: medianMs(exhaustive), atMost: 5, ...besidePaper },
    { what: 'BEST', ours: medianMs(best), ...besideEclat },
  ];
}

async function time(cubes: Cube[], miner: (cube: Cube) => number[][]): Promise<Run[]> {
  const cold = process.cpuUsage();
  while (process.cpuUsage(cold).user < 1000 * WARM_UP_MS) cubes.forEach((cube) => miner(cube));
  const runs = cubes.map((): Run => ({ rows: [], ms: Infinity }));
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    // This pause lets timers and signal handlers run, outside the timed part.
    await setImmediate();
    cubes.forEach((cube, at) => {
      const began = performance.now();
      const rows = miner(cube);
      runs[at] = { rows, ms: Math.min(runs[at].ms, performance.now() - began) };
    });
  }
  return runs;
}

/** Runs Eclat on each cube, and returns null if it runs out of time or memory. */
function runEclat(cubes: Cube[], k: number, l: number, python: string): Run[] | null {
  const plainCubes = cubes.map((cube) => ({
    action: [...cube.action],
    follower: [...cube.follower],
    actionFeatures: plainLists(cube.actionFeatures),
    followerFeatures: plainLists(cube.followerFeatures),
  }));
  const { error, status, stdout, stderr } = spawnSync(python, [packageFile('bench', 'mining', 'eclat.py')], {
    input: JSON.stringify({ k, l, repeats: REPEATS, cubes: plainCubes }),
    encoding: 'utf8',
    timeout: ECLAT_LIMIT_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return null;
  if (status !== 0) throw new Error(`Could not run Eclat with ${python}: ${stderr || error?.message}`);
  return JSON.parse(stdout) as Run[] | null;
}

function plainLists({ start, items }: FeatureLists): number[][] {
  return Array.from(start.subarray(1), (end, row) => [...items.subarray(start[row], end)]);
}

function medianMs(runs: Run[]): number {
  return median(runs.map((run) => run.ms));
}
