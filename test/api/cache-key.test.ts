import { isObjectType } from 'graphql';
import { schema } from '../../src/api/schema';
import { CLUB } from '../support/folders';
import { serveFromMemory } from '../support/proxi';

let proxi;
beforeEach(async () => (proxi = await serveFromMemory(CLUB)));
afterEach(() => proxi.close());

const keyIn = async (scope) =>
  (await proxi.ask('query ($scope: Scope) { influencer(id: "ann", scope: $scope) { cacheKey } }', { scope }))
    .influencer.cacheKey;
const [WOMEN, MEN, COMEDY] = ['user.gender=female', 'user.gender=male', 'action.genre=comedy'];

test('every type with an id has a cacheKey', () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => isObjectType(type) && type.getFields().id,
  );
  expect(types.length).toBeGreaterThanOrEqual(5);
  expect(types.filter((type) => String(type.getFields().cacheKey?.type) !== 'ID!')).toEqual([]);
});

test('objects of five types that share ids have five keys', async () => {
  const id = 'user.gender';
  await proxi.ask('mutation ($input: AddDataInput!) { addData(input: $input) { userErrors { path } } }', {
    input: { events: [id, WOMEN].map((name) => ({ user: name, action: name, time: '2024-05-01' })) },
  });
  const named = (name) => `user(id: "${name}") { id cacheKey } action(id: "${name}") { id cacheKey }
    influencer(id: "${name}") { id cacheKey }`;
  const { dataset, ...likeAttribute } = await proxi.ask(
    `{ ${named(id)} dataset { attributes { id cacheKey } } }`,
  );
  const { features, ...likeFeature } = await proxi.ask(
    `{ ${named(WOMEN)} features { nodes { id cacheKey } } }`,
  );
  const objects = [likeAttribute, dataset.attributes, likeFeature, features.nodes]
    .flatMap(Object.values)
    .filter((object) => [id, WOMEN].includes(object.id));
  expect(new Set(objects.map((object) => object.cacheKey)).size).toBe(8);
});

test('each part of a scope changes the key', async () => {
  const scopes = [
    null,
    { features: [WOMEN] },
    { features: [MEN] },
    { features: [WOMEN, MEN] },
    { anyOf: [[WOMEN, MEN]] },
    { anyOf: [[WOMEN], [MEN]] },
    { noneOf: [WOMEN] },
    { from: '2024-01-02' },
    { until: '2024-01-02' },
    { maxHops: 1 },
    { withinSeconds: 0.000001 },
  ];
  expect(new Set(scopes.flatMap((scope) => Object.keys(scope ?? {})))).toEqual(
    new Set(Object.keys(schema.getType('Scope').getFields())),
  );
  expect(new Set(await Promise.all(scopes.map(keyIn))).size).toBe(scopes.length);
});

test.each([
  [null, { features: [], anyOf: [], noneOf: null }],
  [{ features: [WOMEN, COMEDY] }, { features: [COMEDY, WOMEN.toUpperCase(), COMEDY] }],
  [{ anyOf: [[WOMEN, MEN], [COMEDY]] }, { anyOf: [[COMEDY], [MEN, WOMEN], [COMEDY]] }],
  [{ from: '2024-01-02' }, { from: '2024-01-02T01:00:00+01:00' }],
])('the scopes %j and %j give one key', async (one, other) => {
  expect(await keyIn(one)).toBe(await keyIn(other));
});

test('an influencer has one key on every path, unless a list hands down another window', async () => {
  const fields = '{ id cacheKey chanceTest { windowSeconds } }';
  const { one, user, group, usual, week, hour } = await proxi.ask(`{
    one: influencer(id: "ann") ${fields}
    user(id: "ann") { influence ${fields} }
    group(ids: ["ann"]) { members { nodes { influencer ${fields} } } }
    usual: influencers(first: 1) { nodes ${fields} }
    week: influencers(first: 1, windowSeconds: 604800) { nodes ${fields} }
    hour: influencers(first: 1, windowSeconds: 3600) { nodes ${fields} }
  }`);
  for (const same of [user.influence, group.members.nodes[0].influencer, usual.nodes[0], week.nodes[0]])
    expect(same).toEqual(one);
  expect(hour.nodes[0]).toMatchObject({ id: 'ann', chanceTest: { windowSeconds: 3600 } });
  expect(hour.nodes[0].cacheKey).not.toBe(one.cacheKey);
});

test('a key outlasts a change that renumbers the features', async () => {
  const before = await keyIn({ features: [WOMEN] });
  await proxi.ask('mutation { removeData(input: { actions: ["up"] }) { userErrors { path } } }');
  expect(await keyIn({ features: [WOMEN] })).toBe(before);
});
