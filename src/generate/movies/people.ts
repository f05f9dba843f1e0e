import { type Gender, personName } from '../names';
import { lazyRows, type GeneratedTable, userId } from '../network';
import type { Random } from '../random';
import { drawGenre, type Film, type Genre } from './films';

export interface Person {
  gender: Gender | null;
  age: number | null;
  favourite: Genre;
}

const UNSTATED = 0.03;

export function drawPerson(random: Random): Person {
  return {
    gender: random.chance(UNSTATED) ? null : random.pick(['female', 'male']),
    age: random.chance(UNSTATED) ? null : Math.min(Math.round(10 + random.logNormal(20, 0.5)), 90),
    favourite: drawGenre(random),
  };
}

/** Gives the probability that a person watches a film that they hear of. */
export function liking({ age, favourite }: Person, { genres, rating }: Film): number {
  if (rating === 'R' && age !== null && age < 17) return 0.1;
  return genres.includes(favourite) ? 1 : 0.35;
}

/** Gives the probability that a person follows someone they meet, which is higher for the same age and gender. */
export function affinity(one: Person, other: Person): number {
  const sameAge = one.age !== null && other.age !== null && Math.abs(one.age - other.age) <= 5;
  return (sameAge ? 1 : 0.4) * (one.gender === other.gender ? 1 : 0.6);
}

export function userTable(people: Person[], cities: string[], random: Random): GeneratedTable {
  const hasCities = cities.length > 0;
  return {
    columns: ['id', 'name', 'gender', 'age', ...(hasCities ? ['city'] : [])],
    rows: lazyRows(people.length, (user) => {
      const { gender, age } = people[user];
      const name = personName(random, gender ?? random.pick(['female', 'male']));
      return [userId(user), name, gender ?? '', age ?? '', ...(hasCities ? [random.pick(cities, 1.5)] : [])];
    }),
  };
}
