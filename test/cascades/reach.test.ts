import fc from 'fast-check';
import { draftBlock } from '../../src/cascades/blocks';
import { addForest, isForest, sumForest } from '../../src/cascades/forest';
import { countAncestors, countReach } from '../../src/cascades/reach';
import { sweep } from '../../src/cascades/sweep';
import { countEveryone } from '../../src/store/snapshot';

const UNLIMITED = { maxHops: Infinity, within: Infinity };

/** One action in which user `e` acts at time `e`. */
function cascade(length, arcs) {
  const events = {
    eventStart: Uint32Array.of(0, length),
    user: Uint32Array.from(Array(length).keys()),
    time: Float64Array.from(Array(length).keys()),
    via: null,
  };
  return draftBlock(0, events, { from: arcs.map(([from]) => from), to: arcs.map(([, to]) => to) });
}

function reachedBy(source, arcs, { maxHops, within }) {
  const hops = new Map([[source, 0]]);
  for (const [from, to] of arcs)
    if (hops.has(from)) hops.set(to, Math.min(hops.get(to) ?? Infinity, hops.get(from) + 1));
  return [...hops]
    .filter(([event, count]) => count > 0 && count <= maxHops && event - source <= within)
    .map(([event]) => event);
}

const cases = fc.noBias(
  fc.integer({ min: 2, max: 300 }).chain((length) =>
    fc.record({
      length: fc.constant(length),
      pairs: fc.array(fc.tuple(fc.nat(length - 1), fc.nat(length - 1)), {
        maxLength: 6 * length,
        size: 'max',
      }),
      classOf: fc.array(fc.nat(3), { minLength: length, maxLength: length }),
      limits: fc.record({
        maxHops: fc.constantFrom(Infinity, Infinity, 1, 2, 5),
        within: fc.oneof(fc.constant(Infinity), fc.nat(length)),
      }),
    }),
  ),
);

test('sums, walks and sweeps all count what a plain search reaches', () => {
  const property = fc.property(cases, ({ length, pairs, classOf, limits }) => {
    const forward = pairs.filter(([a, b]) => a !== b).map((pair) => pair.toSorted((a, b) => a - b));
    const arcs = [...new Map(forward.map((arc) => [arc.join(), arc])).values()].sort((a, b) => a[0] - b[0]);
    const block = cascade(length, arcs);
    const reached = classOf.map((_, source) => reachedBy(source, arcs, limits));
    const expected = reached.flatMap((events) =>
      [1, 2, 3].map((wanted) => events.filter((event) => classOf[event] === wanted).length),
    );
    const counted = (count) => {
      const tally = { classOf: Uint8Array.from(classOf), classes: 3, counts: new Uint32Array(3 * length) };
      count(tally);
      return [...tally.counts];
    };
    expect(counted((tally) => countReach(block, 0, length, limits, tally))).toEqual(expected);
    expect(
      counted((tally) => sweep(block, 0, length, new Uint8Array(length).fill(1), limits, tally)),
    ).toEqual(expected);
    expect([...countAncestors(block, limits)]).toEqual(
      classOf.map((_, event) => reached.filter((events) => events.includes(event)).length),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test('forests are summed, a cascade or a block at a time, and nothing else is taken for one', () => {
  const property = fc.property(cases, ({ length, pairs, classOf }) => {
    const parentOf = new Map(pairs.filter(([a, b]) => a < b).map(([a, b]) => [b, a]));
    const arcs = [...parentOf].map(([to, from]) => [from, to]).sort((a, b) => a[0] - b[0]);
    const expected = classOf.flatMap((_, source) => {
      const reached = reachedBy(source, arcs, UNLIMITED);
      return [1, 2, 3].map((wanted) => reached.filter((event) => classOf[event] === wanted).length);
    });
    const [apart, atOnce] = [0, 1].map(() => ({
      classOf: Uint8Array.from(classOf),
      classes: 3,
      counts: new Uint32Array(3 * length),
    }));
    const block = cascade(length, arcs);
    countReach(block, 0, length, UNLIMITED, apart);
    sumForest(block, 0, length, atOnce);
    expect([isForest(block), [...atOnce.counts], [...apart.counts]]).toEqual([true, expected, expected]);
    const totals = new Uint32Array(length).fill(5);
    addForest(block, totals);
    expect([...totals]).toEqual(classOf.map((_, source) => 5 + reachedBy(source, arcs, UNLIMITED).length));
  });
  fc.assert(property, { seed: 8, numRuns: 50 });

  const joined = cascade(3, [
    [0, 2],
    [1, 2],
  ]);
  expect(isForest(joined)).toBe(false);
});

test('a cascade too large for 16 bits is counted where paths meet', () => {
  const length = 70_000;
  const last = length - 1;
  const block = cascade(
    length,
    times(last, (event) =>
      event === 0
        ? [
            [0, 1],
            [0, last],
          ]
        : [[event, last]],
    ),
  );
  const tally = { classOf: new Uint8Array(length), classes: 1, counts: new Uint32Array(length) };
  tally.classOf[1] = tally.classOf[last] = 1;
  countReach(block, 0, length, UNLIMITED, tally);
  expect([tally.counts[0], tally.counts[last], tally.counts.reduce((a, b) => a + b)]).toEqual([2, 0, length]);
});

const times = (length, arcsOf) => Array.from({ length }, (_, event) => arcsOf(event)).flat();

test('a cascade of many slices is swept', () => {
  const length = 3000;
  const block = cascade(
    length,
    times(length, (event) => [event + 1, event + 2].filter((to) => to < length).map((to) => [event, to])),
  );
  const counted = (limits) => {
    const tally = { classOf: new Uint8Array(length).fill(1), classes: 1, counts: new Uint32Array(length) };
    sweep(block, 0, length, new Uint8Array(length).fill(1), limits, tally);
    return [...tally.counts];
  };
  const upTo = (most) => times(length, (event) => Math.min(most, length - 1 - event));
  expect(counted(UNLIMITED)).toEqual(upTo(Infinity));
  expect(counted({ ...UNLIMITED, within: 1000 })).toEqual(upTo(1000));
  expect(counted({ ...UNLIMITED, maxHops: 3 })).toEqual(upTo(6));
});

test.each([
  ['chain', (event) => [[event, event + 1]], (200_000 * 199_999) / 2],
  ['star', (event) => [[0, event + 1]], 199_999],
])('a %s of 200,000 events is counted', async (_, arcsOf, total) => {
  const followups = await countEveryone([cascade(200_000, times(199_999, arcsOf))], 200_000);
  expect([followups[0], followups.reduce((a, b) => a + b)]).toEqual([199_999, total]);
});
