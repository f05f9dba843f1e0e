import { joinIds } from './id-list';
import {
  type Conditions,
  DEFAULT_SEEDS,
  defaultTab,
  defaultTable,
  type Route,
  type Scope,
  type TableSettings,
} from './route';

/**
 * A parameter with a list of values is repeated for each value, and a parameter whose value is undefined is left out.
 */
export type Parameters = [name: string, value: string | number | string[] | undefined][];

export function toQueryString(parameters: Parameters): string {
  const pairs = parameters.flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, String(one)]));
  // A URL may hold "=" inside a value, and feature ids are easier to read when it is not escaped.
  return pairs.length > 0 ? `?${new URLSearchParams(pairs).toString().replaceAll('%3D', '=')}` : '';
}

/** The page names these parameters as the CSV feeds do, so one function serves both. */
export const scopeParameters = (scope: Scope): Parameters => [
  ['feature', scope.features],
  ['anyOf', scope.anyOf.map(joinIds)],
  ['noneOf', scope.noneOf.map((id) => joinIds([id]))],
  ['from', scope.from],
  ['until', scope.until],
  ['maxHops', scope.maxHops],
  ['withinSeconds', scope.withinSeconds],
];

export const conditionParameters = (where: Conditions): Parameters => [
  ['candidateFeature', where.features],
  ['activeSince', where.activeSince],
  ['minDirectCount', where.minDirectCount],
  ['verdict', where.verdicts?.map((verdict) => verdict.toLowerCase())],
];

export const atDepth = (name: string, depth: number): string => (depth === 0 ? name : `${name}${depth}`);

const unless = <Value>(defaults: Value, value: Value) => (value === defaults ? undefined : value);

function tableParameters(table: TableSettings, depth: number): Parameters {
  const defaults = defaultTable(depth);
  return [
    [atDepth('k', depth), unless(defaults.k, table.k)],
    [atDepth('l', depth), unless(defaults.l, table.l)],
    [atDepth('algorithm', depth), unless(defaults.algorithm, table.algorithm)],
    [atDepth('attribute', depth), table.attributes],
  ];
}

function viewParameters(route: Route): Parameters {
  switch (route.view) {
    case 'overview':
      return [
        ['search', unless('', route.search)],
        ['orderBy', route.orderBy?.toLowerCase()],
        ...conditionParameters(route.where),
      ];
    case 'data':
      return [['view', 'data']];
    case 'readout':
      return [
        ['view', 'readout'],
        ['launch', route.launch],
        ['seed', route.seeds],
        ['like', route.like],
      ];
    case 'influencer':
      return [
        ['influencer', route.id],
        ...route.levels.flatMap(({ features, table }, depth): Parameters => [
          [atDepth('row', depth), features],
          ...tableParameters(table, depth),
        ]),
        ['tab', unless(defaultTab(route.levels.length - 1), route.tab)],
        ['breakdown', unless('followups', route.breakdown.toLowerCase())],
        ...route.opened.map(({ kind, id }): Parameters[number] => [kind, id]),
      ];
    case 'campaign':
      return [
        ['view', 'campaign'],
        ['count', unless(DEFAULT_SEEDS, route.count)],
        ['budget', route.budget],
        ['fees', route.fees?.toString()],
        ['spendAll', route.spendAll?.toString()],
        ['list', route.list],
        ['keep', route.keep],
        ['exclude', route.exclude],
        ...conditionParameters(route.where),
        ['swap', route.swap],
        ['check', route.check],
        ['split', route.split],
        ...tableParameters(route.table, 0),
      ];
  }
}

/** Returns a relative URL, so that the page also works under a proxy's path prefix. */
export const addressOf = (route: Route): string =>
  `./${toQueryString([...viewParameters(route), ...scopeParameters(route.scope), ['windowSeconds', route.windowSeconds]])}`;
