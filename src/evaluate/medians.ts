import { DEFAULT_TABLE } from '../analysis/explanation-table';
import { type CoveringAlgorithm, COVERING_ALGORITHMS } from '../explain/mine';
import { medianOf } from '../model/numbers';
import { groupBy } from '../model/ordering';
import type { Trial } from './study';
import type { MiningSetting } from './trials';

/** A median covers only the searches that finished, and is null if none did. */
interface Tally {
  finishedCount: number;
  gaveUpCount: number;
  medianCoverage: number | null;
}

export interface SettingMedians extends MiningSetting, Tally {
  medianMilliseconds: number | null;
}

export interface HoldoutMedians extends Tally {
  algorithm: CoveringAlgorithm;
  medianLaterCoverage: number | null;
  /** These count the influencers for whom the algorithm covers more, or fewer, later followups than GREEDY does. */
  aboveGreedyCount: number;
  belowGreedyCount: number;
}

export const [MINED, LATER] = [0, 1];

export const coverageOf = ({ coveredCounts, followupCounts }: Trial, period: number): number | null =>
  coveredCounts && coveredCounts[period] / followupCounts[period];

export const medianOfKnown = (values: (number | null)[]): number | null =>
  medianOf(values.filter((value) => value !== null));

function tally(trials: Trial[]): Tally {
  const finishedCount = trials.filter((trial) => trial.coveredCounts).length;
  return {
    finishedCount,
    gaveUpCount: trials.length - finishedCount,
    medianCoverage: medianOfKnown(trials.map((trial) => coverageOf(trial, MINED))),
  };
}

/** Gives the medians for each algorithm and each value of k, or of l, while the other stays at its default. */
export function mediansAgainst(varied: 'k' | 'l', trials: Trial[]): SettingMedians[] {
  const fixed = varied === 'k' ? 'l' : 'k';
  const alike = groupBy(
    trials.filter((trial) => trial[fixed] === DEFAULT_TABLE[fixed]),
    (trial) => `${trial.algorithm}:${trial[varied]}`,
  );
  return [...alike.values()].map((group) => {
    const [{ algorithm, k, l }] = group;
    const medianMilliseconds = medianOfKnown(group.map((trial) => trial.coveredCounts && trial.milliseconds));
    return { algorithm, k, l, ...tally(group), medianMilliseconds };
  });
}

export function holdoutMedians(trials: Trial[]): HoldoutMedians[] {
  if (trials.length === 0) return [];
  const trialsOf = (algorithm: CoveringAlgorithm) => trials.filter((trial) => trial.algorithm === algorithm);
  const laterOf = (algorithm: CoveringAlgorithm) =>
    trialsOf(algorithm).map((trial) => coverageOf(trial, LATER));
  const greedy = laterOf('GREEDY');
  return COVERING_ALGORITHMS.map((algorithm) => {
    const later = laterOf(algorithm);
    const gains = later.map((coverage, at) => (coverage === null ? 0 : coverage - (greedy[at] ?? 0)));
    return {
      algorithm,
      ...tally(trialsOf(algorithm)),
      medianLaterCoverage: medianOfKnown(later),
      aboveGreedyCount: gains.filter((gain) => gain > 0).length,
      belowGreedyCount: gains.filter((gain) => gain < 0).length,
    };
  });
}
