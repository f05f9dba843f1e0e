/** Microseconds since 1970-01-01T00:00:00Z, always a whole number. */
export type Micros = number;

/** A follow's `since` when it has none: earlier than any time. */
export const ALWAYS = -Infinity;

/** An event's `via` when it names nobody. */
export const NOBODY = -1;

export type Side = 'user' | 'action';

/** One attribute's values as given. Entry `i` says that `entity[i]` has `values[value[i]]`. */
export interface AttributeColumn {
  values: string[];
  entity: Uint32Array;
  value: Uint32Array;
}

/** The users or the actions. An entity's key is its place in `ids`, and every other table holds keys. */
export interface Entities {
  ids: string[];
  names: (string | null)[];
  /** By attribute name: trimmed, lower-case, and without the side. */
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
] as const;

export type EventColumn = (typeof EVENT_COLUMNS)[number];
export type OptionalColumn = Extract<EventColumn, { empty: number }>;

/** An event table has a typed array for each column, with an entry for each event. */
export type EventTable = {
  [Column in EventColumn as Column['name']]:
    Column['Type']['prototype'] | (Column extends OptionalColumn ? null : never);
};

/** The API and the exported files give an event's optional values in this form, with ids in place of user keys. */
export type OptionalValues = {
  [Column in OptionalColumn as Column['name']]?: (Column['holdsUsers'] extends true ? string : number) | null;
};

export interface LogTable extends EventTable {
  action: Uint32Array;
}

export interface Follows {
  follower: Uint32Array;
  followee: Uint32Array;
  since: Float64Array;
}

/** The four tables as read: the log and the follows still hold repeats, and a friendship is one row. */
export interface Tables {
  users: Entities;
  actions: Entities;
  log: LogTable;
  follows: Follows;
  /** The keys of the users that have a row in the users table. */
  listedUsers: Uint32Array;
}
