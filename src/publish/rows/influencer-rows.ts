import { mapInfluencerBatches } from '../../analysis/batches';
import { weigherOf } from '../../analysis/credit';
import { ExplanationTable } from '../../analysis/explanation-table';
import type { FollowupSet } from '../../analysis/followup-set';
import { itemsOf } from '../../analysis/list';
import { WEIGHT_COLUMNS } from '../../analysis/measure-columns';
import { INFLUENCER_MEASURES, WORTH } from '../../analysis/measures';
import { breakdownOf, tallyOf } from '../../analysis/set-lists';
import type { Algorithm } from '../../explain/mine';
import { cellMaker, measureCells } from '../columns';
import { explanationIdOf } from '../ids';
import { PART_MEASURES, type PublishedRows } from '../tables';
import { featureLabeller, rowsFor } from './dataset-rows';
import type { PublishQuestion } from './question';

// Influencers are published in batches, which take 32 bytes for each followup. Explaining an influencer needs far
// more memory than counting their followups, so a batch for explaining has fewer users.
const COUNTING = { users: 5000, followups: 250_000, ahead: 2 };
const EXPLAINING = { users: 50, followups: 250_000, ahead: 1 };

const idOf = ({ view, origin }: FollowupSet) => view.snapshot.user.ids[origin.members[0]];

/** Gives the table of all influencers, by rank. */
export async function* influencerRows(question: PublishQuestion): AsyncGenerator<PublishedRows> {
  const { view, scope, window, ranking, progress } = question;
  const batches = mapInfluencerBatches(
    view,
    { users: ranking.order, scope, window },
    COUNTING,
    async (sets) => {
      const measured = await measureCells(sets, INFLUENCER_MEASURES);
      const nameOf = (set: FollowupSet) => view.snapshot.user.names[set.origin.members[0]];
      return sets.map((set, at) => ({ influencer_id: idOf(set), name: nameOf(set), ...measured[at] }));
    },
  );
  let done = 0;
  progress('Ranking', done, ranking.order.length);
  for await (const rows of batches) {
    yield { table: 'influencers', rows };
    progress('Ranking', (done += rows.length), ranking.order.length);
  }
}

/** Yields the rows of the detailed tables, such as `explanations`, which cover only the top-ranked influencers. */
export async function* topRows(question: PublishQuestion): AsyncGenerator<PublishedRows> {
  const { view, request, scope, window, ranking, progress, advice } = question;
  const { k, l, algorithms } = request;
  const users = ranking.order.subarray(0, request.top);
  if (ranking.order.length === 0) {
    const where = view.snapshot.ranked.length > 0 ? 'inside the scope' : 'in this dataset';
    advice.push(`Nobody has a followup ${where}, so influencers and the tables after it are empty.`);
  }
  if (users.length === 0) return;

  const withoutRows = new Set<Algorithm>(algorithms.filter((algorithm) => algorithm !== 'DISTINCTIVE'));
  const batches = mapInfluencerBatches(view, { users, scope, window }, EXPLAINING, async (sets) => {
    const tables = await Promise.all(
      sets.flatMap((set) => algorithms.map((algorithm) => ExplanationTable.mine(set, { k, l, algorithm }))),
    );
    for (const { algorithm, rows } of tables) if (rows.length > 0) withoutRows.delete(algorithm);
    const parts = [...tables.map(explanationRows), ...sets.map(breakdownRows), ...sets.map(followupRows)];
    return { size: sets.length, parts: (await Promise.all(parts)).flat() };
  });
  let done = 0;
  progress('Explaining', done, users.length);
  for await (const { size, parts } of batches) {
    yield* joinedByTable(parts);
    progress('Explaining', (done += size), users.length);
  }
  if (view.snapshot.dictionary.features.length === 0)
    advice.push('There are no explanations, because no user or action has an attribute.');
  else if (withoutRows.size > 0 && l > 1)
    advice.push(`${[...withoutRows].join(' and ')} found no row of ${l} features. Try a smaller -l.`);
}

/** Merges the lists of rows that belong to the same table, because each list costs a round trip to the database. */
function* joinedByTable(parts: PublishedRows[]): Generator<PublishedRows> {
  function* rowsOf(table: string) {
    for (const part of parts) if (part.table === table) yield* part.rows as Iterable<object>;
  }
  for (const table of new Set(parts.map((part) => part.table)))
    yield { table, rows: rowsOf(table) } as PublishedRows;
}

async function explanationRows(table: ExplanationTable): Promise<PublishedRows[]> {
  const { header, algorithm } = table;
  const { user, dictionary } = header.view.snapshot;
  const sets = table.rows.map(({ set }) => set);
  const [measured, coverage, followers] = await Promise.all([
    measureCells(sets, [...PART_MEASURES, ...WORTH]),
    table.coverage(),
    Promise.all(sets.map((set) => tallyOf(set, 'user'))),
  ]);
  const labelOf = featureLabeller(dictionary);
  return table.rows.flatMap(({ set, features, newFollowupCount }, at): PublishedRows[] => {
    const ids = features.map(({ id }) => id);
    const repeats = sets.slice(0, at).filter((other) => other.key === set.key).length;
    const explanation_id = explanationIdOf(idOf(header), algorithm, ids, repeats);
    const explanation = {
      explanation_id,
      influencer_id: idOf(header),
      algorithm,
      position: at + 1,
      label: features.map(labelOf).join(' & '),
      new_followup_count: newFollowupCount,
      coverage,
      ...measured[at],
    };
    const followerRows = rowsFor(new Uint8Array(followers[at].length).keys(), (place) => {
      const { key, followupCount } = followers[at].at(place);
      return { explanation_id, follower_id: user.ids[key], followup_count: followupCount };
    });
    return [
      { table: 'explanations', rows: [explanation] },
      { table: 'explanation_features', rows: ids.map((feature_id) => ({ explanation_id, feature_id })) },
      { table: 'explanation_followers', rows: followerRows },
    ];
  });
}

async function breakdownRows(influencer: FollowupSet): Promise<PublishedRows[]> {
  const breakdown = await breakdownOf(influencer, null);
  const parts = itemsOf(breakdown, 0, breakdown.length);
  const measured = await measureCells(
    parts.map(({ set }) => set),
    [...PART_MEASURES, ...WORTH],
  );
  const influencer_id = idOf(influencer);
  const rows = parts.map(({ feature }, at) => ({ influencer_id, feature_id: feature.id, ...measured[at] }));
  return [{ table: 'breakdowns', rows }];
}

async function followupRows(influencer: FollowupSet): Promise<PublishedRows[]> {
  const { user, action, settings } = influencer.view.snapshot;
  const [cells, { cell }, weigh] = await Promise.all([
    influencer.cells(),
    influencer.selection(),
    weigherOf(influencer),
  ]);
  const weightCells = cellMaker(WEIGHT_COLUMNS);
  const rows = rowsFor(cell, (at) => ({
    influencer_id: idOf(influencer),
    action_id: action.ids[cells.action[at]],
    follower_id: user.ids[cells.follower[at]],
    time: cells.time[at],
    delay_seconds: cells.delay[at] / 1e6,
    hops: cells.hops[at],
    value: settings.hasValues ? (cells.value?.[at] ?? 0) : null,
    ...weightCells(weigh(cells.action[at], cells.follower[at])),
  }));
  return [{ table: 'followups', rows }];
}
