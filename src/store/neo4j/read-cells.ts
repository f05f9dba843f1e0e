import { setTimeout as sleep } from 'node:timers/promises';
import { type FollowupCells, FollowupCellsBuilder } from '../../cascades/cells';
import { ProxiError } from '../../model/errors';
import { OneAtATime } from '../../runtime/turns';
import type { Neo4jConnection } from './connection';
import { lockDatasetNode } from './dataset-node';
import { isOutOfMemory, isTornRead } from './driver-errors';
import type { ReportIncident } from './incidents';
import type { HeldDataset } from './replica';
import { isVersionOf, type StoredVersion } from './version-probe';

const COMMIT_MS = 2000;

interface CellsRow {
  influencer: number;
  action: number;
  time: number;
  at: number;
  followers: number[];
  times: number[];
  hops: number[];
  values: number[];
}

/** Reads influencers' followups with Cypher, and checks their number against the projection. */
export class CellsReader {
  private readonly checks = new OneAtATime();

  constructor(
    private readonly connection: Neo4jConnection,
    private readonly report: ReportIncident,
  ) {}

  /** Returns the followups, or null if Neo4j's answer does not match the held version. */
  async read(
    held: HeldDataset,
    influencers: readonly number[],
    signal: AbortSignal,
  ): Promise<FollowupCells[] | null> {
    const cells = await this.query(held, influencers, signal);
    const suspect =
      cells && influencers.find((user, at) => cells[at].action.length !== held.snapshot.followups[user]);
    if (typeof suspect !== 'number') return cells;
    this.checks
      .run(() => this.check(held, suspect))
      .catch((cause: unknown) => {
        const message = "Followups that differed from the projection's could not be read again.";
        this.report({ kind: 'followups_unchecked', message, cause });
      });
    return null;
  }

  /**
   * Counts a user's followups in Neo4j again, and reports the count if it still differs from the one in memory. A
   * commit in progress can be partly visible, so the read takes the dataset's write lock. If Neo4j refuses the lock, as
   * for a read-only login, the read waits a moment instead.
   */
  private async check(held: HeldDataset, user: number): Promise<void> {
    const { snapshot } = held;
    const read = () => this.query(held, [user], new AbortController().signal);
    const cells = await this.connection
      .transaction((run) => lockDatasetNode(run).then(read))
      .catch((error: unknown) => {
        if (error instanceof ProxiError && error.code === 'STORE_REFUSED') return sleep(COMMIT_MS).then(read);
        throw error;
      });
    if (!cells || cells[0].action.length === snapshot.followups[user]) return;
    this.report({
      kind: 'followups_disagree',
      message:
        `At version ${snapshot.version}, Neo4j gives ${cells[0].action.length} followups for the user with key ${user}, and the projection ${snapshot.followups[user]}. ` +
        'Proxi answers from the projection. Something else may have edited the graph; import the dataset again.',
    });
  }

  /** Returns null if Neo4j no longer holds this version, or has too little memory for the search. */
  private async query(
    { snapshot, generation }: HeldDataset,
    influencers: readonly number[],
    signal: AbortSignal,
  ): Promise<FollowupCells[] | null> {
    const builders = new Map(
      influencers.map((user) => [user, new FollowupCellsBuilder(snapshot.followups[user])]),
    );
    const onRow = ({ influencer, action, time, at, followers, times, hops, values }: CellsRow) => {
      const cells = builders.get(influencer);
      if (at === 0) cells?.perform(action, time);
      for (let i = 0; i < followers.length; i++) {
        cells?.add(action, followers[i], influencer, hops[i], times[i], times[i] - time, values.at(i));
      }
    };
    try {
      const stored = await this.connection.streamAndCheck<CellsRow, StoredVersion>(
        'cells',
        { generation, influencers, hasValues: snapshot.settings.hasValues ?? false },
        onRow,
        'version',
        signal,
      );
      const stillHolds = stored.some((now) => now.generation === generation && isVersionOf(snapshot, now));
      return stillHolds ? Array.from(builders.values(), (builder) => builder.finish()) : null;
    } catch (cause) {
      if (isOutOfMemory(cause))
        this.report({
          kind: 'followups_too_large',
          message: 'Some followups were read from the projection.',
          cause,
        });
      else if (!isTornRead(cause)) throw cause;
      return null;
    }
  }
}
