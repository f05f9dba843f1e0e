export type GeneratedRow = (string | number)[];

export interface GeneratedTable {
  columns: string[];
  /** The rows are generated while they are written, so they can be read only once. */
  rows: Iterable<GeneratedRow>;
}

export interface PlantedNiche {
  influencer: string;
  features: string[];
}

export interface GeneratedNetwork {
  name: string;
  currency?: string;
  users: GeneratedTable;
  actions: GeneratedTable;
  follows?: GeneratedTable;
  log: GeneratedTable;
  /**
   * Gives the number of events where it is below the number of log rows: repeat purchases of a product are one event.
   */
  eventCount?: number;
  fees?: GeneratedTable;
  /** The truth says what really caused the events. Proxi never reads it, so its answers can be checked against it. */
  truth?: object;
  /** This estimate of the rows in all tables serves only to show progress. */
  expectedRows: number;
  niches: PlantedNiche[];
}

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Every event lies in [PERIOD_START, PERIOD_END), in seconds since 1970. */
export const PERIOD_START = Date.UTC(2022, 0, 1) / 1000;
export const PERIOD_END = Date.UTC(2025, 0, 1) / 1000;

export function isoSeconds(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace('.000', '');
}

export function userId(user: number): string {
  return `u${user + 1}`;
}

export function* lazyRows(count: number, rowAt: (index: number) => GeneratedRow): Iterable<GeneratedRow> {
  for (let index = 0; index < count; index++) yield rowAt(index);
}
