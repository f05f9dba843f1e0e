import { byText, firstPlace, groupRows } from '../model/ordering';
import type { Entities } from '../model/tables';
import { sharedIntegers } from '../runtime/shared-memory';
import { eachInTurns, inSpans } from '../runtime/turns';

/**
 * A catalog holds the stored users or the stored actions. Keys are never reused, so a removed entry leaves a gap in
 * `ids`. `names` may have extra nulls after the last key.
 */
export interface Catalog extends Entities {
  /** This lists the keys that are in use, in order of id. */
  order: Uint32Array;
  /** This gives each key's index in `order`. */
  place: Uint32Array;
}

/** A record describes one user or action, with its attribute values as they were given. */
export interface EntityRecord {
  key: number;
  id: string;
  name: string | null;
  attributes: [name: string, values: string[]][];
}

/** A key that is not in use has this id. */
export const UNUSED_ID = '';

export async function catalogOf(entities: Entities, order: Uint32Array): Promise<Catalog> {
  const place = sharedIntegers(entities.ids.length);
  await inSpans(order.length, (from, to) => {
    for (let at = from; at < to; at++) place[order[at]] = at;
  });
  return { ...entities, order, place };
}

export const emptyCatalog = (): Catalog => ({
  ids: [],
  names: [],
  columns: new Map(),
  order: new Uint32Array(),
  place: sharedIntegers(0),
});

export function keyOf({ ids, order }: Catalog, id: string): number | undefined {
  const at = firstPlace(0, order.length, (place) => ids[order[place]] >= id);
  return at < order.length && ids[order[at]] === id ? order[at] : undefined;
}

/** Returns the function that gives the record of any key. */
export function recordReader({ ids, names, columns }: Entities): (key: number) => EntityRecord {
  const indexed = Array.from(columns, ([name, column]) => ({
    name,
    column,
    ...groupRows(column.entity, ids.length),
  })).sort((a, b) => byText(a.name, b.name));
  return (key) => {
    const attributes: EntityRecord['attributes'] = [];
    for (const { name, column, start, rows } of indexed) {
      const values: string[] = [];
      for (let at = start[key]; at < start[key + 1]; at++) values.push(column.values[column.value[rows[at]]]);
      if (values.length > 0) attributes.push([name, values.sort()]);
    }
    return { key, id: ids[key], name: names[key], attributes };
  };
}

/** Reads the records of some keys in one pass over the attributes, and lets other requests run meanwhile. */
export async function readRecords(
  { ids, names, columns }: Entities,
  keys: number[],
): Promise<Map<number, EntityRecord>> {
  const records = new Map<number, EntityRecord>();
  if (keys.length === 0) return records;
  const isWanted = new Uint8Array(ids.length);
  await eachInTurns(keys, (key) => {
    isWanted[key] = 1;
    records.set(key, { key, id: ids[key], name: names[key], attributes: [] });
  });
  for (const [name, { values, entity, value }] of [...columns].sort((a, b) => byText(a[0], b[0]))) {
    await inSpans(entity.length, (from, to) => {
      for (let entry = from; entry < to; entry++) {
        const attributes = isWanted[entity[entry]] ? records.get(entity[entry])?.attributes : undefined;
        if (!attributes) continue;
        if (attributes.at(-1)?.[0] !== name) attributes.push([name, []]);
        attributes[attributes.length - 1][1].push(values[value[entry]]);
      }
    });
  }
  await eachInTurns(records.values(), ({ attributes }) => attributes.forEach(([, values]) => values.sort()));
  return records;
}
