import { timeStepSecondsOf } from '../../analysis/chance';
import { creditOfDataset } from '../../analysis/credit';
import { FollowupSet } from '../../analysis/followup-set';
import { periodOf, totalsOf } from '../../analysis/totals';
import type { Feature, FeatureDictionary } from '../../features/dictionary';
import { featuresOf } from '../../features/feature-index';
import { formatTime } from '../../model/iso-time';
import type { Side } from '../../model/tables';
import { VERSION } from '../../runtime/package-files';
import { type Snapshot, versionKey } from '../../store/snapshot';
import { cellMaker, measureCells } from '../columns';
import { exactIdOf } from '../ids';
import { type PublishedRow, type PublishedRows, TOTAL_CREDIT_COLUMNS, USER_MEASURES } from '../tables';
import type { PublishQuestion } from './question';

const USERS_AT_ONCE = 5000;

/** Makes each row only when it is about to be written, so that a large table is never in memory as a whole. */
export function* rowsFor<Item, Row>(items: Iterable<Item>, rowOf: (item: Item) => Row): Generator<Row> {
  for (const item of items) yield rowOf(item);
}

/**
 * Returns a function that labels a feature, as in "city: Paris". If users and actions both have an attribute of that
 * name, the label uses the attribute's full id, which says which of the two is meant.
 */
export function featureLabeller({ attributes }: FeatureDictionary): (feature: Feature) => string {
  const sides = new Map<string, number>();
  for (const { name } of attributes) sides.set(name, (sides.get(name) ?? 0) + 1);
  return ({ attribute, value }) =>
    `${sides.get(attribute.name) === 1 ? attribute.name : attribute.id}: ${value}`;
}

function* holdings<Row>(snapshot: Snapshot, side: Side, rowOf: (id: string, feature: string) => Row) {
  const { index, features } = snapshot.dictionary;
  const { order, ids } = snapshot[side];
  for (const key of order) {
    for (const feature of featuresOf(index[side], key)) yield rowOf(ids[key], features[feature].id);
  }
}

async function datasetRow({
  view,
  request,
  scope,
  window,
}: PublishQuestion): Promise<PublishedRow<'dataset'>> {
  const { snapshot } = view;
  const totals = totalsOf(snapshot);
  const { first, last } = await periodOf(view);
  const [from, until] = [request.scope.from, request.scope.until].map((time) =>
    typeof time === 'number' ? formatTime(time) : undefined,
  );
  return {
    name: snapshot.settings.name,
    version: versionKey(snapshot),
    published_at: Date.now() * 1000,
    proxi_version: VERSION,
    generated: snapshot.settings.generated,
    scope: JSON.stringify({ ...request.scope, from, until }),
    top: request.top,
    k: request.k,
    l: request.l,
    algorithms: request.algorithms.join(),
    window_seconds: window / 1e6,
    time_step_seconds: await timeStepSecondsOf(view),
    first_time: first,
    last_time: last,
    user_count: totals.userCount,
    action_count: totals.actionCount,
    follow_count: totals.followCount,
    event_count: totals.eventCount,
    propagation_count: totals.propagationCount,
    followup_count: totals.followupCount,
    influencer_count: totals.influencerCount,
    currency: snapshot.settings.currency ?? null,
    value: totals.value,
    ...cellMaker(TOTAL_CREDIT_COLUMNS)(await creditOfDataset(view, scope, window)),
  };
}

/** Yields the single row of the `dataset` table, and then the tables that describe the data, such as `users`. */
export async function* datasetRows(question: PublishQuestion): AsyncGenerator<PublishedRows> {
  const { view, scope, window } = question;
  const { snapshot } = view;
  const { user, action, dictionary } = snapshot;
  yield { table: 'dataset', rows: [await datasetRow(question)] };
  for (let from = 0; from < user.order.length; from += USERS_AT_ONCE) {
    const keys = Array.from(user.order.subarray(from, from + USERS_AT_ONCE));
    const sets = keys.map((key) => FollowupSet.ofInfluencer(view, key, scope, { window }));
    const measured = await measureCells(sets, USER_MEASURES);
    const rows = keys.map((key, at) => ({
      user_id: user.ids[key],
      name: user.names[key],
      exact_id: exactIdOf(user.ids[key]),
      ...measured[at],
    }));
    yield { table: 'users', rows };
  }
  const labelOf = featureLabeller(dictionary);
  const actions = rowsFor(action.order, (key) => ({
    action_id: action.ids[key],
    name: action.names[key],
    exact_id: exactIdOf(action.ids[key]),
  }));
  const features = rowsFor(dictionary.features, (feature) => ({
    feature_id: feature.id,
    side: feature.attribute.side.toUpperCase(),
    attribute: feature.attribute.id,
    value: feature.value,
    label: labelOf(feature),
    exact_id: exactIdOf(feature.id),
  }));
  yield { table: 'actions', rows: actions };
  yield { table: 'features', rows: features };
  yield {
    table: 'user_features',
    rows: holdings(snapshot, 'user', (user_id, feature_id) => ({ user_id, feature_id })),
  };
  yield {
    table: 'action_features',
    rows: holdings(snapshot, 'action', (action_id, feature_id) => ({ action_id, feature_id })),
  };
}
