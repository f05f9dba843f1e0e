// Small random networks, crowded enough for equal times, cycles, repeats and missing values.
import fc from 'fast-check';
import { iso } from './answers';

const USERS = ['10', '9', '007', '7', 'B', 'a', 'é', '1234567890123456789'];
const ACTIONS = ['m10', 'm9', 'M', 'z'];
const START = Date.parse('2024-01-01');

const user = fc.constantFrom(...USERS);
const action = fc.constantFrom(...ACTIONS);
const time = fc.noBias(fc.integer({ min: 0, max: 9 })).map((step) => START + 500 * step);
const sometimes = (value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, value);
const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });

const attribute = (name, ...values) =>
  fc.record({ name: fc.constant(name), values: some(fc.constantFrom(...values), 0, 2) });
const entity = (id, ...attributes) =>
  fc.record({
    id,
    name: sometimes(fc.constantFrom('Zoë', 'Al')),
    attributes: fc.tuple(...attributes).chain((all) => fc.subarray(all, { minLength: 1 })),
  });

const rows = (least, most) =>
  fc.noBias(
    fc.record({
      events: some(fc.record({ user, action, time, via: sometimes(user) }), 4 * least, 4 * most),
      follows: some(
        fc.record({ follower: user, followee: user, since: sometimes(time) }),
        3 * least,
        4 * most,
      ),
      users: some(
        entity(
          user,
          attribute('gender', 'f', 'F', 'm', ' m ', 'N/A'),
          attribute('age', '17', '25', '34', '56', ''),
        ),
        least,
        most,
      ),
      actions: some(
        entity(
          action,
          attribute('genre', 'drama', 'Drama', 'noir', 'null'),
          attribute('tone', 'dark', 'light'),
        ),
        least,
        most,
      ),
    }),
  );

export const networks = fc.record({ undirected: fc.boolean(), rows: rows(6, 12) });

export const changes = fc.oneof(
  { arbitrary: fc.record({ add: rows(0, 2) }), weight: 2 },
  fc.record({
    remove: fc.record(
      {
        users: some(user, 0, 1),
        actions: some(action, 0, 1),
        follows: some(fc.record({ follower: user, followee: user }), 0, 6),
      },
      { requiredKeys: [] },
    ),
  }),
);

/** Features are given as numbers, for `questionFor` to pick among those that exist. */
const scope = fc.record(
  {
    features: some(fc.nat(), 0, 2),
    from: time,
    until: time,
    maxHops: fc.integer({ min: 1, max: 3 }),
    withinSeconds: fc.constantFrom(0, 0.5, 1, 2.25),
  },
  { requiredKeys: [] },
);

export const questions = fc.noBias(
  fc.record({
    scope: fc.oneof(fc.constant({}), scope, scope),
    otherScope: scope,
    users: some(fc.nat(), 3, 5),
    feature: fc.nat(),
    k: fc.integer({ min: 1, max: 3 }),
    l: fc.integer({ min: 1, max: 3 }),
  }),
);

/** Turns a random question into variables that name only what exists. */
export function questionFor({ scope, otherScope, users, feature, k, l }, userIds, featureIds) {
  const pick = (ids) => (number) => ids[number % ids.length];
  const scopeOf = ({ features = [], from, until, ...limits }) => ({
    ...limits,
    features: features.map(pick(featureIds)).filter(Boolean),
    from: from && iso(Math.min(from, until ?? from)),
    until: until && iso(Math.max(until, from ?? until)),
  });
  const ids = [...new Set(users.map(pick(userIds)))];
  const audience = pick(featureIds.filter((id) => id.startsWith('user')))(feature);
  return {
    scope: scopeOf(scope),
    otherScope: scopeOf(otherScope),
    ids,
    other: ids[0],
    keep: ids.slice(1, 2),
    exclude: ids.slice(2),
    features: audience ? [audience] : [],
    byFeatures: Boolean(audience),
    k,
    l,
  };
}

const timeOrNull = (moment) => (moment === undefined ? null : iso(moment));

export const asInput = ({ events, follows, ...entities }) => ({
  ...entities,
  events: events.map((event) => ({ ...event, time: iso(event.time) })),
  follows: follows.map((follow) => ({ ...follow, since: timeOrNull(follow.since) })),
});

export function asFiles({ undirected, rows: { events, follows, users, actions } }) {
  const entities = (given, names) => [
    ['id', 'name', ...names],
    ...given.map(({ id, name, attributes }) => [
      id,
      name,
      ...names.map((wanted) => attributes.find((other) => other.name === wanted)?.values.join('|')),
    ]),
  ];
  return {
    'dataset.json': { undirected },
    'log.csv': [
      ['user', 'action', 'time', 'via'],
      ...events.map((event) => [event.user, event.action, iso(event.time), event.via]),
    ],
    'follows.csv': [
      ['follower', 'followee', 'since'],
      ...follows.map(({ follower, followee, since }) => [follower, followee, timeOrNull(since)]),
    ],
    'users.csv': entities(users, ['gender', 'age']),
    'actions.csv': entities(actions, ['genre', 'tone']),
  };
}
