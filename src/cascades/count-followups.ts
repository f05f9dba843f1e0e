import { alsoRequiring, conditionOn, lazyMaskOf, maskOf } from '../features/feature-filter';
import type { Conjunction } from '../features/feature-index';
import type { Side } from '../model/tables';
import { addForest, isForest, sumForest } from './forest';
import { type Network, userKeyCount } from './network';
import { type Block, type Cascade, forEachCascade, type Projection } from './projection';
import { countReach } from './reach';
import type { ReachCounts } from './reach-counts';
import { EVERYTHING, isUnlimited, type Scope } from './scope';

// All calls share these per-event counters, which are zero between calls. So nothing may await between `tallyFor`,
// which hands them out, and `flushTally`, which clears them.
const scratch: ReachCounts = { classOf: new Uint8Array(0), classes: 1, counts: new Uint32Array(0) };

function tallyFor(block: Block, classes: number): ReachCounts {
  const events = block.user.length;
  if (scratch.classOf.length < events) scratch.classOf = new Uint8Array(2 * events);
  if (scratch.counts.length < events * classes) scratch.counts = new Uint32Array(2 * events * classes);
  scratch.classes = classes;
  return scratch;
}

/** Adds each event's counts to its user's totals, and leaves the tally zero for the next block. */
function flushTally(
  block: Block,
  from: number,
  to: number,
  tally: ReachCounts,
  totals: Uint32Array,
  sign = 1,
): void {
  const { user } = block;
  const { classes, counts } = tally;
  // Most counts are zero, but testing for that costs more than adding them.
  if (classes === 1 && sign === 1) {
    for (let event = from; event < to; event++) totals[user[event]] += counts[event];
  } else {
    for (let c = 0; c < classes; c++) {
      for (let event = from; event < to; event++)
        totals[user[event] * classes + c] += sign * counts[event * classes + c];
    }
  }
  counts.fill(0, from * classes, to * classes);
}

/** Adds one action's followups to its influencers' totals, or subtracts them if `sign` is -1. */
export function recountCascade({ block, from, to }: Cascade, totals: Uint32Array, sign: 1 | -1): void {
  const tally = tallyFor(block, 1);
  tally.classOf.fill(1, from, to);
  countReach(block, from, to, EVERYTHING, tally);
  flushTally(block, from, to, tally, totals, sign);
}

/** Adds all of a block's followups to its influencers' totals. */
export function countBlock(block: Block, totals: Uint32Array): void {
  if (isForest(block)) return addForest(block, totals);
  const tally = tallyFor(block, 1);
  tally.classOf.fill(1, 0, block.user.length);
  forEachCascade(block, (_, from, to) => countReach(block, from, to, EVERYTHING, tally));
  flushTally(block, 0, block.user.length, tally, totals);
}

/**
 * Counts every user's followups inside the scope. Each of `rows` is a list of required features, and a followup counts
 * under the first row that it matches. The count of user `u` under row `r` is `totals[u*rows.length+r]`. A single empty
 * row counts all followups. If `totals` is given, the counts are added to it.
 */
export function countFollowups(
  network: Network,
  scope: Scope,
  rows: Conjunction[] = [[]],
  totals: Uint32Array = new Uint32Array(userKeyCount(network) * rows.length),
): Uint32Array {
  const { features } = network;
  const wanted = rows.map((row) => alsoRequiring(scope, row));
  const takesAction = wanted.map((row) => lazyMaskOf(features, 'action', row));
  // A row that accepts every follower gets no mask, which saves a look-up for each event.
  const userMasks = wanted.map((row) =>
    conditionOn(features, 'user', row) ? maskOf(features, 'user', row) : null,
  );

  for (const block of network.projection) {
    const tally = tallyFor(block, rows.length);
    const { user, time } = block;
    const { classOf } = tally;
    classOf.fill(0, 0, user.length);
    const cascades: number[] = [];
    let events = 0;
    forEachCascade(block, (action, from, to) => {
      let first = from;
      let end = to;
      while (first < end && time[first] < scope.from) first++;
      while (first < end && time[end - 1] >= scope.until) end--;
      let hasTargets = false;
      for (let row = rows.length - 1; row >= 0 && first < end; row--) {
        if (!takesAction[row](action)) continue;
        hasTargets = true;
        const users = userMasks[row];
        if (!users) classOf.fill(row + 1, first, end);
        else for (let event = first; event < end; event++) if (users[user[event]]) classOf[event] = row + 1;
      }
      if (!hasTargets) return;
      cascades.push(from, to);
      events += to - from;
    });
    if (events === 0) continue;
    // Counting the whole block at once saves the set-up cost of each small cascade, but pays only if most events are
    // in scope.
    if (2 * events > user.length && isUnlimited(scope) && isForest(block)) {
      sumForest(block, 0, user.length, tally);
    } else {
      for (let at = 0; at < cascades.length; at += 2)
        countReach(block, cascades[at], cascades[at + 1], scope, tally);
    }
    flushTally(block, 0, user.length, tally, totals);
  }
  return totals;
}

/**
 * Counts the whole network's followups by follower or by action. Numeric attributes are cut into ranges by these
 * counts.
 */
export function followupsBy(projection: Projection, side: Side, keyCount: number): Float64Array {
  const totals = new Float64Array(keyCount);
  for (const block of projection) {
    forEachCascade(block, (action, from, to) => {
      for (let event = from; event < to; event++) {
        totals[side === 'user' ? block.user[event] : action] += block.ancestors[event];
      }
    });
  }
  return totals;
}
