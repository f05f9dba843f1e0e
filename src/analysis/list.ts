/** A lazy list makes each item only when asked. `key` is unique among the lists of one version of the dataset. */
export interface LazyList<Item> {
  key: string;
  length: number;
  at(place: number): Item;
}

export const mapList = <From, To>(list: LazyList<From>, convert: (item: From) => To): LazyList<To> => ({
  ...list,
  at: (place) => convert(list.at(place)),
});

export const listOf = <Item>(key: string, items: ArrayLike<Item>): LazyList<Item> => ({
  key,
  length: items.length,
  at: (place) => items[place],
});

export function itemsOf<Item>(list: LazyList<Item>, from: number, count: number): Item[] {
  return Array.from({ length: Math.max(0, Math.min(count, list.length - from)) }, (_, at) =>
    list.at(from + at),
  );
}
