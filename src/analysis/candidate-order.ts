import type { UserActivity } from '../cascades/activity';
import type { DirectCounts } from '../cascades/direct-counts';
import { type Network, usersWith } from '../cascades/network';
import type { Conjunction } from '../features/feature-index';
import type { Micros } from '../model/tables';
import { surplusOf, type Verdict, verdictOf } from '../statistics/chance-test';
import { type EveryonesTests, qValueOfUser, testOfUser } from '../statistics/test-everyone';

/** The conditions and the order, each with the signals that it needs. */
export interface CandidateSieve {
  features: Conjunction;
  active?: { since: Micros; last: UserActivity['last'] };
  followed?: { least: number; directCount: DirectCounts['directCount'] };
  judged?: { verdicts: readonly Verdict[]; direct: DirectCounts; tests: EveryonesTests };
  /** A value for each user, or the tests whose surplus it is. Without it, the order stays. */
  highestFirst?: Uint32Array | Float64Array | EveryonesTests;
}

// Surpluses that are equal as fractions can differ in their last digits, and must still stand by id.
const SURPLUS_DIGITS = 1e9;

export function siftCandidates(network: Network, users: Uint32Array, sieve: CandidateSieve): Uint32Array {
  const { features, active, followed, judged, highestFirst } = sieve;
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
  if (!highestFirst) return kept;

  const { userPlace } = network;
  const values = 'users' in highestFirst ? surpluses(highestFirst, userPlace.length) : highestFirst;
  return kept.sort((a, b) => values[b] - values[a] || userPlace[a] - userPlace[b]);
}

function surpluses(tests: EveryonesTests, userKeys: number): Float64Array {
  const values = new Float64Array(userKeys);
  for (const user of tests.users)
    values[user] = Math.round(SURPLUS_DIGITS * surplusOf(testOfUser(tests, user)));
  return values;
}
