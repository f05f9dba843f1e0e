import type { AttributeSetting } from '../model/attribute-setting';
import type { AttributeColumn, Entities, Side } from '../model/tables';
import { MOST_UNCUT_VALUES } from '../model/values';
import { balancedCuts } from './balanced-cuts';
import { type AttributeKind, type AttributeKinds, NOT_AVAILABLE, parserOf } from './kinds';

const DEFAULT_RANGES = 3;

/**
 * Decides how each attribute's values become features: as categories, or as ranges of numbers or dates. A setting that
 * already gives the kind and its cut points is used unchanged, so ranges stay the same as data is added. `followups`
 * counts each user's or action's followups, so that new ranges can hold about equally many.
 */
export function decideKinds(
  tables: Record<Side, Pick<Entities, 'columns'>>,
  settings: Record<string, AttributeSetting>,
  followups: (side: Side) => ArrayLike<number>,
): AttributeKinds {
  const kinds: AttributeKinds = {};
  for (const [id, setting] of Object.entries(settings)) {
    const kind = asKind(setting);
    if (kind) kinds[id] = kind;
  }
  for (const side of ['action', 'user'] as const) {
    for (const [name, column] of tables[side].columns) {
      const id = `${side}.${name}`;
      if (id in kinds || column.entity.length === 0) continue;
      kinds[id] = infer(id, column, settings[id] ?? {}, () => followups(side));
    }
  }
  return kinds;
}

function asKind({ kind, cuts }: AttributeSetting): AttributeKind | null {
  if (kind === 'category' || kind === 'ignore' || kind === 'age') return { kind };
  return kind && cuts ? { kind, cuts } : null;
}

function infer(
  id: string,
  column: AttributeColumn,
  setting: AttributeSetting,
  followups: () => ArrayLike<number>,
): AttributeKind {
  const texts = column.values.filter((text) => text !== NOT_AVAILABLE);
  const allAre = (kind: 'decimal' | 'date') => texts.every((text) => parserOf(kind)(text) !== null);
  let kind = setting.kind;
  if (!kind && texts.length > 0) kind = (['decimal', 'date'] as const).find(allAre);
  if (kind !== 'integer' && kind !== 'decimal' && kind !== 'date') return { kind: 'category' };
  if (id === 'user.age' && kind === 'decimal' && !setting.kind && !setting.ranges && !setting.cuts) {
    return { kind: 'age' };
  }

  const numbers = column.values.map(parserOf(kind));
  const distinct = Float64Array.from(new Set(numbers.filter((value) => value !== null))).sort();
  const whole = distinct.every(Number.isInteger) && (setting.cuts ?? []).every(Number.isInteger);
  if (!setting.kind && kind === 'decimal' && whole) kind = 'integer';
  if (setting.cuts) return { kind, cuts: setting.cuts };
  if (!setting.ranges && distinct.length <= MOST_UNCUT_VALUES) return { kind, cuts: [] };

  const weights = new Map<number | null, number>();
  const ofEntity = followups();
  column.entity.forEach((entity, entry) => {
    const value = numbers[column.value[entry]];
    weights.set(value, (weights.get(value) ?? 0) + ofEntity[entity]);
  });
  const inOrder = distinct.map((value) => weights.get(value) ?? 0);
  return { kind, cuts: balancedCuts(inOrder, setting.ranges ?? DEFAULT_RANGES).map((at) => distinct[at]) };
}
