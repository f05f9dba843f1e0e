import type { TailShape } from '../heavy-tail';
import { type GeneratedRow, isoSeconds } from '../network';
import type { Niche } from './niches';

export interface EarlyBirdModel {
  /**
   * The profile holds the name, gender, age and city of the early bird, a user who watches early but persuades nobody.
   */
  profile: GeneratedRow;
  followers: number;
}

export interface CommunityModel {
  name: string;
  users: number;
  films: number;
  directors: number;
  actors: number;
  cities: string[];
  /**
   * `follows` and `events` count the rows to generate for ordinary users. The critics' follows and events are extra.
   */
  follows: number;
  events: number;
  followerCounts: TailShape;
  audienceSizes: TailShape;
  /** This is the probability that a viewing leads a follower who likes the film to watch it. */
  spread: number;
  /**
   * Popular users watch more films: a user's activity is at least this number times their follower count, where an
   * average user's activity is 1.
   */
  activityPerFollower: number;
  niches: Niche[];
  earlyBird?: EarlyBirdModel;
  formatTime: (seconds: number) => string | number;
}

/** At scale 1, the community is as large as the Flixster data that Bevilacqua and others studied. */
export function flixsterSized(scale: number): CommunityModel {
  // The number of films stops shrinking at scale 0.01, or the users of a tiny community would each have to watch every
  // film.
  const catalogueScale = Math.max(scale, 0.01);
  return {
    name: 'Movies',
    users: Math.round(148_000 * scale),
    films: Math.round(49_000 * catalogueScale),
    directors: Math.round(2_000 * catalogueScale),
    actors: Math.round(5_050 * catalogueScale),
    cities: [],
    follows: Math.round(2_430_000 * scale),
    events: Math.round(7_060_000 * scale),
    followerCounts: { skew: 0.36, plateau: 0.00001, least: 0 },
    audienceSizes: { skew: 0.3, plateau: 0.08, least: 4 },
    spread: 0.012,
    activityPerFollower: 0.012,
    niches: [],
    formatTime: (seconds) => seconds,
  };
}

export const DEMO: CommunityModel = {
  name: 'Lantern Film Club',
  users: 1_200,
  films: 600,
  directors: 60,
  actors: 150,
  cities: ['London', 'Toronto', 'São Paulo', 'Berlin', 'Mumbai', 'Melbourne', 'Montréal', 'Nairobi'],
  follows: 6_000,
  events: 13_000,
  followerCounts: { skew: 0.5, plateau: 0.004, least: 0 },
  audienceSizes: { skew: 0.5, plateau: 0.02, least: 3 },
  spread: 0.04,
  activityPerFollower: 0.03,
  niches: [
    { film: { genre: 'thriller' }, fan: { gender: 'male', age: '25-34' }, fans: 75 },
    { film: { genre: 'comedy' }, fan: { gender: 'female', age: '18-24' }, fans: 55 },
    { film: { genre: 'drama' }, fan: { gender: 'female', age: '35-44' }, fans: 45 },
    { film: { genre: 'science fiction', rating: 'PG-13' }, fan: { age: '18-24' }, fans: 120 },
    { film: { genre: 'horror', rating: 'R' }, fan: { gender: 'female' }, fans: 110 },
    { film: { genre: 'documentary' }, fan: { gender: 'male', age: '35-44' }, fans: 75 },
    // The last two niches overlap the first two in audience, so the data has pairs of critics who reach similar people.
    { film: { genre: 'thriller', rating: 'R' }, fan: { age: '25-34' }, fans: 55 },
    { film: { genre: 'romance' }, fan: { gender: 'female', age: '18-24' }, fans: 45 },
  ],
  earlyBird: { profile: ['Greta Larkwick', 'female', 41, 'London'], followers: 280 },
  formatTime: isoSeconds,
};
