import type { Progress } from '../model/progress';
import type { CsvChunk, TextForms } from './csv-chunks';
import type { PublishedName } from './tables';

/** A target reports notices and progress to the publisher, who can stop it through the signal. */
export interface Publisher {
  signal: AbortSignal;
  notify: (...lines: string[]) => void;
  progress: Progress;
}

export type AppendRows = (table: PublishedName, chunk: CsvChunk) => Promise<void>;

/** A target is the place where the tables go: a PostgreSQL schema or a folder of Parquet files. */
export interface PublishTarget {
  /** The name appears in messages, so it holds no password. */
  readonly name: string;
  readonly textForms: TextForms;

  /**
   * Fails as `replace` would at its start, so that a mistake comes to light before a long import instead of after it.
   */
  check(signal: AbortSignal): Promise<void>;

  /**
   * Puts the rows that `fill` appends in place of the last publication, whole or not at all. Publishers take turns,
   * and `fill` is called only once this publisher's turn has come, so the one that ends last has read the latest
   * version.
   */
  replace<Result>(fill: (append: AppendRows) => Promise<Result>, publisher: Publisher): Promise<Result>;
}

export const WAITING_FOR_TURN = 'Another publication is being written there, so this one waits for it.';
