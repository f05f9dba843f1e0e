import { serveFromMemory } from '../support/proxi';
import { leadAndBird } from '../support/timing';

// The property tests compare upstream with brute force. These tests cover its paging and its refusals.

let proxi;
beforeAll(async () => (proxi = await serveFromMemory(leadAndBird())));
afterAll(() => proxi.close());

test('one sale is credited by the test of all followups, though it could prove nothing by itself', async () => {
  const { action } = await proxi.ask(`{ action(id: "film3") { upstream {
    eventCount value credit { count { estimate } }
    influencers { nodes { influencer { id } followups { nodes { weight { estimate } path { user { id } } } } } }
  } } }`);
  const followup = { weight: { estimate: 1 }, path: [{ user: { id: 'lead' } }, { user: { id: 'f3' } }] };
  expect(action.upstream).toEqual({
    eventCount: 3,
    value: null,
    credit: { count: { estimate: 1 } },
    influencers: { nodes: [{ influencer: { id: 'lead' }, followups: { nodes: [followup] } }] },
  });
});

test('a cursor continues its own list, and no other', async () => {
  const query = `query ($users: [ID!], $orderBy: UpstreamOrder! = FOLLOWUPS, $after: String) {
    upstream(users: $users) { influencers(orderBy: $orderBy, first: 1, after: $after) {
      nodes { influencer { id } followupCount } pageInfo { endCursor }
    } }
  }`;
  const page = async (variables) => (await proxi.ask(query, variables)).upstream.influencers;
  const first = await page({ users: ['f0', 'f1'] });
  const after = first.pageInfo.endCursor;
  expect([...first.nodes, ...(await page({ users: ['f1', 'f0', 'f1'], after })).nodes]).toEqual([
    { influencer: { id: 'gone' }, followupCount: 11 },
    { influencer: { id: 'lead' }, followupCount: 10 },
  ]);
  for (const other of [{ users: ['f0'] }, { users: ['f0', 'f1'], orderBy: 'CREDIT' }])
    expect(await proxi.errorsOf(query, { ...other, after })).toEqual([expect.stringMatching(/^BAD_CURSOR/)]);
});

test.each([
  ['users: ["f0", "nobody"]', 'UNKNOWN_ID: There is no user with the id "nobody".'],
  ['actions: ["f0"]', 'UNKNOWN_ID: There is no action with the id "f0".'],
  ['users: []', 'BAD_USER_INPUT: "users" must not be empty. Leave it out to take all.'],
  ['windowSeconds: 0', 'BAD_USER_INPUT: "windowSeconds" must be above 0, not 0.'],
  ['scope: { features: ["user.height=2"] }', 'UNKNOWN_FEATURE: There is no feature "user.height=2".'],
])('upstream(%s) is refused', async (args, error) => {
  expect(await proxi.errorsOf(`{ upstream(${args}) { eventCount } }`)).toEqual([error]);
});
