import { findDistinctLists } from '../features/distinct-lists';
import { groupRows } from '../model/ordering';
import { sharedBuffer, sharedIntegers } from '../runtime/shared-memory';
import { type Network, ScopeFilter } from './network';
import { forEachCascade } from './projection';
import { countAncestors } from './reach';
import { isUnlimited, type Scope } from './scope';

/**
 * A cube counts followups by action and follower. Row `r` is the action `actionKeys[r]`, and has the cells `start[r]`
 * up to `start[r + 1]`. Cell `i` stands for `weight[i]` followups by users who have exactly the features of the user
 * `followerKeys[follower[i]]`. The weights are doubles, because those of a whole network can outgrow 32 bits.
 */
export interface WeightedCube {
  actionKeys: Uint32Array;
  followerKeys: Uint32Array;
  start: Uint32Array;
  follower: Uint32Array;
  weight: Float64Array;
}

/** Numbers the distinct keys from 0, in the order in which they first occur. */
function renumber(keys: Uint32Array) {
  const rowOf = new Map<number, number>();
  const rows = keys.map((key) => rowOf.get(key) ?? rowOf.set(key, rowOf.size).size - 1);
  return { rows, keys: Uint32Array.from(rowOf.keys()) };
}

/** Makes a cube with one cell of weight 1 for each followup. */
export function cubeOfFollowups(followups: Record<'action' | 'follower', Uint32Array>): WeightedCube {
  const [actions, followers] = [renumber(followups.action), renumber(followups.follower)];
  const { start, rows } = groupRows(actions.rows, actions.keys.length);
  return {
    actionKeys: actions.keys,
    followerKeys: followers.keys,
    start,
    follower: rows.map((at) => followers.rows[at]),
    weight: new Float64Array(rows.length).fill(1),
  };
}

function sharedCopyOf(numbers: ArrayLike<number>): Uint32Array {
  const copy = sharedIntegers(numbers.length);
  copy.set(numbers);
  return copy;
}

/**
 * Makes the cube of all followups inside a scope, merging followers who have the same features. The cube lies in
 * shared memory, because the main thread would otherwise copy it for every table that a worker mines.
 */
export function cubeOfNetwork(network: Network, scope: Scope): WeightedCube {
  const filter = new ScopeFilter(network, scope);
  const { ofRow: kindOf, count: kindCount } = findDistinctLists(network.features.user);
  const followerKeys = new Uint32Array(kindCount);
  kindOf.forEach((kind, user) => (followerKeys[kind] = user));

  const actionKeys: number[] = [];
  const start = [0];
  // The cells are gathered block by block, because a single array that doubles as it grows would take twice the
  // memory.
  const parts: Pick<WeightedCube, 'follower' | 'weight'>[] = [];
  let scratch = { follower: new Uint32Array(0), weight: new Float64Array(0) };
  let cells = 0;
  const latestCell = new Int32Array(kindCount).fill(-1);
  for (const block of network.projection) {
    const { user } = block;
    if (scratch.follower.length < user.length)
      scratch = { follower: new Uint32Array(user.length), weight: new Float64Array(user.length) };
    const [{ follower, weight }, before] = [scratch, cells];
    let ancestors = isUnlimited(scope) ? block.ancestors : null;
    forEachCascade(block, (action, from, to) => {
      if (!filter.actions[action]) return;
      ancestors ??= countAncestors(block, scope);
      const first = cells;
      for (let event = from; event < to; event++) {
        if (ancestors[event] === 0 || !filter.has(block, event)) continue;
        const kind = kindOf[user[event]];
        if (latestCell[kind] < first) follower[(latestCell[kind] = cells++) - before] = kind;
        weight[latestCell[kind] - before] += ancestors[event];
      }
      if (cells === first) return;
      actionKeys.push(action);
      start.push(cells);
    });
    parts.push({ follower: follower.slice(0, cells - before), weight: weight.slice(0, cells - before) });
    weight.fill(0, 0, cells - before);
  }
  const [follower, weight] = [sharedIntegers(cells), new Float64Array(sharedBuffer(8 * cells))];
  let at = 0;
  for (const part of parts) {
    follower.set(part.follower, at);
    weight.set(part.weight, at);
    at += part.weight.length;
  }
  return {
    actionKeys: sharedCopyOf(actionKeys),
    followerKeys: sharedCopyOf(followerKeys),
    start: sharedCopyOf(start),
    follower,
    weight,
  };
}
