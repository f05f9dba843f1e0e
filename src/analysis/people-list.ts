import { readList } from '../input/read-costs';
import { badInput, ProxiError } from '../model/errors';
import { eachInTurns } from '../runtime/turns';
import { keyOf } from '../store/catalog';
import { findCosts, MOST_COSTS } from './costs';
import type { DatasetView } from './dataset-view';
import { plain } from './search';

export const MOST_LIST_MB = 2;

const nameKey = (text: string) => plain(text).trim().replace(/^@/, '').replace(/\s+/g, ' ');

/** Returns, for each text, the users whom it may mean. An exact id wins over a name or a loosely written id. */
async function usersMeantBy({ snapshot: { user } }: DatasetView, texts: string[]): Promise<number[][]> {
  const loose = new Map<string, number[]>();
  const meant: number[][] = [];
  await eachInTurns(texts, (text) => {
    const key = keyOf(user, text);
    const users = key === undefined ? (loose.get(nameKey(text)) ?? []) : [key];
    if (key === undefined) loose.set(nameKey(text), users);
    meant.push(users);
  });
  if (loose.size === 0) return meant;
  await eachInTurns(user.order, (key) => {
    // The page shows someone without a name as "User 12", and people copy that.
    const spellings = [user.ids[key], user.names[key] ?? `User ${user.ids[key]}`].map(nameKey);
    for (const spelling of new Set(spellings)) loose.get(spelling)?.push(key);
  });
  return meant;
}

/** Reads a file that lists people by id or name, perhaps with fees, and finds those people in the dataset. */
export async function peopleListOf(view: DatasetView, name: string, bytes: Uint8Array) {
  const { snapshot } = view;
  if (bytes.length > MOST_LIST_MB << 20)
    throw new ProxiError('LIMIT_EXCEEDED', `The list is larger than the limit of ${MOST_LIST_MB} MB.`);
  const rows = await readList(name, bytes, {
    currency: snapshot.settings.currency,
    mostRows: MOST_COSTS,
    namesAnyone: async (texts) => (await usersMeantBy(view, texts)).some((users) => users.length > 0),
  });
  const meant = await usersMeantBy(view, rows.ids);
  const shared = meant.findIndex((users) => users.length > 1);
  if (shared >= 0) {
    const examples = meant[shared].slice(0, 2).map((key) => `"${snapshot.user.ids[key]}"`);
    throw badInput(
      `"${rows.ids[shared]}" could be any of ${meant[shared].length} people. Write the id instead, such as ${examples.join(' or ')}.`,
    );
  }
  const found = meant.flatMap((users, row) =>
    users.map((key) => ({ id: snapshot.user.ids[key], cost: rows.costs?.[row] ?? 0 })),
  );
  if (rows.costs) await findCosts(snapshot, found);
  return {
    ids: [...new Set(found.map(({ id }) => id))],
    costs: rows.costs && found.map(({ cost }) => cost),
    unknown: rows.ids.filter((_, row) => meant[row].length === 0),
    columns: rows.columns,
    warnings: rows.warnings,
  };
}
