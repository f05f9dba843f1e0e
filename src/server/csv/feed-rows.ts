import { mapInfluencerBatches } from '../../analysis/batches';
import { Candidates, INFLUENCER_ORDERS } from '../../analysis/candidates';
import type { DatasetView } from '../../analysis/dataset-view';
import { findKey } from '../../analysis/find-by-id';
import { DEFAULT_SEEDS, listSeeds, MOST_SEEDS, type SeedRequest } from '../../analysis/groups';
import { candidatesIn } from '../../analysis/influencers';
import { type LazyList, listOf } from '../../analysis/list';
import { cellsByColumn, columnsOf } from '../../analysis/measure-columns';
import { isMeasure } from '../../analysis/measures';
import { type Plan, planOf } from '../../analysis/plan';
import type { Scope } from '../../cascades/scope';
import { badInput } from '../../model/errors';
import { parseNumber } from '../../model/values';
import { CONDITION_PARAMETERS, readCandidates, readScope, SCOPE_PARAMETERS } from './common-parameters';
import { type CsvCell, type FeedRow, FEEDS, PLAN_COLUMNS, SEED_COLUMNS } from './feeds';
import { FeedParameters } from './parameters';

const COMMON = [...SCOPE_PARAMETERS, ...CONDITION_PARAMETERS, 'windowSeconds', 'raw', 'token'];
const DEFAULT_TOP = 100;
const ROWS_AT_ONCE = 2000;
// A CSV feed computes no batch in advance (`ahead: 0`). The request's timeout is paused while the client reads, so work
// done in that time would have no time limit.
const BATCH = { users: 100, followups: 100_000, ahead: 0 };

type RowLists = AsyncGenerator<LazyList<FeedRow>[]>;

export const FEED_NAMES = [...Object.keys(FEEDS), 'seeds', 'plan'];

const PICKING = ['count', 'keep', 'exclude'];
const PLANNING = [...PICKING, 'budget', 'cost', 'spendAll'];

const headerOf = (columns: readonly string[]): string[] => [
  'influencerId',
  'influencerName',
  ...expand(columns),
];

const expand = (columns: readonly string[]): string[] =>
  columns.flatMap((name) => (isMeasure(name) ? columnsOf(name).map((column) => column.name) : name));

export interface OpenFeed {
  columns: string[];
  raw: boolean;
  /** Nothing is computed until a batch is asked for. */
  batches: AsyncGenerator<CsvCell[][]>;
}

/** Checks a feed's parameters against the dataset, and returns its columns and a way to get its rows. */
export async function openFeed(view: DatasetView, name: string, query: URLSearchParams): Promise<OpenFeed> {
  const { snapshot } = view;
  const feed = Object.hasOwn(FEEDS, name) ? FEEDS[name] : null;
  const own = feed
    ? ['influencer', 'top', 'orderBy', ...feed.parameters]
    : name === 'plan'
      ? PLANNING
      : PICKING;
  const parameters = new FeedParameters(query, [...own, ...COMMON]);
  const findUser = (id: string) => findKey(snapshot, 'user', id);
  const scope = await readScope(view, parameters);
  const candidateRequest = await readCandidates(view, parameters);
  const raw = parameters.flag('raw');
  const opened = (columns: readonly string[], rows: RowLists) => ({
    columns: headerOf(columns),
    raw,
    batches: inChunks(rows, columns),
  });

  if (!feed) {
    const request = {
      ...candidateRequest,
      count: parameters.integer('count', 1, MOST_SEEDS),
      keep: await parameters.list('keep', findUser),
      exclude: await parameters.list('exclude', findUser),
    };
    if (name === 'seeds')
      return opened(
        SEED_COLUMNS,
        seedRows(view, { ...request, count: request.count ?? DEFAULT_SEEDS }, scope),
      );
    const money = {
      budget: parameters.number('budget'),
      costs: await parameters.each('cost', parseCost),
      spendAll: parameters.flag('spendAll'),
    };
    const picks = async function* () {
      yield [listOf('plan', planRows(await planOf(view, { ...request, ...money }, scope)))];
    };
    return opened(PLAN_COLUMNS, picks());
  }
  const [user, top] = [parameters.one('influencer', findUser), parameters.integer('top', 1)];
  const picking = ['top', 'orderBy', ...CONDITION_PARAMETERS].find((name) => query.has(name));
  if (user !== undefined && picking)
    throw badInput(`Give the parameter "influencer" or "${picking}", not both.`);
  const orderBy = parameters.choice('orderBy', INFLUENCER_ORDERS);
  const candidates = await Candidates.find(view, { ...candidateRequest, orderBy });
  const rowsOf = await feed.prepare(parameters, snapshot);
  const limits = { ...BATCH, ...feed.batch };
  const influencerRows = async function* () {
    const users =
      user === undefined
        ? (await candidatesIn(view, scope, candidates)).order.subarray(0, top ?? DEFAULT_TOP)
        : Uint32Array.of(user);
    yield* mapInfluencerBatches(view, { users, scope, window: candidates.window }, limits, (sets) =>
      Promise.all(sets.map(async (set) => rowsOf(set))),
    );
  };
  return opened(feed.columns, influencerRows());
}

