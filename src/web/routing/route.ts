import type { graphql } from '../client/graphql';

export type Algorithm = ReturnType<typeof graphql.scalar<'Algorithm'>>;

export const ALGORITHM_NAMES: Record<Algorithm, string> = {
  BEST: 'Best',
  GREEDY: 'Greedy (the paper’s)',
  EXHAUSTIVE: 'Exhaustive',
  MOST_POPULAR: 'Most popular (baseline)',
  RANDOM: 'Random (baseline)',
};

export interface Scope {
  features: string[];
  from?: string;
  until?: string;
  maxHops?: number;
  withinSeconds?: number;
}

export interface TableSettings {
  k: number;
  l: number;
  algorithm: Algorithm;
  /** Undefined means all. */
  attributes?: string[];
}

/** One step of a drill-down. The first is the influencer, and has no features. */
export interface Level {
  features: string[];
  table: TableSettings;
}

export interface Opened {
  kind: 'follower' | 'action';
  id: string;
}

export interface OverviewRoute {
  view: 'overview';
  scope: Scope;
  search: string;
}

export interface InfluencerRoute {
  view: 'influencer';
  scope: Scope;
  id: string;
  levels: Level[];
  tab: 'explain' | 'list';
  /** A follower or an action, in the order opened. Both together are one followup. */
  opened: Opened[];
}

export interface CampaignRoute {
  view: 'campaign';
  scope: Scope;
  count: number;
  keep: string[];
  exclude: string[];
  /** The seed whose alternatives are open. */
  swap?: string;
  /** The seed whose table is checked; all of them if undefined. */
  check?: string;
  /** Where the later period starts. */
  split?: string;
  table: TableSettings;
}

export type Route = OverviewRoute | InfluencerRoute | CampaignRoute;

export const EVERYTHING: Scope = { features: [] };
export const DEFAULT_SEEDS = 5;
export const MOST_SEEDS = 50;
export const MOST_ROWS = 50;
export const MOST_FEATURES = 10;

export const isNarrowed = ({ features, ...limits }: Scope): boolean =>
  features.length > 0 || Object.values(limits).some((limit) => limit !== undefined);

// Inside a row, fewer features are left to combine.
export const defaultTable = (depth: number): TableSettings => ({
  k: 6,
  l: Math.max(1, 3 - depth),
  algorithm: 'BEST',
});

export const defaultTab = (depth: number): InfluencerRoute['tab'] => (depth === 0 ? 'explain' : 'list');

export const toOverview = (scope: Scope): OverviewRoute => ({ view: 'overview', scope, search: '' });

export const toCampaign = (scope: Scope): CampaignRoute => ({
  view: 'campaign',
  scope,
  count: DEFAULT_SEEDS,
  keep: [],
  exclude: [],
  table: defaultTable(0),
});

export const toInfluencer = (scope: Scope, id: string): InfluencerRoute => ({
  view: 'influencer',
  scope,
  id,
  levels: [{ features: [], table: defaultTable(0) }],
  tab: defaultTab(0),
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

/** The variables that name the set of followups which a route has drilled down to. */
export const setOf = ({ id, scope, levels }: InfluencerRoute) => ({
  id,
  scope,
  features: levels.flatMap((level) => level.features),
});

export const openedId = (route: InfluencerRoute, kind: Opened['kind']): string | undefined =>
  route.opened.find((opened) => opened.kind === kind)?.id;

/** The same for routes that differ only in their settings. */
export const placeOf = (route: Route): string =>
  route.view === 'influencer' ? JSON.stringify([route.id, setOf(route).features, route.opened]) : route.view;
