import { CLUB } from '../support/folders';
import { startProxi } from '../support/proxi';
import { describeEachStore, importInto } from '../support/stores';

const ADD =
  'mutation ($input: AddDataInput!) { addData(input: $input) { dataset { version eventCount } userErrors { path message } } }';

describeEachStore('changes', (open) => {
  let proxi;
  const add = async (input) => (await proxi.ask(ADD, { input })).addData;
  beforeAll(async () => (proxi = await startProxi(await open())));
  beforeEach(() => importInto(proxi.store, CLUB));
  afterAll(() => proxi.close());

  test('no cache answers from before a change, and a cursor from then is refused', async () => {
    const query =
      '{ influencers(first: 1) { pageInfo { endCursor } nodes { explanations(l: 1) { coveredCount } } } }';
    const before = (await proxi.ask(query)).influencers;
    await add({ events: [{ user: 'bob', action: 'solo', time: '2024-03-02' }] });
    expect(
      [before, (await proxi.ask(query)).influencers].map(({ nodes }) => nodes[0].explanations.coveredCount),
    ).toEqual([4, 5]);
    expect(
      await proxi.errorsOf(`{ influencers(after: "${before.pageInfo.endCursor}") { totalCount } }`),
    ).toEqual([
      'STALE_CURSOR: The data has changed since this cursor was given. Start again without "after".',
    ]);
  });

  test('each change in one request answers from its own outcome', async () => {
    const totals = '{ dataset { followupCount distribution { points { followupCount } } } }';
    const { a, b } = await proxi.ask(
      `mutation { a: removeData(input: {users: ["cem"]}) ${totals} b: removeData(input: {actions: ["heat"]}) ${totals} }`,
    );
    expect([a, b].map(({ dataset }) => [dataset.followupCount, dataset.distribution.points.length])).toEqual([
      [5, 2],
      [2, 1],
    ]);
  });

  test('concurrent changes all land, and sending one again changes nothing', async () => {
    const inputs = Array.from({ length: 12 }, (_, at) => ({
      events: [{ user: `new${at}`, action: 'solo', time: '2024-03-02', via: 'ann' }],
    }));
    await Promise.all(inputs.map(add));
    const { dataset } = await proxi.ask('{ dataset { version eventCount } }');
    expect(dataset.eventCount).toBe(22);
    expect(await add(inputs[3])).toEqual({ dataset, userErrors: [] });
  });

  test('bad input is listed whole, and nothing of the change is kept', async () => {
    const { dataset } = await proxi.ask('{ dataset { version eventCount } }');
    const events = [
      { user: 'eve', action: 'up', time: '2024-05-01' },
      { user: ' ', action: 'a\ud800', time: '9999-12-31' },
    ];
    const users = [
      {
        id: 'eve',
        attributes: [
          { name: 'Age', values: ['old'] },
          { name: 'name', values: [] },
        ],
      },
    ];
    expect(await add({ events, users })).toEqual({
      dataset,
      userErrors: [
        { path: ['input', 'events', '1', 'user'], message: 'An id cannot be empty.' },
        {
          path: ['input', 'events', '1', 'action'],
          message: 'The text is not valid Unicode: it has half of a surrogate pair.',
        },
        { path: ['input', 'events', '1', 'time'], message: 'A time must lie in the years 1685 to 2254.' },
        {
          path: ['input', 'users', '0', 'attributes', '0', 'values', '0'],
          message: 'user.age holds numbers, and "old" is not one.',
        },
        {
          path: ['input', 'users', '0', 'attributes', '1', 'name'],
          message: '"name" is not an attribute; it has its own field.',
        },
      ],
    });
  });

  test('a new numeric attribute gets its cut points once, and they stay put', async () => {
    const years = (from) =>
      Array.from({ length: 12 }, (_, at) => ({
        id: `film${from + at}`,
        attributes: [{ name: 'year', values: [String(from + at)] }],
      }));
    const ranges = async () =>
      (await proxi.ask('{ features(attribute: "action.year") { nodes { value } } }')).features.nodes.map(
        ({ value }) => value,
      );
    const known = [
      ['heat', '1993'],
      ['up', '1997'],
      ['jaws', '2000'],
    ].map(([id, year]) => ({ id, attributes: [{ name: 'year', values: [year] }] }));
    await add({ actions: [...years(1990), ...known] });
    expect(await ranges()).toEqual(['1994-1997', '1998+', '<1994']);
    await add({ actions: years(2010) });
    expect(await ranges()).toEqual(['1994-1997', '1998+', '<1994']);
  });

  test('text that looks like Cypher, or like a property of every object, is only text', async () => {
    const hostile = ['__proto__', 'constructor', '`}) DETACH DELETE n //', "'$x\\\n"];
    await add({ users: hostile.map((text) => ({ id: text, attributes: [{ name: text, values: ['v'] }] })) });
    for (const id of hostile) {
      const { user } = await proxi.ask('query ($id: ID!) { user(id: $id) { features { id } } }', { id });
      expect(user.features).toEqual([{ id: `user.${id.trim().toLowerCase()}=v` }]);
    }
  });

  test('a dataset may start empty', async () => {
    await importInto(proxi.store, { 'log.csv': 'user,action,time,via\n' });
    expect(
      await proxi.ask(
        '{ influencers { totalCount } seeds { followupCount } dataset { firstTime distribution { slope } } }',
      ),
    ).toEqual({
      influencers: { totalCount: 0 },
      seeds: { followupCount: 0 },
      dataset: { firstTime: null, distribution: { slope: null } },
    });
    await add({
      events: [
        { user: 'b', action: 'x', time: '2024-01-02', via: 'a' },
        { user: 'a', action: 'x', time: '2024-01-01' },
      ],
    });
    expect(await proxi.ask('{ influencers { nodes { id followerCount } } }')).toEqual({
      influencers: { nodes: [{ id: 'a', followerCount: 1 }] },
    });
  });
});
