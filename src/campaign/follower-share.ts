import type { Estimate } from '../model/estimates';
import { centralRange } from '../statistics/negative-binomial';

/** Other actions never match a campaign exactly, so the baseline keeps this relative error however much data it has. */
const LEAST_ERROR = 0.1;

/**
 * The negative binomial's dispersion is capped, because beyond this nearly all its probability lies at zero, so that
 * more uncertainty would give a narrower range.
 */
const MOST_DISPERSION = 6;

/** A split counts the seeds' followers and the others among the people who performed one action. */
export interface Split {
  followers: number;
  others: number;
}

export interface Pool extends Split {
  actionCount: number;
  /**
   * This intraclass correlation says how much more the followers' share varies between actions than chance explains.
   */
  correlation: number;
  /** This is the sum of the squares of the actions' shares of all events, which is 1 / k for k equal actions. */
  concentration: number;
}

function addUp(splits: readonly Split[]) {
  let [followers, others, squares] = [0, 0, 0];
  for (const split of splits) {
    followers += split.followers;
    others += split.others;
    squares += (split.followers + split.others) ** 2;
  }
  const total = followers + others;
  return { followers, others, total, share: followers / total, concentration: squares / total ** 2 };
}

/**
 * Adds up the counts of followers and others over several actions. It also estimates how much the followers' share
 * varies between actions, from Pearson's chi-square by the method of moments.
 */
export function pool(splits: readonly Split[]): Pool {
  const { followers, others, total, share, concentration } = addUp(splits);
  let chiSquare = 0;
  for (const split of splits) {
    const size = split.followers + split.others;
    chiSquare += (split.followers - size * share) ** 2 / (size * share * (1 - share));
  }
  const freedom = splits.length - 1;
  const excess = (chiSquare - freedom) / (total * (1 - concentration) - freedom);
  // `excess` is not finite if all or none of the people are followers, or if each action has a single event.
  const correlation = Number.isFinite(excess) ? Math.min(Math.max(excess, 0), 1) : 0;
  return { followers, others, actionCount: splits.length, correlation, concentration };
}

/** Returns how many standard errors the followers' share in some actions lies from their share in all the actions. */
export function standardScore(part: readonly Split[], whole: Pool): number {
  const { total, share, concentration } = addUp(part);
  const wholeTotal = whole.followers + whole.others;
  if (total === wholeTotal || whole.followers * whole.others === 0) return 0;
  const usual = whole.followers / wholeTotal;
  const variance = usual * (1 - usual) * (1 / total + whole.correlation * concentration);
  return Math.abs(share - usual) / Math.sqrt(variance * (1 - total / wholeTotal));
}

/**
 * Returns the relative variance of the ratio of followers to others in a new action, around that ratio in past actions.
 */
function oddsVariance({ followers, others, correlation, concentration, actionCount }: Pool): number {
  const sampling = 1 / (followers + 0.5) + 1 / others;
  const share = (followers + 0.5) / (followers + others + 1);
  const betweenActions = (correlation / (share * (1 - share))) * (1 + concentration);
  // The variation between actions is itself estimated, so it is inflated when actions are few, as in Student's t.
  return sampling + betweenActions * (1 + 2.5 / (actionCount - 1)) + LEAST_ERROR ** 2;
}

/**
 * Estimates how many of the seeds' followers would act without a campaign, given that `otherCount` other people did.
 */
export function expectFollowers(pooled: Pool, otherCount: number): Estimate {
  const estimate = (otherCount * pooled.followers) / pooled.others;
  // Jeffreys's prior adds a half to each count, so that a count of zero does not pass for certainty.
  const [size, odds] = [otherCount + 0.5, (pooled.followers + 0.5) / pooled.others];
  const dispersion = (1 + 1 / size) * (1 + oddsVariance(pooled)) - 1;
  const { low, high } = centralRange(size * odds, Math.min(dispersion, MOST_DISPERSION));
  return { estimate, low: Math.min(low, Math.floor(estimate)), high: Math.max(high, Math.ceil(estimate), 1) };
}
