import type { Algorithm, MiningOptions } from '../explain/mine';
import type { Attribute } from '../features/dictionary';
import type { CountedRow } from './count-rows';
import type { FollowupSet } from './followup-set';

/** How a table is mined. */
export interface TableRecipe {
  options: Omit<MiningOptions, 'algorithm'> & { algorithm: Algorithm };
  attributes: Attribute[] | null;
}

/** `settings` are those of the recipe's options that the result depends on. */
const keyOf = (name: string, { attributes }: TableRecipe, settings: unknown[]) =>
  JSON.stringify([name, settings, attributes?.map(({ id }) => id).sort()]);

export function mineRows(set: FollowupSet, recipe: TableRecipe): Promise<CountedRow[]> {
  const { scheduler, snapshot } = set.view;
  const { index } = snapshot.dictionary;
  const { k, l, algorithm, seed } = recipe.options;
  const key = keyOf('rows', recipe, [k, l, algorithm, seed]);
  if (algorithm !== 'DISTINCTIVE') {
    const options = { ...recipe.options, algorithm };
    return set.remember(key, (selection) =>
      scheduler.inWorker('explainSelection', index, selection, set.openFeatures(recipe.attributes), options),
    );
  }
  return set.view.cache.remember(`${set.key}/${key}`, async () => {
    const [selection, network] = await Promise.all([set.selection(), set.networkCube()]);
    const allowed = set.openFeatures(recipe.attributes);
    return scheduler.inWorker('distinguishSelection', index, selection, allowed, network, { k, l });
  });
}

export function boundOf(set: FollowupSet, recipe: TableRecipe): Promise<{ upperBound: number }> {
  const { scheduler, snapshot } = set.view;
  // DISTINCTIVE's rows may be as short as one feature, and shorter rows cover more.
  const options = { ...recipe.options, l: recipe.options.algorithm === 'DISTINCTIVE' ? 1 : recipe.options.l };
  return set.remember(keyOf('bound', recipe, [options.k, options.l]), (selection) =>
    scheduler.inWorker(
      'boundSelection',
      snapshot.dictionary.index,
      selection,
      set.openFeatures(recipe.attributes),
      options,
    ),
  );
}
