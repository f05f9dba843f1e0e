import { type Algorithm, ALGORITHMS } from '../explain/mine';
import type { LiftFigures, LiftTrial } from './lifts';
import { medianOfKnown } from './medians';

export interface LiftMedians {
  algorithm: Algorithm;
  /**
   * Of all influencers with followups in both periods, these count those with an empty table and
   * those whose search gave up.
   */
  noRowsCount: number;
  gaveUpCount: number;
  /** The figures from here on cover only non-empty tables, of influencers for whom DISTINCTIVE also found rows. */
  comparedCount: number;
  medianFeatureCount: number | null;
  medianLift: number | null;
  medianLaterLift: number | null;
  medianLaterCoverage: number | null;
  /** These count the tables whose lift is still above 1 in the later period, and those that cover nothing there. */
  heldCount: number;
  emptyLaterCount: number;
}

/**
 * DISTINCTIVE gives no rows for an audience that looks like everyone's, so no algorithm is judged on those audiences.
 */
export function liftMedians(trials: LiftTrial[]): LiftMedians[] {
  if (trials.length === 0) return [];
  const distinct = new Set(
    trials
      .filter((trial) => trial.algorithm === 'DISTINCTIVE' && trial.rowCount)
      .map((trial) => trial.influencerId),
  );
  return ALGORITHMS.map((algorithm) => {
    const own = trials.filter((trial) => trial.algorithm === algorithm);
    const compared = own.filter((trial) => trial.rowCount && distinct.has(trial.influencerId));
    const median = (figure: keyof LiftFigures) =>
      medianOfKnown(compared.map((trial) => trial[figure] ?? null));
    return {
      algorithm,
      noRowsCount: own.filter((trial) => trial.rowCount === 0).length,
      gaveUpCount: own.filter((trial) => trial.gaveUp).length,
      comparedCount: compared.length,
      medianFeatureCount: median('featureCount'),
      medianLift: median('lift'),
      medianLaterLift: median('laterLift'),
      medianLaterCoverage: median('laterCoverage'),
      heldCount: compared.filter((trial) => (trial.laterLift ?? 0) > 1).length,
      emptyLaterCount: compared.filter((trial) => trial.laterCoverage === 0).length,
    };
  });
}
