import type { FollowupCells } from '../cascades/cells';
import { ProxiError } from '../model/errors';
import type { Progress } from '../model/progress';
import type { Change } from './changes/change';
import type { DatasetHead, Snapshot } from './snapshot';

export interface ReplaceOptions {
  progress?: Progress;
  /** If this is given, replacing fails with BUSY unless the store holds this version. Null expects an empty store. */
  onlyOver?: DatasetHead | null;
  /**
   * If this is set, the present dataset stays readable throughout. That rules out the offline importer, which
   * restarts Neo4j.
   */
  whileServing?: boolean;
}

export interface Store {
  readonly kind: 'NEO4J' | 'MEMORY';

  /** A read-only store gives the reason here why it refuses changes. */
  readonly refusal?: string;

  /** Describes the stored dataset without loading it, or returns null if the store is empty. */
  head(): Promise<DatasetHead | null>;

  /** Returns the dataset with every change that any server acknowledged before this call. */
  current(): Promise<Snapshot>;

  /** Does what `current` does, for a command that reads only once. It avoids starting a database where it can. */
  readOnce(): Promise<Snapshot>;

  /**
   * Returns the followups of each of these distinct users, or null if the caller must read them from the projection.
   */
  cells(snapshot: Snapshot, users: readonly number[], signal: AbortSignal): Promise<FollowupCells[] | null>;

  /** Stores a dataset in place of the present one, whole or not at all. */
  replace(snapshot: Snapshot, options?: ReplaceOptions): Promise<void>;

  /** Makes a change, whole or not at all. Bad input is thrown as a RefusedChange. */
  change(change: Change, signal?: AbortSignal): Promise<Snapshot>;

  close(): Promise<void>;
}

export const nothingStored = (): ProxiError =>
  new ProxiError('STORE_REFUSED', 'No dataset is stored. Import one with `proxi import FOLDER`.');
