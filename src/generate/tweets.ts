import { heavyTail } from './heavy-tail';
import {
  DAY,
  PERIOD_END,
  MINUTE,
  type GeneratedNetwork,
  type GeneratedRow,
  lazyRows,
  PERIOD_START,
  userId,
} from './network';
import type { Random } from './random';

const AT_SCALE_1 = { users: 800_000, posts: 948_000, reposts: 12_800_000, tags: 39_000 };
const CASCADE_SIZES = { skew: 0.7, plateau: 0.00001, least: 0 };
const TAGS_PER_TOPIC = 100;
const LANGUAGES = ['English', 'Spanish', 'Japanese', 'Portuguese', 'French', 'German', 'Turkish', 'Korean'];
const DEVICES = ['phone', 'desktop', 'tablet'];

interface Timeline {
  userCount: number;
  authors: Uint32Array;
  repostCounts: Uint32Array;
}

const postId = (post: number) => `p${post + 1}`;

/**
 * Generates tagged posts, and trees of reposts that name their source in `via`. Users with low numbers are better
 * known.
 */
export function tweets(scale: number, random: Random): GeneratedNetwork {
  const userCount = Math.round(AT_SCALE_1.users * scale);
  const postCount = Math.round(AT_SCALE_1.posts * scale);
  const tagCount = Math.max(Math.round(AT_SCALE_1.tags * scale), TAGS_PER_TOPIC);
  const repostTotal = Math.round(AT_SCALE_1.reposts * scale);
  const repostCounts = random.shuffle(heavyTail(postCount, repostTotal, userCount >> 1, CASCADE_SIZES));
  // Users with low numbers are the best known, so a post with many reposts gets its author from among the lowest
  // numbers.
  const authors = repostCounts.map((reposts) => random.skewedBelow(userCount / (1 + reposts / 2), 2));

  return {
    name: 'Tweets',
    users: {
      columns: ['id', 'language', 'device'],
      rows: lazyRows(userCount, (user) => [
        userId(user),
        random.pick(LANGUAGES, 3),
        random.pick(DEVICES, 2.5),
      ]),
    },
    actions: {
      columns: ['id', 'tag'],
      rows: lazyRows(postCount, (post) => [postId(post), drawTags(post, authors[post], tagCount, random)]),
    },
    log: {
      columns: ['user', 'action', 'time', 'via'],
      rows: cascades({ userCount, authors, repostCounts }, random),
    },
    expectedRows: userCount + 2 * postCount + repostTotal,
    niches: [],
  };
}

/** An author keeps to a few topics, and a topic's leading tags go together, so the same sets of tags recur. */
function drawTags(post: number, author: number, tagCount: number, random: Random): string {
  const topic = (author * 7 + random.skewedBelow(4, 2)) % Math.floor(tagCount / TAGS_PER_TOPIC);
  const firstTag = topic * TAGS_PER_TOPIC;
  // The first posts take one tag each in turn, so that none goes unused.
  const tags = new Set([post < tagCount ? post : random.skewedBelow(tagCount, 4)]);
  for (let place = 0; place < 8; place++) {
    if (random.chance(0.8 - place / 10)) tags.add(firstTag + place);
  }
  tags.add(firstTag + random.skewedBelow(TAGS_PER_TOPIC, 2));
  return Array.from(tags, (tag) => `tag${tag + 1}`).join('|');
}

function* cascades({ userCount, authors, repostCounts }: Timeline, random: Random): Iterable<GeneratedRow> {
  const lastPost = new Int32Array(userCount).fill(-1);
  for (const [post, author] of authors.entries()) {
    const id = postId(post);
    const events = [
      { user: author, time: PERIOD_START + random.below(PERIOD_END - PERIOD_START - 30 * DAY) },
    ];
    // Each repost picks what it reposts from `sources`, a list of indexes into `events`. An index is added again
    // whenever it is picked, so popular posts attract still more reposts.
    const sources = [0];
    lastPost[author] = post;
    yield [userId(author), id, events[0].time, ''];

    while (events.length <= repostCounts[post]) {
      const sourceIndex = random.chance(0.3) ? 0 : random.pick(sources);
      const source = events[sourceIndex];
      let user = drawFan(source.user, userCount, random);
      while (lastPost[user] === post) user = random.below(userCount);
      const time = source.time + Math.ceil(Math.min(random.logNormal(20 * MINUTE, 1.8), DAY));
      if (time >= PERIOD_END) continue;
      lastPost[user] = post;
      sources.push(sourceIndex, events.length);
      events.push({ user, time });
      yield [userId(user), id, time, userId(source.user)];
    }
  }
}

/** A user's fans are consecutive users from a hashed start, the most loyal first, so no graph has to be stored. */
function drawFan(user: number, userCount: number, random: Random): number {
  const firstFan = Math.imul(user + 1, 0x9e3779b1) >>> 0;
  const fanCount = 50 + userCount / (10 + user);
  return (firstFan + random.skewedBelow(fanCount, 2)) % userCount;
}
