import type { BatchLimits } from '../../analysis/batches';
import { FEATURE_ORDERS } from '../../analysis/breakdown';
import { weigherOf } from '../../analysis/credit';
import { DEFAULT_TABLE, ExplanationTable, MOST_FEATURES, MOST_ROWS } from '../../analysis/explanation-table';
import { findAttribute } from '../../analysis/find-by-id';
import type { FollowupSet } from '../../analysis/followup-set';
import { type LazyList, listOf, mapList } from '../../analysis/list';
import { cellsIn, WEIGHT_COLUMNS } from '../../analysis/measure-columns';
import { COUNTS, INFLUENCER_MEASURES, TEST, VERDICT, WORTH } from '../../analysis/measures';
import { breakdownOf, followupsOf, tallyOf, timelineOf } from '../../analysis/set-lists';
import { ALGORITHMS } from '../../explain/mine';
import { formatTime } from '../../model/iso-time';
import { INTERVALS } from '../../statistics/timeline';
import type { Snapshot } from '../../store/snapshot';
import type { FeedParameters } from './parameters';

export type CsvCell = string | number | null;

/**
 * A row of a CSV feed gives some values directly, in `cells`. Its other columns are computed from the followups in
 * `set`.
 */
export interface FeedRow {
  set: FollowupSet;
  cells: Record<string, CsvCell>;
}

type RowsOf = (influencer: FollowupSet) => LazyList<FeedRow> | Promise<LazyList<FeedRow>>;

export interface Feed {
  /**
   * The CSV has these columns after the influencer's id and name. A measure's name may expand to several columns. Users
   * rely on the order, so a new column goes at the end.
   */
  columns: readonly string[];
  parameters: string[];
  /** This overrides the default batch size. A feed that needs little memory per influencer can use larger batches. */
  batch?: Partial<BatchLimits>;
  /** Checks the parameters, so that a bad parameter is refused before any row is sent. */
  prepare(parameters: FeedParameters, snapshot: Snapshot): RowsOf | Promise<RowsOf>;
}

export const SEED_COLUMNS = [
  ...['position', 'followupCount', 'newFollowupCount', 'onlyFollowupCount', 'directCount', 'lastActive'],
  ...[...TEST, ...VERDICT, 'habitFactor', ...WORTH, 'cautions'],
];

export const PLAN_COLUMNS = [
  ...['position', 'cost', 'basis', 'adds', 'onlyAdds', 'overlap', 'highestFee'],
  ...['verdict', 'cautions', 'forecast'],
];

/**
 * These CSV feeds, keyed by name, give rows for one influencer after another. The feeds `seeds` and `plan` work
 * differently, and are built in feed-rows.ts.
 */
export const FEEDS: Record<string, Feed> = {
  influencers: {
    columns: INFLUENCER_MEASURES,
    parameters: [],
    batch: { users: 2000 },
    prepare: () => (set) => listOf(set.key, [{ set, cells: {} }]),
  },

  explanations: {
    columns: [
      ...['position', 'features', ...COUNTS, 'newFollowupCount', 'share', 'lift', 'coverage'],
      ...['networkShare', 'networkCoverage', ...TEST, 'habitFactor', ...WORTH],
    ],
    parameters: ['k', 'l', 'algorithm', 'attribute'],
    async prepare(parameters, snapshot) {
      const request = {
        k: parameters.integer('k', 1, MOST_ROWS) ?? DEFAULT_TABLE.k,
        l: parameters.integer('l', 1, MOST_FEATURES) ?? DEFAULT_TABLE.l,
        algorithm: parameters.choice('algorithm', ALGORITHMS) ?? DEFAULT_TABLE.algorithm,
        attributes: await parameters.list('attribute', (id) => findAttribute(snapshot, id)),
      };
      return async (header) => {
        const table = await ExplanationTable.mine(header, request);
        const [coverage, networkCoverage] = await Promise.all([table.coverage(), table.networkCoverage()]);
        const rows = table.rows.map(({ set, newFollowupCount, ...row }, at) => {
          const features = row.features.map(({ id }) => id).join(' & ');
          return { set, cells: { position: at + 1, features, newFollowupCount, coverage, networkCoverage } };
        });
        return listOf(header.key, rows);
      };
    },
  },

  breakdown: {
    columns: ['attribute', 'value', ...COUNTS, 'share', 'lift', 'networkShare', ...WORTH],
    parameters: ['attribute', 'featureOrder'],
    prepare(parameters, snapshot) {
      const attribute = parameters.one('attribute', (id) => findAttribute(snapshot, id)) ?? null;
      const order = parameters.choice('featureOrder', FEATURE_ORDERS);
      return async (header) =>
        mapList(await breakdownOf(header, attribute, order), ({ feature, set }) => ({
          set,
          cells: { attribute: feature.attribute.id, value: feature.value },
        }));
    },
  },

  followers: {
    columns: ['followerId', 'followerName', 'followupCount'],
    parameters: [],
    prepare:
      (_, { user }) =>
      async (set) =>
        mapList(await tallyOf(set, 'user'), ({ key, followupCount }) => ({
          set,
          cells: { followerId: user.ids[key], followerName: user.names[key], followupCount },
        })),
  },

  followups: {
    columns: [
      ...['actionId', 'actionName', 'followerId', 'followerName', 'time', 'delaySeconds', 'hops'],
      ...['value', ...WEIGHT_COLUMNS.map(({ name }) => name)],
    ],
    parameters: [],
    prepare:
      (_, { user, action }) =>
      async (set) => {
        const [followups, weigh] = await Promise.all([followupsOf(set), weigherOf(set)]);
        return mapList(followups, (followup) => ({
          set,
          cells: {
            actionId: action.ids[followup.action],
            actionName: action.names[followup.action],
            followerId: user.ids[followup.follower],
            followerName: user.names[followup.follower],
            time: formatTime(followup.time),
            delaySeconds: followup.delay / 1e6,
            hops: followup.hops,
            value: followup.value,
            ...cellsIn(WEIGHT_COLUMNS, weigh(followup.action, followup.follower)),
          },
        }));
      },
  },

  timeline: {
    columns: ['start', 'followupCount'],
    parameters: ['interval'],
    prepare(parameters) {
      const interval = parameters.choice('interval', INTERVALS) ?? 'MONTH';
      return async (set) =>
        mapList(listOf(set.key, await timelineOf(set, interval)), ({ start, followupCount }) => ({
          set,
          cells: { start: formatTime(start), followupCount },
        }));
    },
  },
};
