import { type Gender, personName } from '../names';
import { userId } from '../network';
import type { Random } from '../random';
import { type Category, perCategory } from './catalogue';

const CITIES = ['Austin', 'Boston', 'Chicago', 'Denver', 'Miami', 'Seattle'];
const CIRCLE_SIZE = 25;
const FRIEND_CHANCE = 0.2;
const USUAL_TASTE = 0.022;
/**
 * A person's chance of buying a product is their taste for its category times the product's appeal. Capping the taste
 * keeps that chance below 1.
 */
const MAX_TASTE = 0.3;

export interface Person {
  id: string;
  name: string;
  gender: Gender;
  age: number;
  city: string;
  /** A taste is the chance of buying an average product of the category unprompted. */
  taste: Record<Category, number>;
  /**
   * The pace multiplies how long the person waits before buying any product, so a low pace makes a habitual early
   * buyer.
   */
  pace: number;
  /** This is the chance that an order is for two items instead of one. */
  secondItemChance: number;
}

export interface Customer extends Person {
  /** The openness multiplies the chance of being persuaded by a post. */
  openness: number;
  friends: Customer[];
}

export function drawPerson(user: number, random: Random): Omit<Person, 'taste'> {
  const gender = random.chance(0.55) ? 'female' : 'male';
  return {
    id: userId(user),
    name: personName(random, gender),
    gender,
    age: Math.min(Math.round(17 + random.logNormal(16, 0.6)), 85),
    city: random.pick(CITIES),
    pace: random.logNormal(1, 0.45),
    secondItemChance: random.between(0, 0.4),
  };
}

/** Friends live in one city and like the same things. They buy alike, although no friend persuades another. */
function drawCircle(firstUser: number, size: number, random: Random): Customer[] {
  const city = random.pick(CITIES);
  const sharedTaste = perCategory(() => random.logNormal(USUAL_TASTE, 0.7));
  const circle = Array.from({ length: size }, (_, index): Customer => {
    const keenness = random.logNormal(1, 0.45);
    // With a spread instead of Object.assign, V8 gives each customer a hidden class, and the simulation is far slower.
    return Object.assign(drawPerson(firstUser + index, random), {
      city,
      taste: perCategory((category) => Math.min(sharedTaste[category] * keenness, MAX_TASTE)),
      openness: random.between(0.5, 1.5),
      friends: [],
    });
  });
  for (const member of circle)
    member.friends = circle.filter((other) => other !== member && random.chance(FRIEND_CHANCE));
  return circle;
}

export function drawCustomers(firstUser: number, count: number, random: Random): Customer[] {
  const customers: Customer[] = [];
  for (let done = 0; done < count; done += CIRCLE_SIZE)
    customers.push(...drawCircle(firstUser + done, Math.min(CIRCLE_SIZE, count - done), random));
  return customers;
}
