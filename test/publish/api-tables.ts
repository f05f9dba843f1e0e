// The published tables, put together from the GraphQL API's answers alone.

const COUNTS = 'actionCount followerCount followupCount followupsPerAction';
const PART = `${COUNTS} share networkShare lift`;
const RANGE = '{ estimate low high }';
const CREDIT = `credit { count ${RANGE} value ${RANGE} }`;
const WORTH = `followupValue: value ${CREDIT}`;
const ALL = '(first: 1000) { totalCount nodes';

/** A credit, a forecast and an estimate each become several columns, and a list of cautions becomes text. */
function cellsOf(name, value) {
  if (Array.isArray(value)) return [[name, value.join('|')]];
  const parts = value ?? (name.endsWith('credit_value') ? { estimate: null, low: null, high: null } : null);
  if (typeof parts !== 'object' || parts === null) return [[name, value]];
  return Object.entries(snakeKeys(parts)).flatMap(([part, inner]) =>
    part === 'estimate' ? [[name, inner]] : cellsOf(`${name}_${part}`, inner),
  );
}

const snakeKeys = (fields) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name.replace(/[A-Z]/g, '_$&').toLowerCase(), value]),
  );

const snakeCase = (fields) =>
  Object.fromEntries(Object.entries(snakeKeys(fields)).flatMap(([name, value]) => cellsOf(name, value)));

function nodesOf({ totalCount, nodes }) {
  expect(nodes).toHaveLength(totalCount);
  return nodes;
}

async function addInfluencers(proxi, tables, { scope, windowSeconds }) {
  const { influencers } = await proxi.ask(
    `query ($scope: Scope, $windowSeconds: Float) {
      influencers(first: 1000, scope: $scope, windowSeconds: $windowSeconds) { totalCount nodes {
        id rank ${COUNTS} directCount recordedCount medianDelaySeconds user { name firstActive lastActive }
        ${WORTH} cautions forecast { directCount ${RANGE} ${CREDIT} }
        chanceTest {
          habitFactor windowSeconds afterCount beforeCount expectedCount surplus pValue qValue verdict suggestedWindowSeconds
        }
    } } }`,
    { scope, windowSeconds },
  );
  for (const { id, user, chanceTest, ...figures } of nodesOf(influencers))
    tables.influencers.push(snakeCase({ influencer_id: id, ...user, ...figures, ...chanceTest }));
}

async function addTop(proxi, tables, id, { scope, k, l, algorithms, windowSeconds = null }) {
  const worth = WORTH.replace('credit', `credit(windowSeconds: ${windowSeconds})`);
  const tableBy = (algorithm) => `${algorithm}: explanations(algorithm: ${algorithm}, k: ${k}, l: ${l}) {
    coverage rows { features { id } ${PART} ${worth} newFollowupCount followers${ALL} { user { id } followupCount } } }
  }`;
  const { influencer } = await proxi.ask(
    `query ($id: ID!, $scope: Scope) { influencer(id: $id, scope: $scope) {
      ${algorithms.map(tableBy).join(' ')}
      breakdown${ALL} { feature { id } ${PART} ${worth} } }
      followups${ALL} { action { id } follower { id } time delaySeconds hops value weight(windowSeconds: ${windowSeconds}) ${RANGE} } }
    } }`,
    { id, scope },
  );
  for (const { feature, ...figures } of nodesOf(influencer.breakdown))
    tables.breakdowns.push(snakeCase({ influencer_id: id, feature_id: feature.id, ...figures }));
  for (const { action, follower, ...rest } of nodesOf(influencer.followups))
    tables.followups.push(
      snakeCase({ influencer_id: id, action_id: action.id, follower_id: follower.id, ...rest }),
    );
  for (const algorithm of algorithms) {
    const { coverage, rows } = influencer[algorithm];
    for (const [at, { features, followers, ...figures }] of rows.entries()) {
      const place = { influencer_id: id, algorithm, position: at + 1 };
      tables.explanations.push(snakeCase({ ...place, ...figures, coverage }));
      for (const feature of features) tables.explanation_features.push({ ...place, feature_id: feature.id });
      for (const { user, followupCount } of nodesOf(followers))
        tables.explanation_followers.push({ ...place, follower_id: user.id, followup_count: followupCount });
    }
  }
}

const sorted = (rows) => rows.map((row) => JSON.stringify(row, Object.keys(row).sort())).sort();

/** Compares each cell that the API has a field for. */
export async function expectApiNumbers(published, proxi, request = {}) {
  const full = { top: 1000, k: 6, l: 3, algorithms: ['BEST', 'DISTINCTIVE'], ...request };
  const { dataset, users, features } = await proxi.ask(
    `query ($scope: Scope, $windowSeconds: Float) {
    dataset {
      currency value ${CREDIT.replace('credit', 'credit(scope: $scope, windowSeconds: $windowSeconds)')}
      name version generated timeStepSeconds firstTime lastTime
      userCount actionCount followCount eventCount propagationCount followupCount influencerCount
    }
    users${ALL} { id name firstActive lastActive features { id } } }
    features${ALL} { id value attribute { id side } } }
  }`,
    { scope: full.scope, windowSeconds: full.windowSeconds },
  );
  const tables = {
    dataset: [snakeCase(dataset)],
    users: nodesOf(users).map(({ id, name, firstActive, lastActive }) =>
      snakeCase({ user_id: id, name, firstActive, lastActive }),
    ),
    user_features: users.nodes.flatMap((user) =>
      user.features.map(({ id }) => ({ user_id: user.id, feature_id: id })),
    ),
    features: nodesOf(features).map(({ id, value, attribute }) => ({
      feature_id: id,
      value,
      attribute: attribute.id,
      side: attribute.side,
    })),
    ...{ actions: [], action_features: [], influencers: [], breakdowns: [], followups: [] },
    ...{ explanations: [], explanation_features: [], explanation_followers: [] },
  };
  // The API has no list of actions, so each is looked up.
  expect(published.actions).toHaveLength(dataset.actionCount);
  for (const { action_id } of published.actions) {
    const { action } = await proxi.ask('query ($id: ID!) { action(id: $id) { name features { id } } }', {
      id: action_id,
    });
    tables.actions.push({ action_id, name: action.name });
    tables.action_features.push(...action.features.map(({ id }) => ({ action_id, feature_id: id })));
  }
  await addInfluencers(proxi, tables, full);
  for (const { influencer_id } of tables.influencers.slice(0, full.top))
    await addTop(proxi, tables, influencer_id, full);

  const explanations = new Map(published.explanations.map((row) => [row.explanation_id, row]));
  for (const [table, expected] of Object.entries(tables)) {
    const columns = Object.keys(expected[0] ?? {});
    const rows = published[table]
      .map((row) => ({ ...explanations.get(row.explanation_id), ...row }))
      .map((row) => Object.fromEntries(columns.map((column) => [column, row[column]])));
    expect({ [table]: sorted(rows) }).toEqual({ [table]: sorted(expected) });
  }
}
