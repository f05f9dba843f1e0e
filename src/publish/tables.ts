import { creditColumns, WEIGHT_COLUMNS } from '../analysis/measure-columns';
import { COUNTS, INFLUENCER_MEASURES, WORTH } from '../analysis/measures';
import {
  columnOf,
  describeColumns,
  measureColumns,
  nullableOf,
  type PublishedCell,
  type PublishedColumn,
  type PublishedTable,
  referenceTo,
} from './columns';

// This file describes the tables for both writers and for docs/tables.md. Users build on the tables, so a table or
// column is never renamed, retyped or removed, and a new column goes at the end. Each table refers only to earlier
// tables, and only through columns that its own key determines.

const influencer_id = referenceTo('influencers', 'The influencer.');
const explanation_id = referenceTo('explanations', 'The explanation.');
const feature_id = referenceTo('features', 'The feature.');
const action_id = referenceTo('actions', 'The action.');
const follower_id = referenceTo('users', 'The user who came after the influencer.');
const name = nullableOf('text', 'The name, if the data gives one.');
const exact_id = nullableOf(
  'text',
  'The id as a JSON string, if PostgreSQL gets it in another form; else null.',
);

export const USER_MEASURES = ['firstActive', 'lastActive'] as const;
export const PART_MEASURES = [...COUNTS, 'share', 'networkShare', 'lift'] as const;

export const TOTAL_CREDIT_COLUMNS = creditColumns(
  'credit',
  "All influencers' credit inside the scope, with each event counted once. This is the total to report.",
);

const NEVER_NULL = { nullable: undefined };
const figuresOfPart = measureColumns(PART_MEASURES, {
  followupCount: {
    comment: "The influencer's followups with these features. Rows overlap, so do not add it up.",
  },
});

