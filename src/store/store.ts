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
   * If this is set, the present dataset stays readable throughout, even while Neo4j restarts, and is deleted in the
   * background afterwards.
   */
  whileServing?: boolean;
  /** An abort ends the work early. It must not come after `beforeCommit` has returned. */
  signal?: AbortSignal;
  /** The store calls this just before its last, irreversible step. If the call throws, nothing is stored. */
  beforeCommit?: () => void;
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
  change(
    change: Change,
    signal?: AbortSignal,
    beforeCommit?: ReplaceOptions['beforeCommit'],
  ): Promise<Snapshot>;

  close(): Promise<void>;
}

export const nothingStored = (): ProxiError =>
  new ProxiError('STORE_REFUSED', 'No dataset is stored. Import one with `proxi import FOLDER`.');
