import * as apollo from '@apollo/client';
import * as urql from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { getNamedType, isListType, getNullableType, parse, valueFromASTUntyped } from 'graphql';
import * as relay from 'relay-runtime';
import { schema } from '../../src/api/schema';
import { codeInManual } from '../support/manual';
import { serveFromMemory } from '../support/proxi';

// A user and an action share the id 1. That user has one followup among women and three among men.
const FILES = {
  'users.csv': 'id,name,gender\n1,Ida,female\n2,Max,male\n3,Una,female\n4,Tom,male\n',
  'actions.csv': 'id,name\n1,Heat\n2,Up\n',
  'follows.csv': 'follower,followee\n2,1\n3,1\n4,1\n',
  'log.csv': `user,action,time
1,1,2024-01-01
2,1,2024-01-02
3,1,2024-01-02
4,1,2024-01-02
1,2,2024-02-01
2,2,2024-02-02
`,
};

let proxi;
beforeAll(async () => (proxi = await serveFromMemory(FILES)));
afterAll(() => proxi.close());

/** Translates fields to the form that Relay's compiler gives them, for queries without variables or fragments. */
function relaySelections({ selections }, parent) {
  return selections.map(({ alias, name, arguments: given, selectionSet }) => {
    const args = given.map(({ name, value }) => ({
      kind: 'Literal',
      name: name.value,
      value: JSON.parse(JSON.stringify(valueFromASTUntyped(value))),
    }));
    const field = { alias: alias?.value, name: name.value, args };
    if (!selectionSet) return { ...field, kind: 'ScalarField' };
    const { type } = parent.getFields()[name.value];
    return {
      ...field,
      kind: 'LinkedField',
      concreteType: getNamedType(type).name,
      plural: isListType(getNullableType(type)),
      selections: relaySelections(selectionSet, getNamedType(type)),
    };
  });
}

function relayRequest(text) {
  const selections = relaySelections(parse(text).definitions[0].selectionSet, schema.getQueryType());
  const root = { name: 'Test', argumentDefinitions: [], selections };
  return {
    kind: 'Request',
    fragment: { ...root, kind: 'Fragment', type: 'Query' },
    operation: { ...root, kind: 'Operation' },
    params: { name: 'Test', operationKind: 'query', cacheID: text, id: null, text, metadata: {} },
  };
}

/** Each client has a setting that the manual adds, and answers a query from its cache where it can. */
const CLIENTS = {
  'Apollo Client': {
    library: apollo,
    setting: 'dataIdFromObject',
    ask: async (client, query) => (await client.query({ query: parse(query) })).data,
  },
  urql: {
    library: { ...urql, cacheExchange },
    setting: 'keys',
    async ask(client, query) {
      const { data, error } = await client.query(query, {}).toPromise();
      if (error) throw error;
      return data;
    },
  },
  Relay: {
    library: relay,
    setting: 'getDataID',
    ask: (environment, query) =>
      relay.fetchQuery(environment, relayRequest(query), {}, { fetchPolicy: 'store-or-network' }).toPromise(),
  },
};

/** Builds a client from the manual's code, without the setting that `leftOut` names. */
function connect(name, leftOut = null) {
  const { library, ask } = CLIENTS[name];
  const printed = codeInManual('clients.md', name);
  const network = relay.Network.create(async ({ text }) => ({ data: await proxi.ask(text) }));
  const names = { ...library, url: `${proxi.url}/graphql`, network };
  const code = leftOut ? printed.replace(`${leftOut}:`, 'unused:') : printed;
  const client = new Function('names', `with (names) return ${code}`)(names);
  return (query) => ask(client, query);
}

const among = (gender) => `scope: { features: ["user.gender=${gender}"] }`;
const bothScopes = (keys) => `{
  women: influencer(id: "1", ${among('female')}) { ${keys} followupCount }
  men: influencer(id: "1", ${among('male')}) { ${keys} followupCount }
}`;

describe.each(Object.keys(CLIENTS))('%s', (name) => {
  test("merges two scopes without the manual's setting", async () => {
    // Relay warns of the merge.
    const warnings = jest.spyOn(console, 'error').mockImplementation();
    const { women, men } = await connect(name, CLIENTS[name].setting)(bothScopes('id'));
    warnings.mockRestore();
    expect([women.followupCount, men.followupCount]).toEqual([3, 3]);
  });

  describe.each(['id cacheKey', 'id'])('set up as in the manual and asked for { %s }', (keys) => {
    test('keeps two scopes apart', async () => {
      const { women, men } = await connect(name)(bothScopes(keys));
      expect([women.followupCount, men.followupCount]).toEqual([1, 3]);
    });

    test('keeps a ranking after it has read a narrower one', async () => {
      const ask = connect(name);
      const counts = [];
      for (const scope of ['', among('female'), '']) {
        const { influencers } = await ask(
          `{ influencers(first: 1 ${scope}) { nodes { ${keys} followupCount } } }`,
        );
        counts.push(influencers.nodes[0].followupCount);
      }
      expect(counts).toEqual([4, 1, 4]);
    });

    test('keeps a user and an action with one id apart', async () => {
      const { user, action } = await connect(name)(
        `{ user(id: "1") { ${keys} name } action(id: "1") { ${keys} name } }`,
      );
      expect([user.name, action.name]).toEqual(['Ida', 'Heat']);
    });
  });

  test('still merges one user who is reached on two paths', async () => {
    const ask = connect(name);
    const requestCount = () => proxi.logs.filter((line) => line.includes('/graphql')).length;
    await ask('{ user(id: "1") { cacheKey } influencer(id: "1") { cacheKey user { cacheKey name } } }');
    const before = requestCount();
    expect((await ask('{ user(id: "1") { cacheKey name } }')).user.name).toBe('Ida');
    expect(requestCount()).toBe(before);
  });
});

test('urql is refused with 400 unless it is told to post', async () => {
  await expect(connect('urql', 'preferGetMethod')('{ dataset { name } }')).rejects.toMatchObject({
    response: { status: 400 },
  });
});