export const PUBLISHED_TABLES = {
  dataset: {
    comment: 'One row: what was published, when, and with which settings.',
    key: ['version'],
    columns: {
      name: columnOf('text', "The dataset's name."),
      version: columnOf('text', 'Text that differs after every import and every change.'),
      published_at: columnOf('time', 'When this version was read for publishing.'),
      proxi_version: columnOf('text', 'The release of Proxi that published it.'),
      generated: columnOf('boolean', 'Whether the data is made up.'),
      scope: columnOf(
        'text',
        "Which followups the other tables count, as JSON in the form of the API's Scope. {} is all.",
      ),
      top: columnOf(
        'integer',
        'The influencers up to this rank have explanations, breakdowns and followups.',
      ),
      k: columnOf('integer', "The most rows in an influencer's table."),
      l: columnOf('integer', 'The features in each row. For DISTINCTIVE it is the most.'),
      algorithms: columnOf('text', 'The algorithms that made the explanations, separated by commas.'),
      window_seconds: columnOf('double', "The chance test's window."),
      time_step_seconds: nullableOf('double', 'The step in which times are recorded, if they show one.'),
      first_time: nullableOf('time', 'The first event.'),
      last_time: nullableOf('time', 'The last event.'),
      user_count: columnOf('bigint', 'The users.'),
      action_count: columnOf('bigint', 'The actions.'),
      follow_count: columnOf('bigint', 'The follows.'),
      event_count: columnOf('bigint', 'The events.'),
      propagation_count: columnOf('bigint', 'The propagations.'),
      followup_count: columnOf('bigint', 'The followups in the whole dataset, whatever the scope.'),
      influencer_count: columnOf('bigint', 'The influencers in the whole dataset, whatever the scope.'),
      currency: nullableOf('text', 'The currency of all values, if the dataset names one.'),
      value: nullableOf('double', 'The value of all events, whatever the scope. Null without values.'),
      ...describeColumns(TOTAL_CREDIT_COLUMNS),
    },
  },
  users: {
    comment: 'One row for each user.',
    key: ['user_id'],
    columns: { user_id: columnOf('id', "The user's id."), name, ...measureColumns(USER_MEASURES), exact_id },
  },
  actions: {
    comment: 'One row for each action: a thing that users do, such as rating one film.',
    key: ['action_id'],
    columns: { action_id: columnOf('id', "The action's id."), name, exact_id },
  },
  features: {
    comment: 'One row for each feature: a value, or a range of values, of an attribute.',
    key: ['feature_id'],
    columns: {
      feature_id: columnOf('id', "The feature's id, such as user.gender=female."),
      side: columnOf('text', 'USER or ACTION.'),
      attribute: columnOf('text', "The attribute's id, such as user.gender."),
      value: columnOf('text', 'The value or the range, such as female.'),
      label: columnOf('text', 'The feature in words, such as "gender: female".'),
      exact_id,
    },
  },
  user_features: {
    comment: 'One row for each feature of each user.',
    key: ['user_id', 'feature_id'],
    columns: { user_id: referenceTo('users', 'The user.'), feature_id },
  },
  action_features: {
    comment: 'One row for each feature of each action.',
    key: ['action_id', 'feature_id'],
    columns: { action_id, feature_id },
  },
  influencers: {
    comment: 'One row for each user who has a followup inside the scope.',
    key: ['influencer_id'],
    indexed: ['rank'],
    columns: {
      influencer_id: referenceTo('users', "The influencer's id as a user."),
      name,
      // The table lists only users who have followups, so the rank, median delay and verdict are never null in it.
      ...measureColumns(INFLUENCER_MEASURES, {
        rank: NEVER_NULL,
        medianDelaySeconds: NEVER_NULL,
        verdict: NEVER_NULL,
      }),
    },
  },
  explanations: {
    comment: "One row for each row of a top influencer's table, for each algorithm.",
    key: ['explanation_id'],
    columns: {
      explanation_id: columnOf(
        'id',
        'The same in every publication for the same influencer, algorithm and features.',
      ),
      influencer_id,
      algorithm: columnOf(
        'text',
        'Such as BEST or DISTINCTIVE. Each has a table of its own, so filter on it.',
      ),
      position: columnOf('integer', 'Its place in that table, from 1.'),
      label: columnOf('text', 'Its features in words, such as "genre: thriller & gender: male".'),
      ...figuresOfPart,
      new_followup_count: columnOf(
        'integer',
        'Its followups that no earlier row covers. These add up within a table.',
      ),
      coverage: columnOf('double', "The fraction of the influencer's followups that the whole table covers."),
      ...measureColumns(WORTH),
    },
  },
  explanation_features: {
    comment: 'One row for each feature of each explanation.',
    key: ['explanation_id', 'feature_id'],
    columns: { explanation_id, feature_id },
  },
  explanation_followers: {
    comment: 'One row for each follower who has a followup in an explanation.',
    key: ['explanation_id', 'follower_id'],
    columns: {
      explanation_id,
      follower_id,
      followup_count: columnOf(
        'integer',
        "The follower's followups in it. These add up to the explanation's.",
      ),
    },
  },
  breakdowns: {
    comment: "One row for each feature among a top influencer's followups.",
    key: ['influencer_id', 'feature_id'],
    columns: { influencer_id, feature_id, ...figuresOfPart, ...measureColumns(WORTH) },
  },
  followups: {
    comment: 'One row for each followup of a top influencer.',
    key: ['influencer_id', 'action_id', 'follower_id'],
    columns: {
      influencer_id,
      action_id,
      follower_id,
      time: columnOf('time', 'When the follower performed the action.'),
      delay_seconds: columnOf('double', 'How long after the influencer that was.'),
      hops: columnOf('integer', 'The steps in the shortest chain from the influencer to the follower.'),
      value: nullableOf(
        'double',
        "The event's value, or null. Do not add it up across influencers, who share events.",
      ),
      ...describeColumns(WEIGHT_COLUMNS),
    },
  },
} as const satisfies Record<string, PublishedTable>;

export type PublishedName = keyof typeof PUBLISHED_TABLES;

export const PUBLISHED_NAMES = Object.keys(PUBLISHED_TABLES) as PublishedName[];

export const publishedTable = (table: PublishedName): PublishedTable => PUBLISHED_TABLES[table];

export const publishedColumns = (table: PublishedName): [name: string, column: PublishedColumn][] =>
  Object.entries(publishedTable(table).columns);

type RowWith<Columns> = {
  [Name in keyof Columns]: Columns[Name] extends PublishedColumn ? PublishedCell<Columns[Name]> : never;
};

export type PublishedRow<Table extends PublishedName> = RowWith<(typeof PUBLISHED_TABLES)[Table]['columns']>;

/** This type holds some rows of one table. */
export type PublishedRows = {
  [Table in PublishedName]: { table: Table; rows: Iterable<PublishedRow<Table>> };
}[PublishedName];
