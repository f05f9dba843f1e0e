import { referenceFor } from './answers';
import { questionFor } from './networks';

const CATALOG = `{
  dataset { userCount actionCount followCount eventCount propagationCount followupCount influencerCount windowSeconds }
  users(first: 50) { nodes { id name features { id } firstActive lastActive } }
  features(first: 50) { nodes { id } }
}`;

const COUNTING = `
  query ($scope: Scope, $otherScope: Scope, $ids: [ID!], $other: ID!, $keep: [ID!], $exclude: [ID!], $features: [ID!], $byFeatures: Boolean!, $k: Int!, $l: Int!) {
    influencers(scope: $scope, first: 8) { totalCount nodes { id rank ...set overlap(with: $other) { followupCount followerCount } } }
    influencer(id: $other, scope: $otherScope) { rank user { name } ...counts }
    group(ids: $ids, scope: $scope) { ...group }
    audience: group(features: $features, scope: $scope) @include(if: $byFeatures) { ...group }
    seeds(count: 3, scope: $scope, keep: $keep, exclude: $exclude) { ...group }
    free: seeds(count: 8, scope: $otherScope) { members { nodes { influencer { id } newFollowupCount } } }
  }
  fragment counts on FollowupSet { actionCount followerCount followupCount followupsPerAction lift }
  fragment listed on FollowupConnection { totalCount nodes { action { id } follower { id } time delaySeconds hops path { user { id } time } } }
  fragment table on ExplanationTable { header { ...counts } coveredCount coverage rows { features { id } ...counts share networkShare newFollowupCount } }
  fragment group on Group { ...set members(first: 8) { totalCount nodes { influencer { id followupCount } newFollowupCount onlyFollowupCount } } }
  fragment set on FollowupSet {
    ...counts
    followups(first: 30) { ...listed }
    followers(first: 8) { totalCount nodes { user { id } followupCount followups(first: 2) { ...listed } } }
    actions(first: 4) { totalCount nodes { action { id name features { id } } followupCount followups(first: 2) { totalCount } } }
    breakdown { totalCount nodes { feature { id } ...counts share networkShare breakdown(first: 2) { nodes { feature { id } ...counts share } } } }
    exact: explanations(k: $k, l: $l, algorithm: EXHAUSTIVE) { ...table }
    explanations(k: $k, l: $l) {
      ...table
      onOther: appliedTo(influencer: $other) { ...table }
      elsewhere: appliedTo(scope: $otherScope) { ...table }
      alternatives(first: 3) { totalCount nodes { influencer { id } matchedCount similarity table { coveredCount } } }
      rows {
        followers(first: 2) { totalCount }
        explanations(k: 1, l: 1) {
          ...table
          appliedTo(influencer: $other, scope: $otherScope) { ...table }
          alternatives(first: 2) { nodes { influencer { id } matchedCount } }
        }
      }
    }
  }`;

