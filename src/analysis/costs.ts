import { badInput } from '../model/errors';
import { withCommas } from '../model/numbers';
import { LARGEST_VALUE } from '../model/value-sums';
import { eachInTurns } from '../runtime/turns';
import type { Snapshot } from '../store/snapshot';
import { findKey } from './find-by-id';

export const MOST_COSTS = 100_000;

/** A cost is the fee that one user asks for one action. */
export interface Cost {
  id: string;
  cost: number;
}

/** Checks a list of fees, and returns each fee by its user's key, in the order given. */
export async function findCosts(snapshot: Snapshot, costs: readonly Cost[]): Promise<Map<number, number>> {
  if (costs.length > MOST_COSTS)
    throw badInput(
      `There are ${withCommas(costs.length)} costs, and the limit is ${withCommas(MOST_COSTS)}.`,
    );
  const costOfUser = new Map<number, number>();
  await eachInTurns(costs, ({ id, cost }) => {
    const user = findKey(snapshot, 'user', id);
    if (costOfUser.has(user)) throw badInput(`"${id}" has more than one cost.`);
    if (!Number.isFinite(cost) || cost < 0)
      throw badInput(`The cost of "${id}" must be a finite number of at least 0, not ${cost}.`);
    if (cost > LARGEST_VALUE)
      throw badInput(`The cost of "${id}" is over 10 trillion, so it cannot be kept to the cent.`);
    costOfUser.set(user, cost);
  });
  return costOfUser;
}
