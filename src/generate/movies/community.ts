import { heavyTail } from '../heavyTail';
import type { Random } from '../random';
import type { Model } from './models';
import { appointCritics, hasFan, type Critic } from './niches';
import { affinity, drawPerson, type Person } from './people';
import { Ring } from './ring';

export interface Community {
  people: Person[];
  ring: Ring;
  critics: Critic[];
  /** By followee. */
  followers: number[][];
}

const MOST_OWN_ACTIVITY = 12;
const SHARE_IN_CIRCLE = 0.5;

export function drawCommunity(model: Model, random: Random): Community {
  const { users, follows } = model;
  const people = Array.from({ length: users }, () => drawPerson(random));
  const followerCounts = random.shuffle(heavyTail(users, follows, users >> 1, model.followerCounts));
  const activity = Float64Array.from(followerCounts, (followerCount) => {
    const own = Math.min(random.logNormal(0.5, 1.2), MOST_OWN_ACTIVITY);
    return Math.max(own, followerCount * model.activityPerFollower);
  });
  const ring = new Ring(activity, random);

  const followers = people.map((person, followee) => {
    const chosen = new Set<number>();
    while (chosen.size < followerCounts[followee]) {
      const met = random.chance(SHARE_IN_CIRCLE) ? ring.inCircle(followee) : ring.inRegion(followee);
      if (met !== followee && random.chance(affinity(person, people[met]))) chosen.add(met);
    }
    return [...chosen];
  });

  const critics = appointCritics(model.niches, users, random);
  for (const critic of critics) {
    followers[critic.user] = [...new Set([...followers[critic.user], ...drawFans(critic, people, random)])];
  }
  return { people, ring, critics, followers };
}

/** The niche's own people, and half as many from outside it. */
function drawFans({ user: critic, niche }: Critic, people: Person[], random: Random): number[] {
  const everyone = random.shuffle(Uint32Array.from(people.keys())).filter((user) => user !== critic);
  const inside = everyone.filter((user) => hasFan(niche, people[user]));
  const outside = everyone.filter((user) => !hasFan(niche, people[user]));
  return [...inside.subarray(0, niche.fans), ...outside.subarray(0, niche.fans >> 1)];
}
