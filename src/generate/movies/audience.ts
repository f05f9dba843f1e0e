import { DAY, PERIOD_END, HOUR } from '../network';
import type { Random } from '../random';
import type { Community } from './community';
import type { Film } from './films';
import { hasFan, hasFilm } from './niches';
import { liking } from './people';

const CRITIC_WATCHES = { inNiche: 0.9, elsewhere: 0.08 };
const FAN_LISTENS = 0.15;

/**
 * Simulates who watches one film and when. Critics come first, then people on their own, and each may draw in
 * followers.
 */
export class FilmAudience {
  /** This maps each viewer to the time of their viewing, in seconds since 1970. */
  readonly times = new Map<number, number>();
  private readonly yetToSpread: [viewer: number, time: number][] = [];

  constructor(
    private readonly film: Film,
    private readonly community: Community,
    private readonly spread: number,
    private readonly random: Random,
  ) {}

  addCritics(): void {
    const { film, random } = this;
    const { critics, followers, people } = this.community;
    for (const { user, niche } of critics) {
      const inNiche = hasFilm(niche, film);
      if (!random.chance(inNiche ? CRITIC_WATCHES.inNiche : CRITIC_WATCHES.elsewhere)) continue;
      const time = film.arrival + random.below(12 * HOUR);
      this.add(user, time);
      if (!inNiche) continue;
      for (const follower of followers[user]) {
        if (hasFan(niche, people[follower]) && random.chance(FAN_LISTENS)) this.addAfter(follower, time);
      }
    }
    this.cascade(Infinity);
  }

  /**
   * Adds exactly `count` ordinary viewers to the film. Users are numbered around a circle: all from number `home` up to
   * `nextHome` watch, and the other viewers are drawn from near `home` or follow a viewer.
   */
  addPublic(count: number, home: number, nextHome: number): void {
    const { people, ring } = this.community;
    const size = this.times.size + count;
    for (let user = home; user < nextHome; user++) this.addUnprompted(user);
    this.cascade(size);
    while (this.times.size < size) {
      const user = ring.inRegion(home);
      if (!this.random.chance(liking(people[user], this.film))) continue;
      this.addUnprompted(user);
      this.cascade(size);
    }
  }

  private cascade(size: number): void {
    const { film, random, spread } = this;
    const { followers, people } = this.community;
    for (let next = this.yetToSpread.pop(); next; next = this.yetToSpread.pop()) {
      const [viewer, time] = next;
      const told = followers[viewer];
      let place = random.failures(spread);
      for (; place < told.length && this.times.size < size; place += 1 + random.failures(spread)) {
        if (random.chance(liking(people[told[place]], film))) this.addAfter(told[place], time);
      }
    }
  }

  private addUnprompted(user: number): void {
    const { arrival } = this.film;
    const wait = Math.floor(this.random.logNormal(20 * DAY, 1.2)) % (PERIOD_END - arrival);
    this.add(user, arrival + wait);
  }

  private addAfter(follower: number, time: number): void {
    this.add(follower, time + Math.ceil(this.random.logNormal(2 * DAY, 1.2)));
  }

  private add(user: number, time: number): void {
    if (time >= PERIOD_END || this.times.has(user)) return;
    this.times.set(user, time);
    this.yetToSpread.push([user, time]);
  }
}
