import { maskOf } from '../features/feature-filter';
import { type Conjunction, entityCount, type FeatureIndex, hasAll } from '../features/feature-index';
import type { Block, Projection } from './projection';
import { inPeriod, type Scope } from './scope';
import type { FollowGraph } from './follow-graph';

/**
 * A network holds all the data that a pass over every user reads. It lies in shared memory, so a worker needs no
 * copy.
 */
export interface Network {
  projection: Projection;
  follows: FollowGraph;
  features: FeatureIndex;
  /** These arrays give each user's and each action's place in order of id, by key. */
  userPlace: Uint32Array;
  actionPlace: Uint32Array;
  /** This index of each user's events is built only for a job that goes through very many users. */
  eventsByUser?: EventsByUser;
}

export interface EventsByUser {
  /** The events of user `u` are `events[start[u]]` up to `events[start[u + 1]]`. */
  start: Uint32Array;
  /** Events are numbered through all blocks, and `blockStart` gives the number of each block's first. */
  events: Uint32Array;
  blockStart: number[];
}

export const userKeyCount = (network: Network): number => entityCount(network.features.user);

/** Gives each listed user's place in the list, counted from 1, and 0 for everyone else. */
export function placesInList(network: Network, users: ArrayLike<number>): Uint32Array {
  const places = new Uint32Array(userKeyCount(network));
  for (let place = 0; place < users.length; place++) places[users[place]] = place + 1;
  return places;
}

/** Tests actions and events against the conditions of a scope that do not depend on the influencer. */
export class ScopeFilter {
  readonly actions: Uint8Array;
  private readonly users: Uint8Array;

  constructor(
    { features }: Network,
    private readonly scope: Scope,
  ) {
    this.actions = maskOf(features, 'action', scope);
    this.users = maskOf(features, 'user', scope);
  }

  has(block: Block, event: number): boolean {
    return this.users[block.user[event]] === 1 && inPeriod(this.scope, block.time[event]);
  }
}

/** Keeps the users who have all of these user features, in the order given. */
export const usersWith = ({ features }: Network, users: Uint32Array, wanted: Conjunction): Uint32Array =>
  users.filter((user) => hasAll(features.user, user, wanted));
