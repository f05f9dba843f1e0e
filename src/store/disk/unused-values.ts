import type { AttributeColumn } from '../../model/tables';
import { eachInTurns, inSpans } from '../../runtime/turns';
import type { Catalog } from '../catalog';

/**
 * Drops the attribute values that nobody has any more, such as a removed user's address, which columns keep in memory.
 */
export async function withoutUnusedValues(catalog: Catalog): Promise<Catalog> {
  const columns = new Map<string, AttributeColumn>();
  for (const [name, column] of catalog.columns) columns.set(name, await usedPartOf(column));
  return { ...catalog, columns };
}

async function usedPartOf(column: AttributeColumn): Promise<AttributeColumn> {
  const isUsed = new Uint8Array(column.values.length);
  await inSpans(column.value.length, (from, to) => {
    for (let entry = from; entry < to; entry++) isUsed[column.value[entry]] = 1;
  });
  if (!isUsed.includes(0)) return column;

  const values: string[] = [];
  const renumbered = new Uint32Array(isUsed.length);
  await eachInTurns(column.values, (text, at) => {
    if (isUsed[at]) renumbered[at] = values.push(text) - 1;
  });
  const value = new Uint32Array(column.value.length);
  await inSpans(value.length, (from, to) => {
    for (let entry = from; entry < to; entry++) value[entry] = renumbered[column.value[entry]];
  });
  return { values, entity: column.entity, value };
}
