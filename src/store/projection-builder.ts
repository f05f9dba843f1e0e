import { adoptBlock } from '../cascades/blocks';
import { type Block, EVENTS_PER_BLOCK } from '../cascades/projection';
import { allocateEvents } from '../model/event-table';
import { sum } from '../model/numbers';
import { EVENT_COLUMNS, type EventTable } from '../model/tables';
import { giveWay } from '../runtime/turns';
import { runStoreTask } from './work/tasks';

/**
 * One row of the query result holds some of an action's events and propagations. A negative user key marks an event
 * that a concurrent change is deleting.
 */
export interface CascadeRow extends Record<keyof EventTable, number[]> {
  key: number;
  sources: number[];
  targets: number[];
}

const LISTS = [...EVENT_COLUMNS.map(({ name }) => name), 'sources', 'targets'] as const;
const MERGED_PLACES = 2000;
const placesIn = ({ user, sources }: CascadeRow) => user.length + sources.length;

/** Turns rows that come in order of action into blocks. A block is built while the next one's rows arrive. */
export class ProjectionBuilder {
  private readonly blocks: Promise<Block>[] = [];
  private rows: CascadeRow[] = [];
  private firstAction = 0;
  private waiting = 0;
  private done = 0;

  constructor(private readonly onBlock: (events: number) => void) {}

  /** Forgets the rows from this action on, so that a failed read can be repeated. Returns the first action to read. */
  restart(action: number): number {
    this.rows = this.rows.filter((row) => row.key < action);
    return Math.max(action, this.firstAction);
  }

  add(row: CascadeRow): void {
    if (this.waiting >= EVENTS_PER_BLOCK && row.key !== this.rows.at(-1)?.key) this.closeBlock(row.key);
    const last = this.rows.at(-1);
    // For a very large action, the query returns a separate row for each event or propagation. Merging them saves much
    // memory.
    if (last?.key === row.key && placesIn(row) === 1 && placesIn(last) < MERGED_PLACES) {
      for (const list of LISTS) last[list].push(...row[list]);
    } else this.rows.push(row);
    this.waiting += row.user.length;
  }

  finish(actionKeys: number): Promise<Block[]> {
    this.closeBlock(actionKeys);
    return Promise.all(this.blocks);
  }

  private closeBlock(nextAction: number): void {
    if (nextAction === this.firstAction) return;
    this.onBlock((this.done += sum(this.rows.map((row) => row.user.length))));
    const block = blockOfRows(this.rows, this.firstAction, nextAction - this.firstAction);
    // `finish` reports a failure later, and until then Node must not treat the rejection as unhandled.
    block.catch(() => undefined);
    this.blocks.push(block);
    [this.rows, this.waiting, this.firstAction] = [[], 0, nextAction];
  }
}

async function blockOfRows(rows: CascadeRow[], firstAction: number, slots: number): Promise<Block> {
  const room = sum(rows.map((row) => row.user.length));
  const columns = EVENT_COLUMNS.filter(
    ({ name, empty }) => empty === null || rows.some((row) => row[name].length > 0),
  );
  const [events, action] = [allocateEvents(room, columns), new Uint32Array(room)];
  const arcCount = sum(rows.map((row) => row.sources.length));
  const arcs = {
    slot: new Uint32Array(arcCount),
    from: new Int32Array(arcCount),
    to: new Int32Array(arcCount),
  };
  let [count, arc] = [0, 0];
  // Emptying the list frees the rows while the block waits for the worker thread.
  for (const row of rows.splice(0)) {
    const { key, user, sources, targets } = row;
    const isKept = (_: number, at: number) => user[at] >= 0;
    const kept = user.filter(isKept).length;
    for (const { name } of EVENT_COLUMNS) events[name]?.set(row[name].filter(isKept), count);
    action.fill(key - firstAction, count, (count += kept));
    arcs.slot.fill(key - firstAction, arc, arc + sources.length);
    arcs.from.set(sources, arc);
    arcs.to.set(targets, arc);
    arc += sources.length;
    await giveWay();
  }
  const log = { ...events, action: action.subarray(0, count) };
  const spent = [...Object.values(log), ...Object.values(arcs)].filter((values) => values !== null);
  return adoptBlock(
    await runStoreTask('storedBlock', [firstAction, slots, log, arcs], count + arcCount, spent),
  );
}