const VALIDATING = `
  query ($scope: Scope, $otherScope: Scope, $ids: [ID!], $other: ID!, $keep: [ID!], $where: Candidates, $window: Float, $otherWindow: Float, $interval: Interval!, $k: Int!, $l: Int!) {
    influencers(scope: $scope, windowSeconds: $window, first: 5) { nodes { id followupCount ...set } }
    everyone: influencers(scope: $otherScope, orderBy: SURPLUS, windowSeconds: $otherWindow, first: 50) { ...ranked }
    direct: influencers(scope: $scope, orderBy: DIRECT_FOLLOWUPS, where: $where, first: 50) { ...ranked }
    recent: influencers(scope: $otherScope, orderBy: LAST_ACTIVE, where: $where, windowSeconds: $window, first: 50) { ...ranked }
    chosen: influencers(scope: $scope, where: $where, windowSeconds: $window) { ...ranked }
    influencer(id: $other, scope: $otherScope) { ...signals }
    group(ids: $ids, scope: $scope) { ...set }
    seeds(count: 3, scope: $scope, keep: $keep, where: $where, windowSeconds: $window) {
      ...set
      members { nodes { influencer { id ...signals } newFollowupCount } }
    }
  }
  fragment test on ChanceTest { windowSeconds afterCount beforeCount expectedCount surplus habitFactor pValue qValue verdict }
  fragment signals on FollowupSet { actionCount followerCount followupCount directCount recordedCount medianDelaySeconds chanceTest { ...test } }
  fragment ranked on InfluencerConnection { totalCount nodes { id rank ...signals } }
  fragment table on ExplanationTable {
    coveredCount coverage networkCoverage
    rows { features { id } ...signals newFollowupCount share networkShare lift relativeLift }
  }
  fragment set on FollowupSet {
    ...signals
    timeline(interval: $interval) { start followupCount }
    otherTest: chanceTest(windowSeconds: $otherWindow) { ...test }
    breakdown(orderBy: DISTINCTIVE) { totalCount nodes { feature { id } ...signals relativeLift } }
    distinctive: explanations(k: 4, l: 3, algorithm: DISTINCTIVE) {
      ...table
      rows {
        timeline(interval: WEEK) { start followupCount }
        distinctive: explanations(k: $k, l: $l, algorithm: DISTINCTIVE) { ...table }
      }
      appliedTo(influencer: $other, scope: $otherScope) { ...table header { ...signals } }
      alternatives(first: 2) { totalCount nodes { influencer { id } matchedCount } }
    }
    short: explanations(k: $k, l: $l, algorithm: DISTINCTIVE) { rows { features { id } } }
    explanations(k: $k, l: 1) {
      ...table
      rows {
        distinctive: explanations(k: 2, l: 2, algorithm: DISTINCTIVE) { ...table }
        breakdown(orderBy: DISTINCTIVE, first: 2) { totalCount nodes { feature { id } ...signals relativeLift } }
      }
      alternatives(first: 2, where: $where, windowSeconds: $otherWindow) {
        totalCount
        nodes { influencer { id chanceTest { ...test } } matchedCount table { networkCoverage rows { relativeLift chanceTest { ...test } } } }
      }
    }
  }`;

const CREDITING = `
  query ($scope: Scope, $otherScope: Scope, $ids: [ID!], $features: [ID!], $byFeatures: Boolean!, $window: Float, $otherWindow: Float, $other: ID!, $actions: [ID!]) {
    dataset { all: credit { ...credit } credit(scope: $scope, windowSeconds: $window) { ...credit } }
    byCredit: influencers(scope: $scope, orderBy: CREDIT, windowSeconds: $window, first: 4) { nodes { id ...set } }
    byValue: influencers(scope: $otherScope, orderBy: CREDITED_VALUE, first: 50) { nodes { id cautions ...worth } }
    group(ids: $ids, scope: $scope) { ...set }
    audience: group(features: $features, scope: $otherScope) @include(if: $byFeatures) { ...set }
    seeds(count: 3) { ...set }
    upstream(users: $ids, scope: $scope, windowSeconds: $window) { ...upstream }
    moved: upstream(actions: $actions, scope: $otherScope) { ...upstream }
    user(id: $other) { upstream { ...upstream } }
    both: upstream(users: $ids, actions: $actions) { eventCount credit { ...credit } }
  }
  fragment upstream on Upstream {
    eventCount value credit { ...credit }
    most: influencers(first: 50) { totalCount nodes { influencer { id } followupCount directCount followerCount actionCount value } }
    byCredit: influencers(orderBy: CREDIT, first: 50) { nodes { influencer { id } credit { ...credit } } }
    byValue: influencers(orderBy: CREDITED_VALUE, first: 2) {
      nodes { followups(first: 8) { totalCount nodes { action { id } follower { id } hops value weight { estimate low high } path { user { id } } } } }
    }
  }
  fragment credit on Credit { count { estimate low high } value { estimate low high } }
  fragment worth on FollowupSet { value credit { ...credit } }
  fragment weighed on FollowupSet { followups(first: 25) { nodes { follower { id } value weight { estimate low high } } } }
  fragment set on FollowupSet {
    ...worth
    ...weighed
    otherCredit: credit(windowSeconds: $otherWindow) { ...credit }
    breakdown(first: 3) { nodes { feature { id } ...worth } }
    explanations(k: 1, l: 2) { rows { features { id } ...worth ...weighed } }
  }`;

