import { isoDate, millisOf } from '../text/times';
import { atDepth } from './address';
import {
  type Algorithm,
  ALGORITHM_NAMES,
  DEFAULT_SEEDS,
  defaultTab,
  defaultTable,
  type Level,
  MOST_FEATURES,
  MOST_ROWS,
  MOST_SEEDS,
  type Opened,
  type Route,
  type TableSettings,
} from './route';

export class BadAddress extends Error {}

class Address extends URLSearchParams {
  text(name: string): string | undefined {
    return this.get(name) || undefined;
  }

  checked(name: string, isValid: (text: string) => boolean, expected: string): string | undefined {
    const text = this.text(name);
    if (text === undefined || isValid(text)) return text;
    throw new BadAddress(`In this address, “${name}” must be ${expected}, not “${text}”.`);
  }

  whole(name: string, least: number, most = 2 ** 31 - 1): number | undefined {
    const isValid = (text: string) => /^\d+$/.test(text) && +text >= least && +text <= most;
    const text = this.checked(name, isValid, `a whole number from ${least} to ${most}`);
    return text === undefined ? undefined : +text;
  }

  date(name: string): string | undefined {
    // Date.parse takes 30 February for a day in March.
    const isValid = (text: string) =>
      /^\d{4}-\d\d-\d\d/.test(text) &&
      !Number.isNaN(millisOf(text)) &&
      text.startsWith(isoDate(millisOf(text.slice(0, 10))));
    return this.checked(name, isValid, 'a date such as 2024-03-01');
  }

  oneOf<Choice extends string>(name: string, choices: Choice[]): Choice | undefined {
    const find = (text?: string) => choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
    return find(this.checked(name, (text) => find(text) !== undefined, `one of ${choices.join(', ')}`));
  }
}

function readTable(address: Address, depth: number): TableSettings {
  const usual = defaultTable(depth);
  const attributes = address.getAll(atDepth('attribute', depth));
  const algorithms = Object.keys(ALGORITHM_NAMES) as Algorithm[];
  return {
    k: address.whole(atDepth('k', depth), 1, MOST_ROWS) ?? usual.k,
    l: address.whole(atDepth('l', depth), 1, MOST_FEATURES) ?? usual.l,
    algorithm: address.oneOf(atDepth('algorithm', depth), algorithms) ?? usual.algorithm,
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

/** The reverse of `addressOf`. Names that it does not know, such as a mailer's tracking tags, are ignored. */
export function readAddress(queryString: string): Route {
  const address = new Address(queryString);
  const scope = {
    features: address.getAll('feature'),
    from: address.date('from'),
    until: address.date('until'),
    maxHops: address.whole('maxHops', 1),
    withinSeconds: address.whole('withinSeconds', 0),
  };
  if (address.oneOf('view', ['overview', 'campaign']) === 'campaign') {
    return {
      view: 'campaign',
      scope,
      count: address.whole('count', 1, MOST_SEEDS) ?? DEFAULT_SEEDS,
      keep: address.getAll('keep'),
      exclude: address.getAll('exclude'),
      swap: address.text('swap'),
      check: address.text('check'),
      split: address.date('split'),
      table: readTable(address, 0),
    };
  }
  const id = address.text('influencer');
  if (id === undefined) return { view: 'overview', scope, search: address.text('search') ?? '' };
  const levels = readLevels(address);
  const tab = address.oneOf('tab', ['explain', 'list']) ?? defaultTab(levels.length - 1);
  return { view: 'influencer', scope, id, levels, tab, opened: readOpened(address) };
}
