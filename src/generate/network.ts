export type Row = (string | number)[];

export interface Table {
  columns: string[];
  /** Drawn while they are written, and so readable only once. */
  rows: Iterable<Row>;
}

export interface PlantedNiche {
  influencer: string;
  features: string[];
}

/** A generated dataset, ready to be written. */
export interface Network {
  name: string;
  users: Table;
  actions: Table;
  follows?: Table;
  log: Table;
  niches: PlantedNiche[];
}

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Every event lies in [START, END), in epoch seconds. */
export const START = Date.UTC(2022, 0, 1) / 1000;
export const END = Date.UTC(2025, 0, 1) / 1000;

export function userId(user: number): string {
  return `u${user + 1}`;
}

export function* rowsOf(count: number, rowAt: (index: number) => Row): Iterable<Row> {
  for (let index = 0; index < count; index++) yield rowAt(index);
}
