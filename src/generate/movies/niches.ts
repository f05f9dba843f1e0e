import type { Gender } from '../names';
import type { Random } from '../random';
import type { Film, Genre, Rating } from './films';
import type { Person } from './people';

const AGE_RANGES = { '18-24': [18, 24], '25-34': [25, 34], '35-44': [35, 44] } as const;

/**
 * A niche is an audience planted for Proxi to find: a kind of follower who watches a kind of film after one critic.
 * Niches use only genre, rating, gender and the fixed age ranges, whose feature names are the same in any dataset.
 */
export interface Niche {
  film: { genre: Genre; rating?: Rating };
  fan: { gender?: Gender; age?: keyof typeof AGE_RANGES };
  /** The niche's critic gets this many followers whose gender and age match `fan`. */
  fans: number;
}

/** A critic sees a niche's films first, and really causes fans to watch them. */
export interface Critic {
  user: number;
  niche: Niche;
}

export function appointCritics(niches: Niche[], userCount: number, random: Random): Critic[] {
  const stretch = Math.floor(userCount / niches.length);
  return niches.map((niche, index) => ({ user: index * stretch + random.below(stretch), niche }));
}

export function hasFilm({ film: { genre, rating } }: Niche, film: Film): boolean {
  return film.genres.includes(genre) && (rating === undefined || rating === film.rating);
}

export function hasFan({ fan: { gender, age } }: Niche, person: Person): boolean {
  if (gender !== undefined && gender !== person.gender) return false;
  if (age === undefined) return true;
  const [youngest, oldest] = AGE_RANGES[age];
  return person.age !== null && person.age >= youngest && person.age <= oldest;
}

export function nicheFeatures({ film, fan }: Niche): string[] {
  return [
    ...Object.entries(film).map(([attribute, value]) => `action.${attribute}=${value}`),
    ...Object.entries(fan).map(([attribute, value]) => `user.${attribute}=${value}`),
  ];
}
