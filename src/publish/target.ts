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

  /** Makes the checks with which `replace` starts, so that a mistake is found before a long import and not after it. */
  check(signal: AbortSignal): Promise<void>;

  /**
   * Replaces the last publication, whole or not at all, with the rows that `fill` appends. Publishers take turns, and
   * `fill` is called only when the turn has come, so the publisher that ends last has read the latest version.
   */
  replace<Result>(fill: (append: AppendRows) => Promise<Result>, publisher: Publisher): Promise<Result>;
}

export const WAITING_FOR_TURN = 'Another publication is being written there, so this one waits for it.';
