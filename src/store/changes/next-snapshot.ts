import { eventCount } from '../../cascades/projection';
import type { AttributeSetting } from '../../model/attribute-setting';
import { sum } from '../../model/numbers';
import type { Side } from '../../model/tables';
import { attributeSettings, type DatasetContents, type Snapshot, snapshotOf } from '../snapshot';
import { runStoreTask } from '../work/tasks';
import type { AddedSettings } from './change';

// To decide whether a worker thread is needed to classify the attributes, each attribute value counts as this many
// events.
const EVENTS_PER_VALUE = 20;

export const settingsOfChange = (
  before: Snapshot,
  added: AddedSettings,
): Record<string, AttributeSetting> => ({
  ...added.attributes,
  ...attributeSettings(before.settings),
});

/** Returns the settings, other than the attributes, that the change gives a new value. */
export function alteredSettings(
  { settings }: Snapshot,
  added: AddedSettings,
): Omit<AddedSettings, 'attributes'> {
  const keys = ['windowSeconds', 'hasValues', 'currency', 'currencyMark'] as const;
  const altered = keys.filter((key) => added[key] !== undefined && added[key] !== settings[key]);
  return Object.fromEntries(altered.map((key) => [key, added[key]]));
}

/**
 * Returns the version after `before`. Attributes keep their stored kinds, and a new attribute gets its kind from its
 * first values.
 */
export async function nextSnapshot(
  before: Snapshot,
  contents: DatasetContents,
  added: AddedSettings,
): Promise<Snapshot> {
  const settings = settingsOfChange(before, added);
  const undecided = (side: Side) => ({
    keyCount: contents[side].ids.length,
    columns: new Map(
      [...contents[side].columns].filter(
        ([name, { entity }]) => entity.length > 0 && !(`${side}.${name}` in before.settings.attributes),
      ),
    ),
  });
  const tables = { user: undecided('user'), action: undecided('action') };
  const columns = [...tables.user.columns.values(), ...tables.action.columns.values()];
  const values = sum(columns.map(({ value }) => value.length));
  const size = values === 0 ? 0 : EVENTS_PER_VALUE * values + eventCount(contents.projection);
  const attributes = await runStoreTask('kindsOfColumns', [tables, settings, contents.projection], size);
  const head = {
    ...before,
    version: before.version + 1,
    settings: { ...before.settings, ...alteredSettings(before, added), attributes },
    followCount: contents.follows.followee.length,
  };
  return snapshotOf(head, contents, before);
}