const plain = (value) => JSON.parse(JSON.stringify(value));

const nineDigits = (value) => 1e-9 * Math.max(100, Math.abs(value));

/** Sums of fractions depend on their order in the last digits, and the reference integrates for its p-values. */
const TOLERANCES = {
  expectedCount: () => 1e-9,
  surplus: () => 1e-9,
  habitFactor: () => 1e-9,
  estimate: nineDigits,
  low: nineDigits,
  high: nineDigits,
  relativeLift: () => 1e-9,
  pValue: (value) => 1e-7 * value,
  qValue: (value) => 1e-7 * value,
};

/** The expected answer, with the actual one's digits wherever they are within their tolerance. */
function withDigitsOf(actual, expected, field = '') {
  if (Array.isArray(expected)) return expected.map((item, at) => withDigitsOf(actual?.[at], item));
  if (expected && typeof expected === 'object')
    return Object.fromEntries(
      Object.entries(expected).map(([key, value]) => [key, withDigitsOf(actual?.[key], value, key)]),
    );
  const bothNumbers = typeof actual === 'number' && typeof expected === 'number';
  return bothNumbers && Math.abs(actual - expected) <= TOLERANCES[field]?.(expected) ? actual : expected;
}

/** Adds to `met` what an answer held, so that a test can tell that its networks were not too dull. */
function note(met, value, field = '') {
  const add = (what, count = 1) => (met[what] = (met[what] ?? 0) + count);
  if (value === null) return;
  if (field === 'pValue' || field === 'qValue') add(field);
  if (field === 'verdict') add(value);
  if (field === 'cautions') for (const caution of value) add(caution);
  if (field === 'weight' && value.estimate > 0) add(value.estimate === 1 ? 'wholeWeight' : 'partWeight');
  if (field === 'influencers') for (const { followupCount } of value.nodes) add('followups', followupCount);
  if (field === 'upstream' && value.credit.count.estimate % 1 > 0) add('upstreamCredit');
  if (field === 'distinctive')
    for (const [at, { features }] of value.rows.entries()) {
      add(`rowsOf${features.length}`);
      if (at > 0) add('laterRows');
    }
  if (typeof value === 'object') for (const [key, inner] of Object.entries(value)) note(met, inner, key);
}

async function expectAnswers(queries, proxi, tables, question, met) {
  const reference = referenceFor(tables);
  const catalog = await proxi.ask(CATALOG);
  expect(catalog).toEqual(plain(reference(CATALOG)));
  if (catalog.users.nodes.length === 0) return;
  const variables = plain(
    questionFor(question, ...[catalog.users, catalog.features].map(({ nodes }) => nodes.map(({ id }) => id))),
  );
  // A third of the actions are left out, and a network with none is asked about all of its events.
  const actions = [...tables.actions.keys()].filter((_, at) => at % 3 !== 1);
  if (actions.length > 0) variables.actions = actions;
  for (const query of queries) {
    const answer = await proxi.ask(query, variables);
    expect(answer).toEqual(withDigitsOf(answer, plain(reference(query, variables))));
    note(met, answer);
  }
}

/** Asks a server nearly everything, and expects the brute-force answers. */
export const expectReferenceAnswers = (proxi, tables, question, met = {}) =>
  expectAnswers([COUNTING, VALIDATING, CREDITING], proxi, tables, question, met);

/** The same for counts, lists and covering tables alone. */
export const expectReferenceCounts = (proxi, tables, question) =>
  expectAnswers([COUNTING], proxi, tables, question, {});

/** The same for chance tests, DISTINCTIVE, candidates and credit alone, which is quick enough on a busy network. */
export const expectReferenceValidation = (proxi, tables, question, met = {}) =>
  expectAnswers([VALIDATING, CREDITING], proxi, tables, question, met);
