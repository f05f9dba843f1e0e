import type { Progress } from '../model/progress';
import type { CsvChunk, TextForms } from './csv-chunks';
import type { PublishedName } from './tables';

/** The caller of a publication passes these: a signal that cancels it, and callbacks for its notices and progress. */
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

  /** Checks that the tables can be written to the target, so that a mistake is reported before a long import. */
  check(signal: AbortSignal): Promise<void>;

  /**
   * Replaces the last publication, whole or not at all, with the rows that `fill` appends. Publishers take turns, and
   * `fill` is called only when the turn has come, so the publisher that ends last has read the latest version.
   */
  replace<Result>(fill: (append: AppendRows) => Promise<Result>, publisher: Publisher): Promise<Result>;
}

export const WAITING_FOR_TURN = 'Another publication is being written there, so this one waits for it.';
