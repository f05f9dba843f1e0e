import type { Algorithm, MiningOptions } from '../explain/mine';
import type { Attribute } from '../features/dictionary';
import type { CountedRow } from './count-rows';
import type { FollowupSet } from './followup-set';

/** These are the options with which a table is mined, and the attributes that it may use. */
export interface TableMining {
  options: Omit<MiningOptions, 'algorithm'> & { algorithm: Algorithm };
  attributes: Attribute[] | null;
}

/** Makes a cache key. `settings` lists the options on which the cached result depends. */
const keyOf = (name: string, { attributes }: TableMining, settings: unknown[]) =>
  JSON.stringify([name, settings, attributes?.map(({ id }) => id).sort()]);

export function mineRows(set: FollowupSet, mining: TableMining): Promise<CountedRow[]> {
  const { scheduler, snapshot } = set.view;
  const { index } = snapshot.dictionary;
  const { k, l, algorithm, seed } = mining.options;
  const key = keyOf('rows', mining, [k, l, algorithm, seed]);
  if (algorithm !== 'DISTINCTIVE') {
    const options = { ...mining.options, algorithm };
    return set.perVersion(key, (selection) =>
      scheduler.inWorker('explainSelection', index, selection, set.openFeatures(mining.attributes), options),
    );
  }
  return set.view.cache.perVersion(`${set.key}/${key}`, async () => {
    const [selection, network] = await Promise.all([set.selection(), set.networkCube()]);
    const allowed = set.openFeatures(mining.attributes);
    return scheduler.inWorker('distinguishSelection', index, selection, allowed, network, { k, l });
  });
}

export function boundOf(set: FollowupSet, mining: TableMining): Promise<{ upperBound: number }> {
  const { scheduler, snapshot } = set.view;
  // DISTINCTIVE may return rows of a single feature, which cover the most, so its upper bound must assume `l` = 1.
  const options = { ...mining.options, l: mining.options.algorithm === 'DISTINCTIVE' ? 1 : mining.options.l };
  return set.perVersion(keyOf('bound', mining, [options.k, options.l]), (selection) =>
    scheduler.inWorker(
      'boundSelection',
      snapshot.dictionary.index,
      selection,
      set.openFeatures(mining.attributes),
      options,
    ),
  );
}
