import { isoDate, millisOf } from '../text/times';
import { atDepth } from './address';
import { splitIds } from './id-list';
import {
  type Conditions,
  ORDER_NAMES,
  VERDICT_NAMES,
  ALGORITHM_NAMES,
  DEFAULT_SEEDS,
  defaultTab,
  defaultTable,
  type Level,
  MAX_BUDGET,
  MAX_FEATURES,
  MAX_ROWS,
  MAX_SEEDS,
  type Opened,
  type Route,
  type TableSettings,
} from './route';

export class BadAddress extends Error {}

const mustBe = (name: string, expected: string, text: string) =>
  new BadAddress(`In this address, “${name}” must be ${expected}, not “${text}”.`);

class Address extends URLSearchParams {
  text(name: string): string | undefined {
    return this.get(name) || undefined;
  }

  checked(name: string, isValid: (text: string) => boolean, expected: string): string | undefined {
    const text = this.text(name);
    if (text === undefined || isValid(text)) return text;
    throw mustBe(name, expected, text);
  }

  whole(name: string, min: number, max = 2 ** 31 - 1): number | undefined {
    const isValid = (text: string) => /^\d+$/.test(text) && +text >= min && +text <= max;
    const text = this.checked(name, isValid, `a whole number from ${min} to ${max}`);
    return text === undefined ? undefined : +text;
  }

  date(name: string): string | undefined {
    // Date.parse accepts 30 February as a day in March, so the parsed date is compared with the text.
    const isValid = (text: string) =>
      /^\d{4}-\d\d-\d\d/.test(text) &&
      !Number.isNaN(millisOf(text)) &&
      text.startsWith(isoDate(millisOf(text.slice(0, 10))));
    return this.checked(name, isValid, 'a date such as 2024-03-01');
  }

  oneOf<Choice extends string>(name: string, choices: Choice[], text = this.text(name)): Choice | undefined {
    const choice = choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
    if (text === undefined || choice) return choice;
    throw mustBe(name, `one of ${choices.join(', ')}`, text);
  }

  flag(name: string): true | undefined {
    return this.oneOf(name, ['true', 'false']) === 'true' || undefined;
  }

  idLists(name: string): string[][] {
    return this.getAll(name)
      .map(splitIds)
      .filter((ids) => ids.length > 0);
  }
}

const keysOf = <Key extends string>(names: Record<Key, string>) => Object.keys(names) as Key[];

function readConditions(address: Address): Conditions {
  const verdicts = address
    .idLists('verdict')
    .flat()
    .flatMap((text) => address.oneOf('verdict', keysOf(VERDICT_NAMES), text) ?? []);
  return {
    features: address.getAll('candidateFeature'),
    activeSince: address.date('activeSince'),
    minDirectCount: address.whole('minDirectCount', 0),
    verdicts: verdicts.length > 0 ? verdicts : undefined,
  };
}

function readTable(address: Address, depth: number): TableSettings {
  const defaults = defaultTable(depth);
  const attributes = address.getAll(atDepth('attribute', depth));
  return {
    k: address.whole(atDepth('k', depth), 1, MAX_ROWS) ?? defaults.k,
    l: address.whole(atDepth('l', depth), 1, MAX_FEATURES) ?? defaults.l,
    algorithm: address.oneOf(atDepth('algorithm', depth), keysOf(ALGORITHM_NAMES)) ?? defaults.algorithm,
    attributes: attributes.length > 0 ? attributes : undefined,
  };
}

function readLevels(address: Address): Level[] {
  const levels: Level[] = [{ features: [], table: readTable(address, 0) }];
  for (let depth = 1; address.has(atDepth('row', depth)); depth++) {
    levels.push({ features: address.getAll(atDepth('row', depth)), table: readTable(address, depth) });
  }
  return levels;
}

const readOpened = (address: Address): Opened[] =>
  [...new Set(address.keys())]
    .filter((name) => name === 'follower' || name === 'action')
    .map((kind) => ({ kind, id: address.get(kind) ?? '' }));

/**
 * Parses a query string that `addressOf` wrote. Unknown parameters, such as a
 * newsletter's tracking tags, are ignored.
 */
export function readAddress(queryString: string): Route {
  const address = new Address(queryString);
  const scope = {
    features: address.getAll('feature'),
    anyOf: address.idLists('anyOf'),
    noneOf: address.idLists('noneOf').flat(),
    from: address.date('from'),
    until: address.date('until'),
    maxHops: address.whole('maxHops', 1),
    withinSeconds: address.whole('withinSeconds', 0),
  };
  const filters = { scope, windowSeconds: address.whole('windowSeconds', 1) };
  const view = address.oneOf('view', ['overview', 'campaign', 'readout', 'data']);
  if (view === 'data') return { ...filters, view };
  if (view === 'readout') {
    const [seeds, like] = [address.getAll('seed'), address.getAll('like')];
    return { ...filters, view, launch: address.text('launch'), seeds, like };
  }
  if (view === 'campaign') {
    return {
      ...filters,
      view,
      where: readConditions(address),
      count: address.whole('count', 1, MAX_SEEDS) ?? DEFAULT_SEEDS,
      budget: address.whole('budget', 0, MAX_BUDGET),
      fees: address.flag('fees'),
      spendAll: address.flag('spendAll'),
      list: address.has('list') ? address.getAll('list') : undefined,
      keep: address.getAll('keep'),
      exclude: address.getAll('exclude'),
      swap: address.text('swap'),
      check: address.text('check'),
      split: address.date('split'),
      table: readTable(address, 0),
    };
  }
  const id = address.text('influencer');
  if (id === undefined) {
    return {
      ...filters,
      view: 'overview',
      search: address.text('search') ?? '',
      where: readConditions(address),
      orderBy: address.oneOf('orderBy', keysOf(ORDER_NAMES)),
    };
  }
  const levels = readLevels(address);
  const tab = address.oneOf('tab', ['explain', 'list', 'credit']) ?? defaultTab(levels.length - 1);
  const breakdown = address.oneOf('breakdown', ['FOLLOWUPS', 'DISTINCTIVE']) ?? 'FOLLOWUPS';
  return { ...filters, view: 'influencer', id, levels, tab, breakdown, opened: readOpened(address) };
}
