// Small random networks, crowded enough for equal times, cycles, repeats and missing values.
import fc from 'fast-check';
import { sum } from './chance';
import { iso } from './signals';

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

const rows = ({ user, action, time }, least, most) =>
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

export const networks = fc.record({
  undirected: fc.boolean(),
  windowSeconds: fc.constantFrom(undefined, 1.5),
  rows: rows({ user, action, time }, 6, 12),
});

export const changesAmong = ({ user, action, time }) =>
  fc.oneof(
    { arbitrary: fc.record({ add: rows({ user, action, time }, 0, 2) }), weight: 2 },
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

export const changes = changesAmong({ user, action, time });

// These have repeats, refunds, rows worth 0 and rows with no value, on so few users and times that rows often meet.
const buyer = fc.constantFrom(...USERS.slice(0, 5));
const amount = fc.constantFrom(undefined, undefined, 0, 0.1, 0.2, 0.001, 19.99, -19.99, -5, 1_234_567_890.05);
const saleTime = fc.noBias(fc.integer({ min: 0, max: 4 })).map((step) => START + 1000 * step);
const sales = (least, most) =>
  fc.noBias(
    some(
      fc.record({ user: buyer, action, time: saleTime, via: sometimes(user), value: amount }),
      least,
      most,
    ),
  );

export const valuedNetworks = fc
  .tuple(networks, sales(20, 40))
  .map(([network, events]) => ({ ...network, rows: { ...network.rows, events } }));

export const valuedChanges = fc.oneof(
  changes,
  {
    arbitrary: sales(1, 12).map((events) => ({ add: { events, follows: [], users: [], actions: [] } })),
    weight: 3,
  },
  some(fc.record({ user, action }), 1, 5).map((events) => ({ remove: { events } })),
);

const oneIn = (times, value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: times - 1 }, value);

/** Features and users are given as numbers, for `questionFor` to pick among those that exist. */
export function questionsAmong({ from, until, seconds, conditions }) {
  const scope = fc.record({
    features: oneIn(2, some(fc.nat(), 0, conditions)),
    anyOf: oneIn(3, some(some(fc.nat(), 1, 3), 0, conditions)),
    noneOf: oneIn(3, some(fc.nat(), 0, conditions)),
    from: oneIn(3, from),
    until: oneIn(3, until),
    maxHops: oneIn(2, fc.integer({ min: 1, max: 3 })),
    withinSeconds: oneIn(2, seconds),
  });
  const window = oneIn(
    2,
    seconds.filter((length) => length > 0),
  );
  return fc.noBias(
    fc.record({
      scope: fc.oneof(fc.constant({}), scope, scope),
      otherScope: scope,
      users: some(fc.nat(), 3, 5),
      feature: fc.nat(),
      k: fc.integer({ min: 1, max: 3 }),
      l: fc.integer({ min: 1, max: 3 }),
      window,
      otherWindow: window,
      interval: fc.constantFrom('HOUR', 'DAY', 'WEEK', 'MONTH', 'YEAR'),
      where: fc.record({
        features: oneIn(3, some(fc.nat(), 0, 1)),
        activeSince: oneIn(2, until),
        activeBefore: oneIn(3, until),
        minDirectCount: oneIn(4, fc.nat(3)),
        verdicts: oneIn(
          2,
          fc.subarray(['RECORDED', 'BEYOND_CHANCE', 'WITHIN_CHANCE', 'TOO_LITTLE_DATA'], { minLength: 1 }),
        ),
      }),
    }),
  );
}

export const questions = questionsAmong({
  from: time,
  until: time,
  seconds: fc.constantFrom(0, 0.5, 1, 2.25),
  conditions: 2,
});

const timeOrNull = (moment) => (moment === undefined ? null : iso(moment));

/** Turns a random question into variables that name only what exists. */
export function questionFor({ scope, otherScope, users, feature, where, ...plain }, userIds, featureIds) {
  const pick = (ids) => (number) => ids[number % ids.length];
  const pickAll = (ids, numbers) => numbers?.map(pick(ids)).filter(Boolean);
  const onSide = (side) => featureIds.filter((id) => id.startsWith(side));
  const scopeOf = ({ features, anyOf, noneOf, from, until, ...limits }) => ({
    ...limits,
    features: pickAll(featureIds, features),
    anyOf: anyOf
      ?.map((list) => pickAll(onSide(sum(list) % 2 ? 'user' : 'action'), list))
      .filter((list) => list.length > 0),
    noneOf: pickAll(featureIds, noneOf),
    from: timeOrNull(from && Math.min(from, until ?? from)),
    until: timeOrNull(until && Math.max(until, from ?? until)),
  });
  const ids = [...new Set(users.map(pick(userIds)))];
  const audience = pickAll(onSide('user'), [feature]);
  return {
    ...plain,
    scope: scopeOf(scope),
    otherScope: scopeOf(otherScope),
    where: {
      ...where,
      features: pickAll(onSide('user'), where.features),
      activeSince: timeOrNull(where.activeSince),
      activeBefore: where.activeBefore >= where.activeSince ? timeOrNull(where.activeBefore) : null,
    },
    ids,
    other: ids[0],
    keep: ids.slice(1, 2),
    exclude: ids.slice(2),
    features: audience,
    byFeatures: audience.length > 0,
  };
}

export const asInput = ({ events, follows, ...entities }) => ({
  ...entities,
  events: events.map((event) => ({ ...event, time: iso(event.time) })),
  follows: follows.map((follow) => ({ ...follow, since: timeOrNull(follow.since) })),
});

export function asFiles({ undirected, windowSeconds, rows: { events, follows, users, actions } }) {
  const entities = (given, names) => [
    ['id', 'name', ...names],
    ...given.map(({ id, name, attributes }) => [
      id,
      name,
      ...names.map((wanted) => attributes.find((other) => other.name === wanted)?.values.join('|')),
    ]),
  ];
  const log = [
    ['user', 'action', 'time', 'via', 'value'],
    ...events.map((event) => [event.user, event.action, iso(event.time), event.via, event.value]),
  ];
  const hasValues = events.some(({ value }) => value !== undefined);
  return {
    'dataset.json': { undirected, windowSeconds },
    'log.csv': log.map((row) => (hasValues ? row : row.slice(0, -1))),
    'follows.csv': [
      ['follower', 'followee', 'since'],
      ...follows.map(({ follower, followee, since }) => [follower, followee, timeOrNull(since)]),
    ],
    'users.csv': entities(users, ['gender', 'age']),
    'actions.csv': entities(actions, ['genre', 'tone']),
  };
}
