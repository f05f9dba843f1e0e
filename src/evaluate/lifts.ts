import { DEFAULT_TABLE, ExplanationTable } from '../analysis/explanation-table';
import type { FollowupSet } from '../analysis/followup-set';
import type { Scope } from '../cascades/scope';
import { type Algorithm, ALGORITHMS } from '../explain/mine';
import { ratio, sum } from '../model/numbers';
import { isGivingUp } from './trials';

/**
 * A table is mined on the earlier period. Its lift in a period is its coverage of the influencer's followups, divided
 * by its coverage of the whole network's.
 */
export interface LiftFigures {
  rowCount: number;
  /** This counts the features of all rows together. */
  featureCount: number;
  coverage: number;
  networkCoverage: number;
  /** Both lifts are null if the table has no rows. */
  lift: number | null;
  laterCoverage: number;
  laterNetworkCoverage: number;
  laterLift: number | null;
}

/** A trial holds one algorithm's lifts for one influencer. The figures are missing if the search ran out of budget. */
export interface LiftTrial extends Partial<LiftFigures> {
  influencerId: string;
  algorithm: Algorithm;
  gaveUp: boolean;
}

/** Mines one influencer's table with each algorithm, the same way as the API does, and measures its lifts. */
export async function liftTrialsOf(earlier: FollowupSet, later: Scope): Promise<LiftTrial[]> {
  const influencerId = earlier.view.snapshot.user.ids[earlier.origin.members[0]];
  const trials: LiftTrial[] = [];
  for (const algorithm of ALGORITHMS) {
    try {
      const table = await ExplanationTable.mine(earlier, { ...DEFAULT_TABLE, algorithm });
      trials.push({ influencerId, algorithm, gaveUp: false, ...(await liftFiguresOf(table, later)) });
    } catch (error) {
      if (!isGivingUp(error)) throw error;
      trials.push({ influencerId, algorithm, gaveUp: true });
    }
  }
  return trials;
}

async function liftFiguresOf(table: ExplanationTable, later: Scope): Promise<LiftFigures> {
  const before = await againstNetwork(table);
  const after = await againstNetwork(await table.appliedTo(table.header.origin, later));
  return {
    rowCount: table.rows.length,
    featureCount: sum(table.rows.map(({ features }) => features.length)),
    ...before,
    laterCoverage: after.coverage,
    laterNetworkCoverage: after.networkCoverage,
    laterLift: after.lift,
  };
}

async function againstNetwork(table: ExplanationTable) {
  const [coverage, networkCoverage] = await Promise.all([table.coverage(), table.networkCoverage()]);
  // A table that matches nobody has failed, so its lift is 0 instead of null, which keeps it in the median.
  return { coverage, networkCoverage, lift: table.rows.length > 0 ? ratio(coverage, networkCoverage) : null };
}
