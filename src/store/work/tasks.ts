import { sharedBlock } from '../../cascades/blocks';
import { countBlock, followupsBy } from '../../cascades/count-followups';
import { arcsOfEdit, rebuildCascade } from '../../cascades/edit';
import { eventsOfLog } from '../../cascades/log-events';
import { blockSize, type Projection } from '../../cascades/projection';
import { locateArcs, type UserArcs } from '../../cascades/propagate';
import { decideKinds } from '../../features/decide-kinds';
import type { AttributeSetting } from '../../model/attribute-setting';
import type { Entities, LogTable, Side } from '../../model/tables';
import { packageFile } from '../../runtime/package-files';
import { sharedIntegers } from '../../runtime/shared-memory';
import { ThreadPool } from '../../runtime/thread-pool';
import { giveWay } from '../../runtime/turns';

/** These tasks cannot be cut into short steps, so a large one would stall other requests on the main thread. */
export const storeTasks = {
  arcsOfEdit,
  rebuildCascade,
  countBlock,

  /** Builds an in-memory block of events from rows read from Neo4j. Action 0 in `log` is the action `firstAction`. */
  storedBlock(firstAction: number, slots: number, log: LogTable, arcs: UserArcs) {
    const events = eventsOfLog(log, slots);
    return sharedBlock(firstAction, events, locateArcs(events, arcs));
  },

  kindsOfColumns: (
    tables: Record<Side, Pick<Entities, 'columns'> & { keyCount: number }>,
    settings: Record<string, AttributeSetting>,
    projection: Projection,
  ) => decideKinds(tables, settings, (side) => followupsBy(projection, side, tables[side].keyCount)),
};

type StoreTasks = typeof storeTasks;

/**
 * Tasks of up to this many events and propagations run on the main thread. They take at most about 10 ms, which is less
 * than starting a worker thread.
 */
export const LARGEST_INLINE_TASK = 50_000;

// One thread is enough, because a store makes one change at a time.
let pool: ThreadPool<StoreTasks> | undefined;

/**
 * Runs a small task on this thread and a large one on another. `size` is about how many events, propagations
 * or follows it handles. The arrays in `transfer` may be moved to that thread, so do not read them afterwards.
 */
export async function runStoreTask<Name extends keyof StoreTasks>(
  name: Name,
  args: Parameters<StoreTasks[Name]>,
  size: number,
  transfer?: ArrayBufferView[],
): Promise<ReturnType<StoreTasks[Name]>> {
  if (size > LARGEST_INLINE_TASK) {
    pool ??= new ThreadPool(packageFile('dist', 'store', 'work', 'worker.js'), { threads: 1, idleMs: 5000 });
    return pool.run(name, args, { transfer });
  }
  await giveWay();
  return (storeTasks[name] as (...args: unknown[]) => unknown)(...args) as ReturnType<StoreTasks[Name]>;
}

/** Counts each user's followups. Counting takes about half as long as the other tasks on as many events. */
export async function countEveryone(projection: Projection, userKeys: number): Promise<Uint32Array> {
  const followups = sharedIntegers(userKeys);
  for (const block of projection) await runStoreTask('countBlock', [block, followups], blockSize(block) / 2);
  return followups;
}
