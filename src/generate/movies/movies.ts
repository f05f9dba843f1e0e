import { heavyTail } from '../heavy-tail';
import { type GeneratedNetwork, type GeneratedRow, userId } from '../network';
import type { Random } from '../random';
import { FilmAudience } from './audience';
import { type Community, drawCommunity } from './community';
import { EarlyBird } from './early-bird';
import { drawFilm, type Film, filmId, filmTable } from './films';
import type { CommunityModel } from './models';
import { nicheFeatures } from './niches';
import { userTable } from './people';

/** Generates people who follow each other and watch films, mostly by their own taste and partly by word of mouth. */
export function movies(
  model: CommunityModel,
  random: Random,
  onShare?: (share: number) => void,
): GeneratedNetwork {
  const community = drawCommunity(model, random, onShare);
  const films = Array.from({ length: model.films }, () => drawFilm(random));
  const earlyBird = model.earlyBird && new EarlyBird(model.earlyBird, community);
  const users = userTable(community.people, model.cities, random);
  return {
    name: model.name,
    users: { ...users, rows: userRows(users.rows, earlyBird) },
    actions: filmTable(films, model, random),
    follows: { columns: ['follower', 'followee'], rows: followRows(community, earlyBird) },
    log: { columns: ['user', 'action', 'time'], rows: logRows(films, community, model, random, earlyBird) },
    expectedRows: model.users + model.films + model.follows + model.events,
    niches: community.critics.map(({ user, niche }) => ({
      influencer: userId(user),
      features: nicheFeatures(niche),
    })),
  };
}

/** Adds what each viewer paid to the log. */
export function withValues(network: GeneratedNetwork, random: Random): GeneratedNetwork {
  function* rows() {
    for (const row of network.log.rows) yield [...row, random.logNormal(12, 0.5).toFixed(2)];
  }
  return { ...network, log: { columns: [...network.log.columns, 'value'], rows: rows() } };
}

function* userRows(members: Iterable<GeneratedRow>, earlyBird?: EarlyBird): Iterable<GeneratedRow> {
  yield* members;
  if (earlyBird) yield earlyBird.userRow();
}

function* followRows({ followers }: Community, earlyBird?: EarlyBird): Iterable<GeneratedRow> {
  for (const [followee, users] of followers.entries()) {
    for (const follower of users) yield [userId(follower), userId(followee)];
  }
  if (earlyBird) yield* earlyBird.followRows();
}

function* logRows(
  films: Film[],
  community: Community,
  model: CommunityModel,
  random: Random,
  earlyBird?: EarlyBird,
): Iterable<GeneratedRow> {
  const sizes = random.shuffle(heavyTail(films.length, model.events, model.users >> 1, model.audienceSizes));
  // Users are divided into one consecutive block per film, and `homeOf` gives the block's first user. Everyone in the
  // block watches that film, so every user has at least one event.
  const homeOf = (film: number) => Math.floor((film * model.users) / films.length);
  for (const [index, film] of films.entries()) {
    const audience = new FilmAudience(film, community, model.spread, random);
    audience.addCritics();
    audience.addPublic(sizes[index], homeOf(index), homeOf(index + 1));
    for (const [user, time] of audience.times) yield [userId(user), filmId(index), model.formatTime(time)];
    const early = earlyBird?.watches(film, audience.times);
    if (earlyBird && early) yield [earlyBird.id, filmId(index), model.formatTime(early)];
  }
}
