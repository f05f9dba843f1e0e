import type { UserActivity } from '../cascades/activity';
import type { DirectCounts } from '../cascades/direct-counts';
import { type Network, usersWith } from '../cascades/network';
import type { Conjunction } from '../features/feature-index';
import type { Micros } from '../model/tables';
import { surplusOf, type Verdict, verdictOf } from '../statistics/chance-test';
import { type EveryonesTests, qValueOfUser, testOfUser } from '../statistics/test-everyone';

export interface SortKey {
  /**
   * Users are sorted by an array with a value per user key, or by their chance test's observed minus expected count.
   */
  values: Uint32Array | Float32Array | Float64Array | EveryonesTests;
  /** Estimates that are equal as fractions can differ in their last digits, so they are rounded before sorting. */
  decimals?: number;
}

/** A filter holds the conditions on candidates and their order, each with the figures that it needs. */
export interface CandidateFilter {
  features: Conjunction;
  active?: { since: Micros; last: UserActivity['last'] };
  followed?: { least: number; directCount: DirectCounts['directCount'] };
  judged?: { verdicts: readonly Verdict[]; direct: DirectCounts; tests: EveryonesTests };
  /** Later keys break ties, and ids break any ties that remain. With no key, the users keep their order. */
  highestFirst: SortKey[];
}

export function chooseCandidates(network: Network, users: Uint32Array, filter: CandidateFilter): Uint32Array {
  const { features, active, followed, judged, highestFirst } = filter;
  let kept = usersWith(network, users, features);
  if (active) kept = kept.filter((user) => active.last[user] >= active.since);
  if (followed) kept = kept.filter((user) => followed.directCount[user] >= followed.least);
  if (judged) {
    const { verdicts, direct, tests } = judged;
    kept = kept.filter((user) =>
      verdicts.includes(
        verdictOf(direct.directCount[user], direct.recordedCount[user], qValueOfUser(tests, user)),
      ),
    );
  }
  if (highestFirst.length === 0) return kept;

  const { userPlace } = network;
  const columns = highestFirst.map((key) => valuesOf(key, userPlace.length));
  return kept.sort((a, b) => {
    for (const values of columns) if (values[a] !== values[b]) return values[b] - values[a];
    return userPlace[a] - userPlace[b];
  });
}

function valuesOf({ values, decimals }: SortKey, userKeys: number): ArrayLike<number> {
  const all = 'users' in values ? surpluses(values, userKeys) : values;
  return decimals === undefined
    ? all
    : Float64Array.from(all).map((value) => Math.round(value * 10 ** decimals));
}

function surpluses(tests: EveryonesTests, userKeys: number): Float64Array {
  const values = new Float64Array(userKeys);
  for (const user of tests.users) values[user] = surplusOf(testOfUser(tests, user));
  return values;
}
