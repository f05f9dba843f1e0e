/** A time is a whole number of microseconds since 1970-01-01T00:00:00Z. */
export type Micros = number;

/** A follow with no start date has this `since`, which is earlier than any time. */
export const ALWAYS = -Infinity;

/** An event's `via` is the key of the user who referred it, or NOBODY if the log names no such user. */
export const NOBODY = -1;

/** NO_VALUE marks a row of the input log that gives no amount. Once the event is stored, its value is 0 instead. */
export const NO_VALUE = NaN;

export type Side = 'user' | 'action';

/** A column holds one attribute's values as given. Entry `i` says that `entity[i]` has `values[value[i]]`. */
export interface AttributeColumn {
  values: string[];
  entity: Uint32Array;
  value: Uint32Array;
}

/** Entities are users or actions. An entity's key is its place in `ids`, and every other table holds keys. */
export interface Entities {
  ids: string[];
  names: (string | null)[];
  /** The keys are attribute names, trimmed and in lower case, without "user." or "action." in front. */
  columns: Map<string, AttributeColumn>;
}

/**
 * Events are copied, edited, stored and exported by this description of their columns. A column with an `empty`
 * value is optional: an event without it holds that value, and a table in which no event has it holds null.
 * The change log in Neo4j stores an event's values in this order, so a new column goes last.
 */
export const EVENT_COLUMNS = [
  { name: 'user', Type: Uint32Array, holdsUsers: true, empty: null },
  { name: 'time', Type: Float64Array, holdsUsers: false, empty: null },
  { name: 'via', Type: Int32Array, holdsUsers: true, empty: NOBODY },
  { name: 'value', Type: Float64Array, holdsUsers: false, empty: 0 },
] as const;

export type EventColumn = (typeof EVENT_COLUMNS)[number];
export type OptionalColumn = Extract<EventColumn, { empty: number }>;

/** An event table has a typed array for each column, with an entry for each event. */
export type EventTable = {
  [Column in EventColumn as Column['name']]:
    Column['Type']['prototype'] | (Column extends OptionalColumn ? null : never);
};

/** The API and the exported files give a row's optional cells in this form, with ids in place of user keys. */
export type OptionalCells = {
  [Column in OptionalColumn as Column['name']]?: (Column['holdsUsers'] extends true ? string : number) | null;
};

/** A log may have several rows for one user and action. Its `value` is null only if it has no such column. */
export interface LogTable extends EventTable {
  action: Uint32Array;
}

export interface Follows {
  follower: Uint32Array;
  followee: Uint32Array;
  since: Float64Array;
}

/** These are the four tables as read. The log and the follows still hold repeats, and a friendship is one row. */
export interface Tables {
  users: Entities;
  actions: Entities;
  log: LogTable;
  follows: Follows;
  /** These are the keys of the users that have a row in the users table. */
  listedUsers: Uint32Array;
}
