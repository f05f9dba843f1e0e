import { countRows } from '../analysis/count-rows';
import { cubeOf } from '../analysis/mining';
import type { SelectedFollowups } from '../analysis/selection';
import type { Cube } from '../explain/cube';
import { type CoveringAlgorithm, mine, type MiningOptions } from '../explain/mine';
import type { FeatureIndex } from '../features/feature-index';
import { ProxiError } from '../model/errors';
import { taskHandler } from '../runtime/thread-pool';

export interface MiningSetting {
  algorithm: CoveringAlgorithm;
  k: number;
  l: number;
}

export interface TrialJob {
  index: FeatureIndex;
  /** The first selection of followups is mined, and the rows found there are counted on every selection. */
  selections: SelectedFollowups[];
  settings: MiningSetting[];
  budget: number;
}

export interface MiningOutcome extends MiningSetting {
  /** This counts the covered followups of each selection, and is null if the search gave up. */
  coveredCounts: number[] | null;
  milliseconds: number;
}

/** Mines one influencer at each setting. A worker runs it, so that Ctrl-C need not wait for a search. */
function runTrials({ index, selections, settings, budget }: TrialJob): MiningOutcome[] {
  const { cube, features } = cubeOf(index, selections[0], new Uint8Array(index.featureCount).fill(1));
  return settings.map((setting) => {
    const start = process.hrtime.bigint();
    const mined = mineOrGiveUp(cube, { ...setting, seed: 0, budget });
    const milliseconds = Number(process.hrtime.bigint() - start) / 1e6;
    const rows = mined?.map((row) => row.map((feature) => features[feature]));
    const coveredCounts = rows
      ? selections.map((selection) =>
          countRows(index, selection, rows).reduce((sum, row) => sum + row.newFollowupCount, 0),
        )
      : null;
    return { ...setting, coveredCounts, milliseconds };
  });
}

export const isGivingUp = (error: unknown): boolean =>
  error instanceof ProxiError && error.code === 'SEARCH_TOO_LARGE';

function mineOrGiveUp(cube: Cube, options: MiningOptions): number[][] | null {
  try {
    return mine(cube, options);
  } catch (error) {
    if (isGivingUp(error)) return null;
    throw error;
  }
}

export type TrialTasks = { runTrials: typeof runTrials };
export default taskHandler({ runTrials });
