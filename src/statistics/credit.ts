import { type Estimate, estimateOf, NOTHING } from '../model/estimates';
import { holds } from '../model/ordering';
import type { TimingCounts } from './chance-test';

// Credit is the part of an influencer's direct followups that would not have come without them. The chance test
// gives the share of the followers who came after the influencer beyond what other people's timing predicts, and
// that share is spread over those followups as weights.

export interface Credit {
  count: Estimate;
  /** The value is null in a dataset that has no values. */
  value: Estimate | null;
}

// Nine in ten draws of a standard normal variable lie within this distance of zero.
const Z = 1.645;

/**
 * Returns the share of the test's `afterCount` that chance does not explain. The range is that of Sato,
 * "Confidence limits for the common odds ratio based on the asymptotic distribution of the Mantel-Haenszel
 * estimator" (1990).
 */
export function attributableShare(test: TimingCounts): Estimate {
  const { oddsFor: r, oddsAgainst: s } = test;
  const c = Z * Z * test.oddsVariance * test.habitFactor;
  if (r === 0) return { estimate: 0, low: 0, high: c === 0 ? 1 : Math.max(0, 1 - (s * s) / c) };
  const root = Math.sqrt(c * (4 * r * s + c));
  const bound = (offset: number) => Math.max(0, 1 - (2 * r * s + c + offset) / (2 * r * r));
  return { estimate: Math.max(0, 1 - s / r), low: bound(root), high: s === 0 ? 1 : bound(-root) };
}

// A direct followup's kind is the sum of these flags. It is TIMED if it is one of the chance test's `afterCount`,
// and NAMED if its event names the influencer in `via`.
export const [TIMED, NAMED] = [1, 2];
export const KINDS = 4;

/**
 * Weights give the fraction of a direct followup that is credited to an influencer, indexed by
 * its TIMED and NAMED flags.
 */
export type Weights = readonly Estimate[];

/** The evidence says whose timing and whose `via` may be believed. */
export interface Evidence {
  /** These users pass the chance test, either inside the scope or over the whole dataset. The keys ascend. */
  proven: Uint32Array;
  /**
   * These users are named in `via` mostly by non-followers, as with a leaked referral code, so `via` is not trusted
   * for them. The keys ascend.
   */
  doubted: Uint32Array;
}

/** Returns an influencer's weights. `test` must cover exactly the followups to be weighed, such as a table's row. */
export function weightsOf(evidence: Evidence, user: number, test: TimingCounts): Weights {
  const found = attributableShare(test);
  const share = holds(evidence.proven, user) ? found : { ...NOTHING, high: found.high };
  const isDoubted = holds(evidence.doubted, user);
  const weightOf = (kind: number, figure: keyof Estimate) => {
    const trustsVia = figure === 'high' || !isDoubted;
    if (kind & NAMED && trustsVia) return 1;
    // Followups whose `via` names the influencer already have the weight 1, so the other followups share the
    // remaining credit.
    const named = trustsVia ? test.namedCount : 0;
    const rest = test.afterCount - named;
    return kind & TIMED && rest > 0 ? Math.max(0, (share[figure] * test.afterCount - named) / rest) : 0;
  };
  return Array.from({ length: KINDS }, (_, kind) => estimateOf((figure) => weightOf(kind, figure)));
}
