// Networks just large enough for p-values and DISTINCTIVE rows: a few stars, each with a habit and a niche.
import fc from 'fast-check';
import { diceFrom } from '../support/dice';
import { changesAmong, questionsAmong } from './networks';

const STEP = 6 * 3_600_000;
// The times span the start of 1970, where counts of seconds change sign.
const timeAt = (step) => Date.parse('1969-12-20') + STEP * step;
const HABITS = ['leads', 'leads', 'leads', 'reposted', 'blends in', 'leaked'];
const USERS = Array.from({ length: 40 }, (_, at) => `u${at}`);
const ACTIONS = Array.from({ length: 30 }, (_, at) => `a${at}`);
const USER_VALUES = { gender: ['f', 'm'], age: ['25', '56'] };
const ACTION_VALUES = { genre: ['drama', 'noir', 'farce'], tone: ['dark', 'light'] };

function rowsFrom(seed) {
  const { below, chance, pick } = diceFrom(seed);
  const entity = (values) => (id) => ({
    id,
    attributes: Object.entries(values).map(([name, all]) => ({
      name,
      values: chance(0.05) ? [] : name === 'genre' ? [pick(all), pick(all)] : [pick(all)],
    })),
  });
  const [users, actions] = [USERS.map(entity(USER_VALUES)), ACTIONS.map(entity(ACTION_VALUES))];
  const nicheIn = (values, share) => {
    const wanted = Object.entries(values).flatMap(([name, all]) =>
      chance(share) ? [[name, pick(all)]] : [],
    );
    return ({ attributes }) =>
      wanted.every(([name, value]) =>
        attributes.some((own) => own.name === name && own.values.includes(value)),
      );
  };
  // The first star's niche always takes three features to name.
  const stars = HABITS.map((habit, at) => ({
    id: USERS[at],
    habit,
    likes: at === 0 ? nicheIn({ tone: ACTION_VALUES.tone }, 1) : nicheIn(ACTION_VALUES, 0.75),
    suits: nicheIn(USER_VALUES, at === 0 ? 1 : 0.5),
    followedBy: at === 0 ? { suited: 1, others: 0 } : { suited: 0.6, others: 0.1 },
  }));
  const crowd = users.slice(stars.length);
  const follows = crowd.flatMap((user) =>
    [
      ...stars.filter(({ suits, followedBy }) => chance(followedBy[suits(user) ? 'suited' : 'others'])),
      pick(users),
    ].map(({ id }) => ({
      follower: user.id,
      followee: id,
      since: chance(0.15) ? timeAt(below(80)) : undefined,
    })),
  );
  const events = actions.flatMap((action) => {
    const release = below(70);
    const event = (user, step, via = undefined) => ({ user, action: action.id, time: timeAt(step), via });
    // Anyone may use the last star's referral code, which has leaked.
    const leakedCode = () => (chance(0.2) ? stars.at(-1).id : undefined);
    const unprompted = crowd
      .filter(() => chance(0.4))
      .map(({ id }) => event(id, release + below(12), leakedCode()));
    const prompted = stars
      .filter(({ likes }) => chance(likes(action) ? 0.9 : 0.1))
      .flatMap(({ id, habit }) => {
        const step = release + 3 + below(6);
        const fans = follows.filter(
          ({ followee }) => followee === id && !['blends in', 'leaked'].includes(habit) && chance(0.6),
        );
        const via = () => (chance(habit === 'reposted' ? 0.9 : 0.05) ? id : undefined);
        return [event(id, step), ...fans.map(({ follower }) => event(follower, step + below(5), via()))];
      });
    return [...prompted, ...unprompted.filter(({ user }) => !prompted.some((other) => other.user === user))];
  });
  if (seed % 3 === 0) return { users, actions, follows, events };

  // Two networks in three have values, with repeat purchases and refunds.
  const sales = events.flatMap((event) => {
    const sale = { ...event, value: (100 + below(9900)) / 100 };
    const later = { ...event, time: event.time + STEP, value: pick([-sale.value, -150, 5.25]) };
    return chance(0.15) ? [sale, later] : [sale];
  });
  return { users, actions, follows, events: sales };
}

const step = (max) => fc.noBias(fc.integer({ min: 0, max })).map(timeAt);

export const busyNetworks = fc.noBias(
  fc.record({
    undirected: fc.constant(false),
    windowSeconds: fc.constantFrom(undefined, 2 * 86_400),
    rows: fc.nat().map(rowsFrom),
  }),
);

/** Half of the users that a change names are stars, so that it moves their tests. */
export const busyChanges = changesAmong({
  user: fc.oneof(fc.constantFrom(...USERS.slice(0, HABITS.length)), fc.constantFrom(...USERS, 'new')),
  action: fc.constantFrom(...ACTIONS),
  time: step(80),
});

export const busyQuestions = questionsAmong({
  from: step(25),
  until: step(30).map((time) => time + 55 * STEP),
  seconds: fc.constantFrom(43_200, 86_400, 100_000, 259_200),
  conditions: 1,
});
