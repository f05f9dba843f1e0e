import { distinctNames, filmTitle } from '../names';
import { DAY, PERIOD_END, lazyRows, PERIOD_START, type GeneratedTable } from '../network';
import type { Random } from '../random';

export type Rating = 'G' | 'PG' | 'PG-13' | 'R';

/**
 * The commonest genres come first. Each has a usual length, likely ratings, and other genres that it is paired with.
 */
const STYLES = {
  drama: { minutes: 118, ratings: ['R', 'PG-13', 'PG'], pairs: ['romance', 'crime', 'history'] },
  comedy: { minutes: 98, ratings: ['PG-13', 'R', 'PG'], pairs: ['romance', 'family', 'musical'] },
  thriller: { minutes: 110, ratings: ['R', 'PG-13'], pairs: ['crime', 'mystery', 'action'] },
  'science fiction': {
    minutes: 122,
    ratings: ['PG-13', 'R', 'PG'],
    pairs: ['action', 'adventure', 'mystery'],
  },
  horror: { minutes: 95, ratings: ['R', 'PG-13'], pairs: ['mystery', 'fantasy', 'thriller'] },
  documentary: { minutes: 90, ratings: ['PG', 'G', 'PG-13'], pairs: ['history', 'sport', 'crime'] },
  romance: { minutes: 106, ratings: ['PG-13', 'PG', 'R'], pairs: ['comedy', 'drama', 'musical'] },
  action: { minutes: 116, ratings: ['PG-13', 'R'], pairs: ['adventure', 'thriller', 'western'] },
  animation: { minutes: 88, ratings: ['PG', 'G'], pairs: ['family', 'fantasy', 'adventure'] },
  crime: { minutes: 114, ratings: ['R', 'PG-13'], pairs: ['mystery', 'drama', 'thriller'] },
  fantasy: { minutes: 124, ratings: ['PG', 'PG-13'], pairs: ['adventure', 'family', 'romance'] },
} as const;

export type Genre = keyof typeof STYLES;
const GENRES = Object.keys(STYLES) as Genre[];

export interface Film {
  genres: string[];
  rating: Rating;
  minutes: number;
  /** The film can be watched from this time on, in seconds since 1970. */
  arrival: number;
}

export const filmId = (film: number) => `f${film + 1}`;

export function drawGenre(random: Random): Genre {
  return random.pick(GENRES, 1.25);
}

export function drawFilm(random: Random): Film {
  const genre = drawGenre(random);
  const { minutes, ratings, pairs } = STYLES[genre];
  return {
    genres: [genre, ...pairs.filter((_, place) => random.chance(0.4 / (place + 1)))],
    rating: random.pick(ratings, 1.2),
    minutes: Math.round(random.logNormal(minutes, 0.13)),
    arrival: PERIOD_START + random.below(PERIOD_END - PERIOD_START - 21 * DAY),
  };
}

export function filmTable(
  films: Film[],
  { directors, actors }: { directors: number; actors: number },
  random: Random,
): GeneratedTable {
  const crew = distinctNames(random, directors + actors);
  const directorNames = crew.slice(0, directors);
  const actorNames = crew.slice(directors);
  return {
    columns: ['id', 'name', 'genre', 'rating', 'year', 'length', 'director', 'actor'],
    rows: lazyRows(films.length, (film) => {
      const { genres, rating, minutes, arrival } = films[film];
      const year = new Date(arrival * 1000).getUTCFullYear() - random.skewedBelow(50, 2.5);
      const cast = new Set(Array.from({ length: 2 + random.below(4) }, () => random.pick(actorNames, 2)));
      const director = random.pick(directorNames, 1.6);
      return [
        filmId(film),
        filmTitle(random),
        genres.join('|'),
        rating,
        year,
        minutes,
        director,
        [...cast].join('|'),
      ];
    }),
  };
}
