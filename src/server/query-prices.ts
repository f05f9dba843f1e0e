import type { GraphQLInterfaceType, GraphQLObjectType } from 'graphql';
import { fieldOf, MEASURE_NAMES, measureNamed, PRICE_OF_READING_SET } from '../analysis/measures';
import { TIMELINE_STEPS } from '../campaign/readout';

/** These arguments change a field's price, or the lengths of the lists inside it. */
export interface PricedArguments {
  first?: number;
  k?: number;
  l?: number;
  count?: number;
  ids?: string[] | null;
  attribute?: string | null;
  algorithm?: string;
  scope?: object | null;
  where?: { verdicts?: string[] | null; activeBefore?: number | null } | null;
  windowSeconds?: number | null;
  orderBy?: string;
}

// In the query cost limit, every field costs 1. A field that needs heavy work costs one of these prices on top.
const MINING = 250;
const EXACT_SEARCH = 2500;
export const NETWORK_PASS = 2500;
const READING_FILE = 100 * NETWORK_PASS;
export const TESTING_EVERYONE = 3 * NETWORK_PASS;

const free = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 0]));

/**
 * This gives each GraphQL field's extra cost, by type. A unit test fails if a field is missing, except for the
 * measures, whose definitions carry their prices.
 */
const PRICES: Record<string, Record<string, number> | undefined> = {
  Query: {
    ...free('dataset', 'influencer', 'influencers', 'user', 'users', 'action', 'features'),
    group: NETWORK_PASS,
    seeds: NETWORK_PASS,
    upstream: NETWORK_PASS,
    plan: NETWORK_PASS,
    checkList: 2 * NETWORK_PASS,
    readout: NETWORK_PASS,
    actions: NETWORK_PASS,
    readList: READING_FILE,
    __schema: 25_000,
  },
  Mutation: { addData: NETWORK_PASS, removeData: NETWORK_PASS },
  FollowupSet: {
    ...free('breakdown', 'having', 'followers', 'actions', 'followups'),
    timeline: PRICE_OF_READING_SET,
    chanceTest: MINING,
    explanations: MINING,
  },
  ExplanationTable: {
    ...free('algorithm', 'header', 'rows', 'coveredCount', 'coverage', 'tree', 'text'),
    networkCoverage: MINING,
    appliedTo: MINING,
    upperBound: EXACT_SEARCH,
    alternatives: NETWORK_PASS,
  },
  Alternative: { ...free('influencer', 'matchedCount', 'similarity'), table: MINING },
  Dataset: {
    ...free('name', 'store', 'generated', 'version', 'attributes', 'distribution', 'firstTime', 'lastTime'),
    ...free('userCount', 'actionCount', 'followCount', 'eventCount', 'propagationCount', 'followupCount'),
    ...free('influencerCount', 'windowSeconds', 'timeStepSeconds', 'suggestedWindowSeconds'),
    ...free('value', 'currency', 'busyUntil', 'recentSince'),
    credit: NETWORK_PASS,
  },
  Influencer: free('id', 'cacheKey', 'user', 'overlap'),
  Group: free('members'),
  Member: free('influencer', 'newFollowupCount', 'onlyFollowupCount'),
  Explanation: free('features', 'newFollowupCount'),
  ExplanationNode: free('feature', 'depth', 'rowSpan', 'row'),
  FeatureShare: free('feature'),
  Subset: free('features'),
  Follower: free('user', 'followupCount', 'followups'),
  FollowedAction: free('action', 'followupCount', 'followups'),
  Followup: free('action', 'follower', 'time', 'delaySeconds', 'hops', 'value', 'path', 'weight'),
  Forecast: free('directCount', 'credit', 'pastActionCount'),
  Plan: free('basis', 'cost', 'unspent', 'limitedBy', 'forecast', 'picks'),
  Pick: free('influencer', 'cost', 'adds', 'onlyAdds', 'overlap', 'highestFee'),
  ListCheck: free('listed', 'planned'),
  Credit: free('count', 'value'),
  Estimate: free('estimate', 'low', 'high'),
  Readout: {
    ...free('outcome', 'obstacle', 'start', 'end', 'windowSeconds', 'baseline', 'lateSeedIds'),
    ...free('followerCount', 'otherCount', 'comparedCount', 'recordedCount', 'expectedCount'),
    ...free('extraCount', 'extraValue', 'cost', 'returnOnCost'),
    timeline: 4 * TIMELINE_STEPS,
  },
  Baseline: free('followerShare', 'actionCount', 'featureIds', 'isSameAge', 'isNearInTime'),
  ReadoutPoint: free('time', 'followerCount', 'otherCount', 'expectedCount'),
  Step: free('user', 'time'),
  Period: free('start', 'followupCount'),
  Overlap: free('followupCount', 'followerCount'),
  User: { ...free('id', 'cacheKey', 'name', 'features', 'influence'), upstream: NETWORK_PASS },
  Action: { ...free('id', 'cacheKey', 'name', 'features'), upstream: NETWORK_PASS, performers: NETWORK_PASS },
  PeopleList: free('ids', 'costs', 'unknown', 'columns', 'warnings'),
  Upstream: { ...free('eventCount', 'value', 'influencers'), credit: MINING },
  UpstreamInfluencer: {
    ...free('influencer', 'followupCount', 'directCount', 'followerCount', 'actionCount', 'value', 'credit'),
    followups: PRICE_OF_READING_SET,
  },
  Feature: free('id', 'cacheKey', 'attribute', 'value'),
  Attribute: free('id', 'cacheKey', 'side', 'name', 'featureCount'),
  Distribution: free('slope', 'alpha', 'xMin', 'points'),
  DistributionPoint: free('followupCount', 'influencerCount'),
  ChangeResult: free('dataset', 'userErrors'),
  UserError: free('path', 'message'),
  Connection: free('nodes', 'edges', 'totalCount', 'pageInfo'),
  Edge: free('node', 'cursor'),
  PageInfo: free('hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'),
};

const MEASURE_OF_FIELD = new Map(MEASURE_NAMES.map((name) => [fieldOf(name), measureNamed(name)]));

/**
 * Returns a field's extra cost, as listed for its type, for one of the type's interfaces, or in the definition of a
 * measure. Returns undefined if the field is listed nowhere.
 */
export function listedPriceOf(
  type: GraphQLObjectType | GraphQLInterfaceType,
  field: string,
): number | undefined {
  const owners = [type, ...type.getInterfaces()].map(
    ({ name }) => /(Connection|Edge)$/.exec(name)?.[0] ?? name,
  );
  const listed = owners.map((owner) => PRICES[owner]?.[field]).find((price) => typeof price === 'number');
  return listed ?? MEASURE_OF_FIELD.get(field)?.price;
}

/** Returns what a field's arguments add to its price. */
export function priceOfArguments({ algorithm = '', where, orderBy = 'FOLLOWUPS' }: PricedArguments): number {
  if (['EXHAUSTIVE', 'BEST', 'DISTINCTIVE'].includes(algorithm)) return EXACT_SEARCH - MINING;
  return where || orderBy !== 'FOLLOWUPS' ? MINING : 0;
}

export const testsEveryone = (name: string, { where, orderBy }: PricedArguments): boolean =>
  Boolean(MEASURE_OF_FIELD.get(name)?.testsEveryone) ||
  ['weight', 'plan', 'checkList'].includes(name) ||
  ['SURPLUS', 'CREDIT', 'CREDITED_VALUE', 'FORECAST'].includes(orderBy ?? '') ||
  Boolean(where?.verdicts);
