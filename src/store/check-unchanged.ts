import { ProxiError } from '../model/errors';
import { versionKey, type VersionName } from './snapshot';
import type { ReplaceOptions } from './store';

/** Throws BUSY if the caller expects a certain version, or an empty store, and the store holds something else. */
export function checkUnchanged(
  stored: VersionName | { stamp?: undefined } | null,
  expected: ReplaceOptions['onlyOver'],
): void {
  const keyOf = (name: typeof stored) => (name?.stamp === undefined ? null : versionKey(name));
  if (expected === undefined || keyOf(stored) === keyOf(expected)) return;
  throw changedMeanwhile();
}

export const changedMeanwhile = (): ProxiError =>
  new ProxiError('BUSY', 'Someone else changed the dataset meanwhile, so nothing was stored. Try again.');
