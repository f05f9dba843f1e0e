import { randomUUID } from 'node:crypto';
import { fitsKind } from '../../features/kinds';
import { isSameCurrency } from '../../input/money/currencies';
import type { ImportReport } from '../../input/report';
import type { AttributeSetting } from '../../model/attribute-setting';
import { ProxiError } from '../../model/errors';
import type { Side, Tables } from '../../model/tables';
import { byUsualTime, duringStage, watchStage } from '../../runtime/stages';
import { keyOf } from '../catalog';
import type { AddedSettings } from '../changes/change';
import { nextSnapshot, settingsOfChange } from '../changes/next-snapshot';
import { type FolderOptions, readFolderInStage } from '../import-folder';
import { attributeSettings, type Snapshot, type StoredSettings, type ValueSettings } from '../snapshot';
import { nothingStored, type ReplaceOptions, type Store } from '../store';
import { mergeRows } from './merge-rows';
import { asAddition, findNewRows, newRowCount } from './new-rows';

export interface AppendOptions extends FolderOptions, Omit<ReplaceOptions, 'onlyOver'> {
  /** If there are more new rows than this, the whole dataset is stored again instead of being changed. */
  largestChange?: number;
}

export interface RowsToAppend {
  tables: Tables;
  added: AddedSettings;
}

interface Appended {
  snapshot: Snapshot;
  isChanged: boolean;
}

const ATTEMPTS = 3;
// Storing a change is a single transaction that reports no progress, so the progress bar is paced by these typical
// durations.
const USUAL_CHANGE_MS = 2000;
const USUAL_ROW_MS = 0.3;

/** Adds a folder's rows to what is stored, whole or not at all. */
export async function appendFolder(
  store: Store,
  folder: string,
  options: AppendOptions = {},
): Promise<Appended & { report: ImportReport }> {
  if (!(await store.head())) throw nothingStored();
  const snapshot = await store.current();
  const hasId = (side: Side, id: string) => keyOf(snapshot[side], id) !== undefined;
  const { report, ...rows } = await readRowsToAppend(folder, snapshot.settings, hasId, options);
  return { ...(await appendRows(store, rows, options)), report };
}

/** Reads a folder by the stored dataset's settings, and refuses settings that contradict them. */
export async function readRowsToAppend(
  folder: string,
  stored: StoredSettings,
  hasId: (side: Side, id: string) => boolean,
  options: FolderOptions,
): Promise<RowsToAppend & { report: ImportReport }> {
  const { tables, settings, report } = await readFolderInStage(folder, options, {
    ...stored,
    attributes: attributeSettings(stored),
    hasId,
  });
  if ((settings.undirected ?? stored.undirected) !== stored.undirected) {
    throw new ProxiError(
      'BAD_FILE',
      `dataset.json: "undirected" is ${stored.undirected} in the stored dataset, and an append cannot change it.`,
    );
  }
  const { attributes, windowSeconds, currency } = settings;
  const added: AddedSettings = { attributes, windowSeconds, currency };
  const values = report.files.find(({ table }) => table === 'log')?.values;
  checkCurrency(stored, currency, values?.currencyMark);
  if (values)
    Object.assign(added, { hasValues: true, currencyMark: stored.currencyMark ?? values.currencyMark });
  if (values && !stored.hasValues)
    report.warnings.push(
      'The stored dataset had no values, so the events that these files do not repeat are worth 0.',
    );
  return { tables, added, report };
}

export async function appendRows(
  store: Store,
  { tables, added }: RowsToAppend,
  options: AppendOptions,
): Promise<Appended> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await appendTables(store, tables, added, options);
    } catch (error) {
      // BUSY means that another writer changed the dataset meanwhile, so the append is retried on the new version.
      if (!(error instanceof ProxiError && error.code === 'BUSY') || attempt === ATTEMPTS) throw error;
    }
  }
}

async function appendTables(
  store: Store,
  tables: Tables,
  added: AddedSettings,
  { largestChange = 100_000, progress, signal, beforeCommit, whileServing }: AppendOptions,
): Promise<Appended> {
  const newRowsIn = (snapshot: Snapshot) => findNewRows(snapshot, tables, settingsOfChange(snapshot, added));
  const before = await store.current();
  const settings = settingsOfChange(before, added);
  checkKinds(tables, settings);
  const rows = await duringStage(progress, 'Finding the new rows', (onShare) =>
    Promise.resolve(findNewRows(before, tables, settings, onShare)),
  );
  if (newRowCount(rows) <= largestChange) {
    const add = (latest: Snapshot) => asAddition(tables, latest === before ? rows : newRowsIn(latest));
    const gauge = byUsualTime(USUAL_CHANGE_MS + USUAL_ROW_MS * newRowCount(rows));
    const snapshot = await watchStage(progress, 'Storing the new rows', gauge, () =>
      store.change({ add, ...added }, signal, beforeCommit),
    );
    return { snapshot, isChanged: snapshot !== before };
  }
  const next = await duringStage(progress, 'Linking the events', async (onShare) =>
    nextSnapshot(before, await mergeRows(before, tables, rows, settings, onShare), added),
  );
  // The whole dataset is rewritten, so other servers cannot catch up from the change log. A new import id (`stamp`)
  // tells them to load the dataset again.
  const snapshot = { ...next, stamp: randomUUID() };
  await store.replace(snapshot, { progress, signal, beforeCommit, whileServing, onlyOver: before });
  return { snapshot, isChanged: true };
}

/** Amounts in two currencies cannot be added up. */
function checkCurrency(stored: ValueSettings, currency: string | undefined, mark: string | undefined): void {
  const named = stored.currency ?? currency;
  const before = stored.currency ?? stored.currencyMark;
  const other = [currency, mark].find((given) => before && given && !isSameCurrency(before, given, named));
  if (other === undefined) return;
  throw new ProxiError(
    'BAD_FILE',
    `The stored values are in ${before}, and these are in ${other}. Convert them, or import everything again in one currency.`,
  );
}

/**
 * Checks the attributes' values again, because another change may have fixed an attribute's kind since the files were
 * read.
 */
function checkKinds({ users, actions }: Tables, settings: Record<string, AttributeSetting>): void {
  for (const [side, { columns }] of Object.entries({ user: users, action: actions })) {
    for (const [name, { values }] of columns) {
      const setting = settings[`${side}.${name}`] ?? {};
      const misfit = values.find((value) => !fitsKind(setting, value));
      if (misfit === undefined) continue;
      const holds = setting.kind === 'date' ? 'ISO dates' : 'numbers';
      throw new ProxiError('BAD_FILE', `${side}.${name} holds ${holds}, and "${misfit}" is not one.`);
    }
  }
}
