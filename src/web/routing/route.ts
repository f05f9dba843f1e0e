import type { graphql } from '../client/graphql';

export type Algorithm = ReturnType<typeof graphql.scalar<'Algorithm'>>;

export type Verdict = ReturnType<typeof graphql.scalar<'Verdict'>>;
export type InfluencerOrder = ReturnType<typeof graphql.scalar<'InfluencerOrder'>>;
export type FeatureOrder = ReturnType<typeof graphql.scalar<'FeatureOrder'>>;

export const ALGORITHM_NAMES: Record<Algorithm, string> = {
  BEST: 'Best',
  GREEDY: 'Greedy (the paper’s)',
  EXHAUSTIVE: 'Exhaustive',
  DISTINCTIVE: 'Distinctive',
  MOST_POPULAR: 'Most popular (baseline)',
  RANDOM: 'Random (baseline)',
};

export const VERDICT_NAMES: Record<Verdict, string> = {
  RECORDED: 'Recorded',
  BEYOND_CHANCE: 'Beyond chance',
  WITHIN_CHANCE: 'Within chance',
  TOO_LITTLE_DATA: 'Too little data',
};

export const ORDER_NAMES: Record<InfluencerOrder, string> = {
  CREDITED_VALUE: 'Value brought',
  CREDIT: 'Followups brought',
  FORECAST: 'One more post',
  FOLLOWUPS: 'Followups',
  DIRECT_FOLLOWUPS: 'Direct followups',
  SURPLUS: 'Surplus over chance',
  LAST_ACTIVE: 'Last active',
};

export interface Scope {
  features: string[];
  anyOf: string[][];
  noneOf: string[];
  from?: string;
  until?: string;
  maxHops?: number;
  withinSeconds?: number;
}

/** Global filters carry over from one view to the next. */
export interface GlobalFilters {
  scope: Scope;
  /** The chance test uses this window, or the dataset's default window if this is undefined. */
  windowSeconds?: number;
}

/** Conditions limit the users whom a ranking or a campaign may list. The API calls this type `Candidates`. */
export interface Conditions {
  features: string[];
  activeSince?: string;
  minDirectCount?: number;
  verdicts?: Verdict[];
}

export interface TableSettings {
  k: number;
  l: number;
  algorithm: Algorithm;
  /** The table uses all attributes if this list is undefined. */
  attributes?: string[];
}

/** A level is one step of a drill-down. The first level stands for the influencer, and has no features. */
export interface Level {
  features: string[];
  table: TableSettings;
}

export interface Opened {
  kind: 'follower' | 'action';
  id: string;
}

export interface OverviewRoute extends GlobalFilters {
  view: 'overview';
  search: string;
  where: Conditions;
  /** Without an order, the ranking goes by credit if anyone has some, and else by followups. */
  orderBy?: InfluencerOrder;
}

export interface InfluencerRoute extends GlobalFilters {
  view: 'influencer';
  id: string;
  levels: Level[];
  tab: 'explain' | 'list' | 'credit';
  breakdown: FeatureOrder;
  /**
   * The list holds the follower and the action that the user opened, in the order of
   * opening. Both together identify one followup.
   */
  opened: Opened[];
}

export interface CampaignRoute extends GlobalFilters {
  view: 'campaign';
  where: Conditions;
  count: number;
  keep: string[];
  exclude: string[];
  budget?: number;
  /** The campaign goes by the fees that are saved in the tab. The fees themselves are never in an address. */
  fees?: true;
  /** The plan may hire people whose fee is more than they bring. */
  spendAll?: true;
  /** The page checks the people with these ids as they are, and picks nobody. */
  list?: string[];
  /** The page lists replacements for the seed with this id. */
  swap?: string;
  /** The comparison of periods uses the rows of the seed with this id, or of all seeds if this is undefined. */
  check?: string;
  /** The backtest's later period starts on this date. */
  split?: string;
  table: TableSettings;
}

export interface ReadoutRoute extends GlobalFilters {
  view: 'readout';
  /** The launch is the id of the action that was promoted. */
  launch?: string;
  /** The seeds are the ids of the users who were paid. */
  seeds: string[];
  /** The launch is compared with other actions that have all of these features. */
  like: string[];
}

export interface DataRoute extends GlobalFilters {
  view: 'data';
}

export type Route = OverviewRoute | InfluencerRoute | CampaignRoute | ReadoutRoute | DataRoute;

export const EVERYTHING: Scope = { features: [], anyOf: [], noneOf: [] };
export const ANYONE: Conditions = { features: [] };
export const DEFAULT_SEEDS = 5;
export const MAX_SEEDS = 50;
export const MAX_BUDGET = 1e12;
export const MAX_ROWS = 50;
export const MAX_FEATURES = 10;

export const conditionCount = (conditions: Scope | Conditions): number =>
  Object.values(conditions)
    .flat()
    .filter((condition) => condition !== undefined).length;

export const isNarrowed = (scope: Scope): boolean => conditionCount(scope) > 0;

export const globalFiltersOf = ({ scope, windowSeconds }: GlobalFilters): GlobalFilters => ({
  scope,
  windowSeconds,
});

// Each level of a drill-down leaves fewer features to combine, so deeper tables default to shorter rows.
export const defaultTable = (depth: number): TableSettings => ({
  k: 6,
  l: Math.max(1, 3 - depth),
  algorithm: 'BEST',
});

export const defaultTab = (depth: number): InfluencerRoute['tab'] => (depth === 0 ? 'explain' : 'list');

export const toOverview = (filters: GlobalFilters): OverviewRoute => ({
  ...globalFiltersOf(filters),
  view: 'overview',
  search: '',
  where: ANYONE,
});

export const toCampaign = (filters: GlobalFilters, where: Conditions): CampaignRoute => ({
  ...globalFiltersOf(filters),
  view: 'campaign',
  where,
  count: DEFAULT_SEEDS,
  keep: [],
  exclude: [],
  table: defaultTable(0),
});

export const toReadout = (filters: GlobalFilters): ReadoutRoute => ({
  ...globalFiltersOf(filters),
  view: 'readout',
  seeds: [],
  like: [],
});

export const toYourData = (filters: GlobalFilters): DataRoute => ({
  ...globalFiltersOf(filters),
  view: 'data',
});

export const toInfluencer = (filters: GlobalFilters, id: string): InfluencerRoute => ({
  ...globalFiltersOf(filters),
  view: 'influencer',
  id,
  levels: [{ features: [], table: defaultTable(0) }],
  tab: defaultTab(0),
  breakdown: 'FOLLOWUPS',
  opened: [],
});

export const toRow = (route: InfluencerRoute, features: string[]): InfluencerRoute => ({
  ...route,
  levels: [...route.levels, { features, table: defaultTable(route.levels.length) }],
  tab: defaultTab(route.levels.length),
});

export const toOpened = (route: InfluencerRoute, kind: Opened['kind'], id: string): InfluencerRoute => ({
  ...route,
  opened: [...route.opened, { kind, id }],
});

/** Returns the query variables that select the set of followups to which a route has drilled down. */
export const followupSetOf = ({ id, scope, levels }: InfluencerRoute) => ({
  id,
  scope,
  features: levels.flatMap((level) => level.features),
});

export const openedId = (route: InfluencerRoute, kind: Opened['kind']): string | undefined =>
  route.opened.find((opened) => opened.kind === kind)?.id;

/** Returns a key that changes when the user moves to another view, but not when only the view's settings change. */
export const viewKeyOf = (route: Route): string =>
  route.view === 'influencer'
    ? JSON.stringify([route.id, followupSetOf(route).features, route.opened])
    : route.view;
