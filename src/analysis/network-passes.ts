import type { PassResults } from '../store/disk/passes-file';
import { versionKey } from '../store/snapshot';
import type { RequestWork } from './work/request-work';

const MARK = 'network pass/';

/**
 * The cache's key for a pass. One over the whole network serves any question without a scope, whomever it is
 * about, so it is marked to be saved. Those in a scope would be too many to keep.
 */
export const passKey = (name: string, isOverWholeNetwork: boolean): string =>
  isOverWholeNetwork ? MARK + name : name;

/** The marked passes that the cache holds for this version. */
export function networkPassesIn({ shared, snapshot }: RequestWork): PassResults {
  const prefix = `${versionKey(snapshot)}/${MARK}`;
  return new Map([...shared.results.entries()].filter(([key]) => key.startsWith(prefix)));
}
