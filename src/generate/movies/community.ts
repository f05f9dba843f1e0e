import { heavyTail } from '../heavy-tail';
import type { Random } from '../random';
import type { CommunityModel } from './models';
import { appointCritics, type Critic, hasFan, type Niche } from './niches';
import { affinity, drawPerson, type Person } from './people';
import { Ring } from './ring';

export interface Community {
  people: Person[];
  ring: Ring;
  critics: Critic[];
  /** `followers[user]` lists those who follow that user. */
  followers: number[][];
}

const MOST_OWN_ACTIVITY = 12;
const REPORT_EVERY = 1000;
const SHARE_IN_CIRCLE = 0.5;

export function drawCommunity(
  model: CommunityModel,
  random: Random,
  onShare?: (share: number) => void,
): Community {
  const { users, follows } = model;
  const people = Array.from({ length: users }, () => drawPerson(random));
  const followerCounts = random.shuffle(heavyTail(users, follows, users >> 1, model.followerCounts));
  const activity = Float64Array.from(followerCounts, (followerCount) => {
    const own = Math.min(random.logNormal(0.5, 1.2), MOST_OWN_ACTIVITY);
    return Math.max(own, followerCount * model.activityPerFollower);
  });
  const ring = new Ring(activity, random);

  const followers = people.map((person, followee) => {
    if (followee % REPORT_EVERY === 0) onShare?.(followee / users);
    const chosen = new Set<number>();
    while (chosen.size < followerCounts[followee]) {
      const met = random.chance(SHARE_IN_CIRCLE) ? ring.inCircle(followee) : ring.inRegion(followee);
      if (met !== followee && random.chance(affinity(person, people[met]))) chosen.add(met);
    }
    return [...chosen];
  });

  const critics = appointCritics(model.niches, users, random);
  // Critics are left out of the pool from which critics' followers are drawn. If critic A followed critic B, all of A's
  // audience would also be credited to B.
  const members = Uint32Array.from(people.keys()).filter((user) =>
    critics.every((critic) => critic.user !== user),
  );
  for (const { user, niche } of critics) followers[user] = drawFans(niche, random.shuffle(members), people);
  return { people, ring, critics, followers };
}

/**
 * Picks a critic's followers: the first `niche.fans` candidates of the niche's age and gender, plus a third as many
 * other people.
 */
function drawFans(niche: Niche, candidates: Uint32Array, people: Person[]): number[] {
  const inside = candidates.filter((user) => hasFan(niche, people[user]));
  const outside = candidates.filter((user) => !hasFan(niche, people[user]));
  return [...inside.subarray(0, niche.fans), ...outside.subarray(0, Math.round(niche.fans / 3))];
}
