import type { Feature } from '../features/dictionary';
import type { Side } from '../model/tables';
import type { DatasetView } from './dataset-view';
import { findAttribute } from './find-by-id';
import { type LazyList, listOf } from './list';

// Unicode does not count these letters' strokes and ligatures as accents, but people leave them out when they search.
const PLAIN: Record<string, string> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ς: 'σ',
};

/** Removes the differences of case and accent, which people ignore when they type a name. */
export function plain(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  const bare = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{Mn}/gu, '');
  return bare.replace(/[øłđħıßæœς]/g, (letter) => PLAIN[letter]);
}

function matcher(search: string): (text: string | null) => boolean {
  const part = plain(search);
  return (text) => text !== null && plain(text).includes(part);
}

/** Keeps the users whose id or name contains the text, in the order given. `key` is the cache key of `users`. */
export async function searchUsers(
  view: DatasetView,
  key: string,
  users: Uint32Array,
  search?: string | null,
  side: Side = 'user',
): Promise<LazyList<number>> {
  if (!search) return listOf(key, users);
  const { ids, names } = view.snapshot[side];
  const matches = matcher(search);
  const found = await view.cache.perVersion(`${key}?${search}`, async () =>
    Uint32Array.from(
      await view.scheduler.filter(users, (user) => matches(ids[user]) || matches(names[user])),
    ),
  );
  return listOf(`${key}?${search}`, found);
}

export async function searchFeatures(
  view: DatasetView,
  attributeId?: string | null,
  search?: string | null,
): Promise<LazyList<Feature>> {
  const { snapshot } = view;
  const attribute = typeof attributeId === 'string' ? findAttribute(snapshot, attributeId) : null;
  const matches = matcher(search ?? '');
  const found = await view.scheduler.filter(
    snapshot.dictionary.features,
    (feature) => (!attribute || feature.attribute === attribute) && (!search || matches(feature.id)),
  );
  return listOf(`features:${attribute?.id ?? ''}?${search ?? ''}`, found);
}