async function* seedRows(view: DatasetView, request: SeedRequest, scope: Scope): RowLists {
  const seeds = await listSeeds(view, request, scope);
  const rows = seeds.map(({ set, contribution }, at) => ({
    set,
    cells: { position: at + 1, ...contribution },
  }));
  yield [listOf('seeds', rows)];
}

/** An id may hold a colon itself, so the fee is the text after the last colon. */
function parseCost(text: string) {
  const at = text.lastIndexOf(':');
  const cost = at > 0 ? parseNumber(text.slice(at + 1)) : null;
  if (cost === null) throw badInput(`${JSON.stringify(text)} is not an id and a fee, such as ann:250.`);
  return { id: text.slice(0, at), cost };
}

const planRows = ({ basis, picks }: Plan): FeedRow[] =>
  picks.map(({ set, ...pick }, at) => ({ set, cells: { position: at + 1, basis, ...pick } }));

/** Returns the header and the rows of a plan's feed, which `proxi plan` can save as a file. */
export const planCells = async (plan: Plan): Promise<CsvCell[][]> => [
  headerOf(PLAN_COLUMNS),
  ...(plan.picks.length > 0 ? await cellsOf(planRows(plan), PLAN_COLUMNS) : []),
];

/** Cuts each batch's rows into chunks, so that one influencer with millions of rows never fills the memory. */
async function* inChunks(batches: RowLists, columns: readonly string[]): OpenFeed['batches'] {
  for await (const lists of batches) {
    let rows: FeedRow[] = [];
    for (const list of lists) {
      for (let place = 0; place < list.length; place++) {
        if (rows.push(list.at(place)) < ROWS_AT_ONCE) continue;
        yield cellsOf(rows, columns);
        rows = [];
      }
    }
    // A batch with no rows still yields an empty chunk, because the request's timeout restarts only after a chunk.
    yield rows.length > 0 ? cellsOf(rows, columns) : [];
  }
}

async function cellsOf(rows: FeedRow[], columns: readonly string[]): Promise<CsvCell[][]> {
  const [first] = rows;
  const { ids, names } = first.set.view.snapshot.user;
  const measures = columns.filter(isMeasure).filter((name) => !(name in first.cells));
  const sets = rows.map(({ set }) => set);
  const measured = await cellsByColumn(sets, measures, { timesAsText: true });
  const header = expand(columns).map((name) => ({ name, column: measured.get(name) }));
  return rows.map(({ set, cells }, at) => {
    const [influencer] = set.origin.members;
    const own = header.map(({ name, column }) => (column ? column[at] : cells[name]));
    return [ids[influencer], names[influencer], ...own];
  });
}
