import { type Network, placesInList, ScopeFilter } from '../cascades/network';
import { forEachEventOf } from '../cascades/projection';
import { maskOf } from '../features/feature-filter';
import { endOfHistory, type ForecastQuestion } from './history';

/**
 * An audience gives the share of a person's future followups that is expected from each follower. The shares add up to
 * 1, unless there are no followers.
 */
export interface Audience {
  followers: Uint32Array;
  shares: Float64Array;
}

/** Each follower is given this many extra followups, so that one who never followed up still has some chance to. */
const FOLLOWUPS_PER_FOLLOW = 0.5;

/** Finds some distinct users' audiences from their followers and their past direct followups, in one pass. */
export function findAudiences(
  network: Network,
  question: ForecastQuestion,
  users: readonly number[],
): Audience[] {
  const { scope, window } = question;
  const places = placesInList(network, users);
  const found = users.map(() => ({ followers: new Array<number>(), followups: new Array<number>() }));
  const filter = new ScopeFilter(network, scope);
  const { start, followee, since } = network.follows;
  const isInAudience = maskOf(network.features, 'user', scope);
  for (let follower = 0; follower + 1 < start.length; follower++) {
    for (let follow = start[follower]; isInAudience[follower] && follow < start[follower + 1]; follow++) {
      const place = places[followee[follow]];
      if (place && (!since || since[follow] < scope.until)) found[place - 1].followers.push(follower);
    }
  }
  forEachEventOf(network.projection, places, (block, post, action) => {
    const { user, time, arcStart, arcs } = block;
    if (!filter.actions[action] || time[post] < scope.from || time[post] >= endOfHistory(question)) return;
    for (let arc = arcStart[post]; arc < arcStart[post + 1]; arc++) {
      if (time[arcs[arc]] - time[post] > Math.min(window, scope.within)) break;
      if (filter.has(block, arcs[arc])) found[places[user[post]] - 1].followups.push(user[arcs[arc]]);
    }
  });

  const counts = new Float64Array(places.length);
  return found.map(({ followers, followups }) => {
    const total = FOLLOWUPS_PER_FOLLOW * followers.length + followups.length;
    for (const follower of followers) counts[follower] = FOLLOWUPS_PER_FOLLOW;
    for (const follower of followups) if (counts[follower]++ === 0) followers.push(follower);
    const audience = { followers: new Uint32Array(followers), shares: new Float64Array(followers.length) };
    followers.forEach((follower, at) => {
      audience.shares[at] = counts[follower] / total;
      counts[follower] = 0;
    });
    return audience;
  });
}

// Dropping a person from a plan divides by 1 minus their chance of winning a follower, so that
// chance must stay below 1.
const GREATEST_CHANCE = 1 - 2 ** -20;

/**
 * Estimates what the people picked for a campaign bring together. Each pick wins each of their followers with an
 * independent probability, and a follower won twice counts once. So picks with overlapping audiences add less.
 */
export class Coverage {
  /** This counts the followers looked at so far, by which a search limits its effort. */
  work = 0;
  /** For each user, this is the probability that none of the people picked for the campaign gets them to act. */
  private readonly missed: Float64Array;

  constructor(
    userKeys: number,
    private readonly audienceOf: (user: number) => Audience,
    /** This function gives a user's expected gain if nobody else is picked for the campaign. */
    readonly aloneOf: (user: number) => number,
    /** This is the gain from one follower who acts: the mean value of an event, or 1 when followups are counted. */
    private readonly unit = 1,
  ) {
    this.missed = new Float64Array(userKeys).fill(1);
  }

  /** Returns the gain from adding a user to the current picks. */
  gain(user: number): number {
    let lost = 0;
    this.forEachChance(user, (follower, chance) => (lost += chance * (1 - this.missed[follower])));
    return this.aloneOf(user) - this.unit * lost;
  }

  add(user: number): void {
    this.forEachChance(user, (follower, chance) => (this.missed[follower] *= 1 - chance));
  }

  drop(user: number): void {
    this.forEachChance(user, (follower, chance) => (this.missed[follower] /= 1 - chance));
  }

  /** Returns the loss from dropping one of the current picks. */
  lossWithout(user: number): number {
    this.drop(user);
    const gain = this.gain(user);
    this.add(user);
    return gain;
  }

  private forEachChance(user: number, visit: (follower: number, chance: number) => void): void {
    const { followers, shares } = this.audienceOf(user);
    const won = Math.max(0, this.aloneOf(user)) / this.unit;
    for (let at = 0; at < followers.length; at++)
      visit(followers[at], Math.min(GREATEST_CHANCE, won * shares[at]));
    this.work += followers.length + 1;
  }
}
