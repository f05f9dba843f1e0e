import { MemoryStore } from '../../src/store/memory/memory-store';
import { startProxi } from '../support/proxi';
import { importInto } from '../support/stores';
import { society } from './societies';

jest.setTimeout(600_000);

let proxi;
beforeAll(async () => (proxi = await startProxi(new MemoryStore())));
afterAll(() => proxi.close());

/** Those who have a p-value, in this order. */
async function testedPeople(orderBy, windowSeconds = null) {
  const { influencers } =
    await proxi.ask(`{ influencers(first: 1000, orderBy: ${orderBy}, windowSeconds: ${windowSeconds}) {
    nodes { id chanceTest { afterCount beforeCount pValue verdict } }
  } }`);
  return influencers.nodes
    .map(({ chanceTest, ...person }) => ({ ...person, ...chanceTest }))
    .filter(({ pValue }) => pValue !== null);
}

const isBeyondChance = ({ verdict }) => verdict === 'BEYOND_CHANCE';
const idsOf = (people) => people.map(({ id }) => id);

/** A sign test of after against before, at a level of about one in a thousand. */
const looksInfluential = ({ afterCount, beforeCount }) =>
  afterCount - beforeCount > 3.1 * Math.sqrt(afterCount + beforeCount);

test('with no influence the verdict keeps its error rate, where before against after accuses the early birds', async () => {
  const [tested, birds] = [[], []];
  let networksWithAnAlarm = 0;
  for (let seed = 1; seed <= 10; seed++) {
    const made = society(seed);
    await importInto(proxi.store, made.files);
    const people = await testedPeople('FOLLOWUPS');
    tested.push(...people);
    birds.push(...people.filter(({ id }) => made.birds.includes(id)));
    if (people.some(isBeyondChance)) networksWithAnAlarm++;
  }
  const shareUnder = (level) => tested.filter(({ pValue }) => pValue <= level).length / tested.length;

  expect(tested.length).toBeGreaterThan(400);
  // Each network may raise an alarm one time in twenty, so three of ten would happen one time in ninety.
  expect(networksWithAnAlarm).toBeLessThan(3);
  expect(shareUnder(0.05)).toBeLessThan(0.07);
  // A test that never found anything would keep its error rate too.
  expect(shareUnder(0.05)).toBeGreaterThan(0.02);

  expect(birds).toHaveLength(100);
  expect(birds.filter(looksInfluential).length).toBeGreaterThan(30);
  expect(birds.filter(isBeyondChance).length).toBeLessThan(3);
});

test('a window as long as the whole spread accuses the stars of slow circles, which is why it is short', async () => {
  const { files, slowStars } = society(1);
  await importInto(proxi.store, files);
  const accused = async (days) =>
    (await testedPeople('SURPLUS', days * 86_400)).filter(
      (person) => slowStars.includes(person.id) && isBeyondChance(person),
    );
  expect((await accused(365)).length).toBeGreaterThan(slowStars.length / 2);
  expect(await accused(7)).toEqual([]);
});

test.each([11, 12])('planted influence is found, ranked first and named (seed %i)', async (seed) => {
  const { files, niches } = society(seed, 4);
  const planted = [...niches.keys()].sort();
  await importInto(proxi.store, files);

  const people = await testedPeople('SURPLUS');
  expect(idsOf(people.slice(0, 4)).sort()).toEqual(planted);
  expect(idsOf(people.filter(isBeyondChance))).toEqual(expect.arrayContaining(planted));
  expect(people.filter(isBeyondChance).length).toBeLessThan(planted.length + 2);

  for (const [id, niche] of niches) {
    const { influencer } = await proxi.ask(`{ influencer(id: "${id}", scope: { maxHops: 1 }) {
      explanations(algorithm: DISTINCTIVE) { rows { features { id } chanceTest { pValue } } }
    } }`);
    const [{ features, chanceTest }] = influencer.explanations.rows;
    expect(idsOf(features)).toEqual(niche);
    expect(chanceTest.pValue).toBeLessThan(1e-4);
  }
});

test('testing one and testing everyone give the same digits', async () => {
  await importInto(proxi.store, society(14, 4).files);
  const figures = 'chanceTest { afterCount beforeCount expectedCount surplus pValue }';
  const scope = 'scope: { noneOf: ["action.genre=pop"], anyOf: [["user.gender=male"]], from: "2020-03-01" }';
  const everyone = `{ influencers(first: 200, ${scope}) { nodes { id ${figures} } } }`;

  proxi.tasks.length = 0;
  const together = (await proxi.ask(everyone)).influencers.nodes.slice(0, 40);
  expect(proxi.tasks).toContain('testEveryone');
  expect(proxi.tasks).not.toContain('testSets');

  // Importing again leaves nothing in the cache.
  await importInto(proxi.store, society(14, 4).files);
  proxi.tasks.length = 0;
  const apart = await proxi.ask(everyone.replace('200', '40'));
  expect(proxi.tasks).not.toContain('testEveryone');
  expect(apart.influencers.nodes).toEqual(together);
  expect(together.filter(({ chanceTest }) => chanceTest.pValue !== null).length).toBeGreaterThan(30);
});
