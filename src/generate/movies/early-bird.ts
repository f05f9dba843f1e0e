import { DAY, type GeneratedRow, userId } from '../network';
import { Random } from '../random';
import type { Community } from './community';
import type { Film } from './films';
import type { EarlyBirdModel } from './models';

const SEED = 1;

/**
 * The early bird shows that being first is not influence. She sees every film that the critics pass over within days
 * of its arrival. Her followers watch when they would have anyway, which is mostly later, so she has many followups
 * although nobody listens to her.
 *
 * She follows nobody and has her own random numbers, so everyone else's rows and followups are the same without her.
 */
export class EarlyBird {
  readonly id: string;
  private readonly random = new Random(SEED);
  private readonly critics: number[];
  private readonly followers = new Set<number>();

  constructor(
    private readonly model: EarlyBirdModel,
    { people, critics, ring }: Community,
  ) {
    this.id = userId(people.length);
    this.critics = critics.map(({ user }) => user);
    while (this.followers.size < model.followers) {
      const member = ring.inRegion(0, this.random);
      // No critic may follow the early bird (a user who watches early but persuades nobody), or the critic's real
      // audience would be credited to the early bird too.
      if (!this.critics.includes(member)) this.followers.add(member);
    }
  }

  userRow(): GeneratedRow {
    return [this.id, ...this.model.profile];
  }

  followRows(): GeneratedRow[] {
    return Array.from(this.followers, (follower) => [userId(follower), this.id]);
  }

  /** Returns when the early bird watches the film, in seconds since 1970, or null if a critic has seen the film. */
  watches({ arrival }: Film, viewers: ReadonlyMap<number, number>): number | null {
    if (this.critics.some((critic) => viewers.has(critic))) return null;
    return arrival + 2 * DAY + this.random.below(3 * DAY);
  }
}
