import fc from 'fast-check';
import { addressOf } from '../../src/web/routing/address';
import { readAddress } from '../../src/web/routing/read-address';

const text = fc.oneof(
  fc.string({ unit: 'binary', minLength: 1 }),
  fc.constantFrom('%3D', 'a=b&c=d', '#', '+ +', '007', 'a,b', '\\', '\\,'),
);
const texts = (minLength = 0) => fc.array(text, { minLength, maxLength: 3 });
const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined });
const date = maybe(fc.constantFrom('2024-02-29', '2024-03-01T10:00:00+02:00'));

const scope = fc.record({
  features: texts(),
  anyOf: fc.array(texts(1), { maxLength: 2 }),
  noneOf: texts(),
  from: date,
  until: date,
  maxHops: maybe(fc.integer({ min: 1 })),
  withinSeconds: maybe(fc.nat()),
});
const lens = { scope, windowSeconds: maybe(fc.integer({ min: 1 })) };
const where = fc.record({
  features: texts(),
  activeSince: date,
  minDirectCount: maybe(fc.nat()),
  verdicts: maybe(fc.subarray(['RECORDED', 'BEYOND_CHANCE', 'TOO_LITTLE_DATA'], { minLength: 1 })),
});
const table = fc.record({
  k: fc.integer({ min: 1, max: 50 }),
  l: fc.integer({ min: 1, max: 10 }),
  algorithm: fc.constantFrom('BEST', 'GREEDY', 'MOST_POPULAR'),
  attributes: maybe(texts(1)),
});
const route = fc.oneof(
  fc.record({
    view: fc.constant('overview'),
    ...lens,
    search: fc.string(),
    where,
    orderBy: maybe(fc.constantFrom('FOLLOWUPS', 'CREDITED_VALUE')),
  }),
  fc.record({ view: fc.constant('data'), ...lens }),
  fc.record({ view: fc.constant('readout'), ...lens, launch: maybe(text), seeds: texts(), like: texts() }),
  fc.record({
    view: fc.constant('influencer'),
    ...lens,
    breakdown: fc.constantFrom('FOLLOWUPS', 'DISTINCTIVE'),
    id: text,
    levels: fc
      .tuple(table, fc.array(fc.record({ features: texts(1), table }), { maxLength: 12 }))
      .map(([table, rows]) => [{ features: [], table }, ...rows]),
    tab: fc.constantFrom('explain', 'list', 'credit'),
    opened: fc.uniqueArray(fc.record({ kind: fc.constantFrom('follower', 'action'), id: text }), {
      selector: ({ kind }) => kind,
      maxLength: 2,
    }),
  }),
  fc.record({
    view: fc.constant('campaign'),
    ...lens,
    where,
    count: fc.integer({ min: 1, max: 50 }),
    budget: maybe(fc.nat()),
    fees: maybe(fc.constant(true)),
    spendAll: maybe(fc.constant(true)),
    list: maybe(fc.array(text, { minLength: 1 })),
    keep: texts(),
    exclude: texts(),
    swap: maybe(text),
    check: maybe(text),
    split: date,
    table,
  }),
);

test('every view can be read back from its address', () => {
  fc.assert(
    fc.property(route, (route) => {
      expect(readAddress(new URL(addressOf(route), 'http://localhost').search)).toEqual(route);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('an address leaves out defaults and unknown names', () => {
  expect(addressOf(readAddress('?influencer=u1&k=6&algorithm=best&tab=explain&utm_source=mail'))).toBe(
    './?influencer=u1',
  );
});

test('two `feature`s of one attribute mean both, and a campaign has no condition that its address lacks', () => {
  expect(readAddress('?view=campaign&feature=action.tag=a&feature=action.tag=b')).toMatchObject({
    scope: { features: ['action.tag=a', 'action.tag=b'], anyOf: [], noneOf: [] },
    where: { features: [], activeSince: undefined, verdicts: undefined },
  });
});

test.each([
  [
    '?verdict=recorded,good',
    '“verdict” must be one of RECORDED, BEYOND_CHANCE, WITHIN_CHANCE, TOO_LITTLE_DATA, not “good”.',
  ],
  ['?view=seeds', '“view” must be one of overview, campaign, readout, data, not “seeds”.'],
  ['?until=yesterday', '“until” must be a date such as 2024-03-01, not “yesterday”.'],
  ['?from=2023-02-30', '“from” must be a date such as 2024-03-01, not “2023-02-30”.'],
  ['?view=campaign&count=0', '“count” must be a whole number from 1 to 50, not “0”.'],
  ['?influencer=a&row1=x&l1=1.5', '“l1” must be a whole number from 1 to 10, not “1.5”.'],
])('%s is refused', (address, message) => {
  expect(() => readAddress(address)).toThrow(new Error(`In this address, ${message}`));
});
