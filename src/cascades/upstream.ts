import { lazyMaskOf } from '../features/feature-filter';
import { firstPlace } from '../model/ordering';
import { addValue, valueOfSum } from '../model/value-sums';
import { FollowupCellsBuilder, type FollowupColumns } from './cells';
import { type Network, userKeyCount } from './network';
import { type Block, slotCount } from './projection';
import { inPeriod, type Scope } from './scope';
import { forEachEventBy } from './user-events';
import { ReachWalker } from './walk';

// Looking upstream means asking who influenced some given events. A scope with `keys` selects those events, so the
// passes that count an influencer's followups and credit serve here too, and both directions give the same figures.

/** Keeps only the blocks that hold these actions, so that a pass need not read the rest of the dataset. */
export function withBlocksOf(network: Network, actions: Uint32Array): Network {
  const holdsAny = (block: Block) => {
    const next = firstPlace(0, actions.length, (at) => actions[at] >= block.firstAction);
    return next < actions.length && actions[next] < block.firstAction + slotCount(block);
  };
  return { ...network, projection: network.projection.filter(holdsAny) };
}

/**
 * Counts the events inside a scope and sums their values. It also lists the actions in which any of them is a followup.
 */
export function findTargets({ projection, features }: Network, scope: Scope) {
  const [isAction, isUser] = [lazyMaskOf(features, 'action', scope), lazyMaskOf(features, 'user', scope)];
  const actions: number[] = [];
  const total = new Float64Array(2);
  let eventCount = 0;
  for (const block of projection) {
    const { eventStart, firstAction, user, time, value, ancestors } = block;
    for (let slot = 0; slot < slotCount(block); slot++) {
      if (!isAction(firstAction + slot)) continue;
      let isReached = false;
      for (let event = eventStart[slot]; event < eventStart[slot + 1]; event++) {
        if (!isUser(user[event]) || !inPeriod(scope, time[event])) continue;
        eventCount++;
        if (value) addValue(total, 0, value[event]);
        isReached ||= ancestors[event] > 0;
      }
      if (isReached) actions.push(firstAction + slot);
    }
  }
  return { eventCount, value: valueOfSum(total, 0), actions: Uint32Array.from(actions) };
}

const walker = new ReachWalker();

/** A source is an influencer's event, from which chains lead to their followups. */
interface Source {
  block: Block;
  event: number;
  action: number;
}

/** Visits the followups that some distinct users have inside a scope, one user after the other. */
function forEachFollowup(
  network: Network,
  scope: Scope,
  users: readonly number[],
  visit: (place: number, source: Source, event: number, hops: number) => void,
): void {
  const { features } = network;
  const [isAction, isUser] = [lazyMaskOf(features, 'action', scope), lazyMaskOf(features, 'user', scope)];
  const sources = users.map((): Source[] => []);
  forEachEventBy(network, users, (place, block, event, action) => {
    if (isAction(action)) sources[place].push({ block, event, action });
  });
  sources.forEach((own, place) => {
    for (const source of own) {
      const { user, time } = source.block;
      const count = walker.walk(source.block, source.event, scope);
      for (let at = 1; at <= count; at++) {
        const event = walker.reached[at];
        if (isUser(user[event]) && inPeriod(scope, time[event])) visit(place, source, event, walker.hops[at]);
      }
    }
  });
}

export interface ReachSummary {
  directCount: number;
  followerCount: number;
  value: number;
  /** These are the actions that have any of the followups, ascending. */
  actions: Uint32Array;
}

/** Sums up each user's followups inside a scope without holding them, since a page of users can have millions. */
export function summarizeReach(network: Network, scope: Scope, users: readonly number[]): ReachSummary[] {
  const tallies = users.map(() => ({ directCount: 0, followerCount: 0, actions: new Array<number>() }));
  const values = new Float64Array(2 * users.length);
  const lastReachedBy = new Uint32Array(userKeyCount(network));
  forEachFollowup(network, scope, users, (place, { block, action }, event, hops) => {
    const tally = tallies[place];
    if (hops === 1) tally.directCount++;
    if (lastReachedBy[block.user[event]] !== place + 1) tally.followerCount++;
    lastReachedBy[block.user[event]] = place + 1;
    if (tally.actions.at(-1) !== action) tally.actions.push(action);
    if (block.value) addValue(values, 2 * place, block.value[event]);
  });
  return tallies.map((tally, place) => ({
    ...tally,
    actions: Uint32Array.from(tally.actions),
    value: valueOfSum(values, 2 * place),
  }));
}

/** Lists one user's followups inside a scope. */
export function listReach(network: Network, scope: Scope, user: number): FollowupColumns {
  const cells = new FollowupCellsBuilder();
  forEachFollowup(network, scope, [user], (_, source, event, hops) =>
    cells.addEvent(source.block, source.action, source.event, event, hops),
  );
  return cells.finish();
}
