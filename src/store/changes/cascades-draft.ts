import type { CascadeEdit } from '../../cascades/edit';
import { EventFinder } from '../../cascades/first-events';
import type { Follow } from '../../cascades/follow-graph';
import { type Block, cascadeOf } from '../../cascades/projection';
import { rowsOfEvent } from '../../cascades/repeats';
import type { EventTuple } from '../../model/event-table';
import { NOBODY } from '../../model/tables';
import { eachInTurns, giveWay, groupInTurns, inSpans } from '../../runtime/turns';
import type { Snapshot } from '../snapshot';
import type { CatalogDraft } from './catalog-draft';
import type { EventKey, EventRow } from './change';
import { alteredValues, namesSomeone, takesPrecedence, valuesByTime } from './event-rows';

/** Collects the events that a change adds, alters or removes, and those whose links to earlier events may change. */
export class CascadesDraft {
  /** This holds the rows of each touched event, by action and then by user. A removed event has no rows. */
  private readonly touched = new Map<number, Map<number, EventTuple[]>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly users: CatalogDraft,
    private readonly actions: CatalogDraft,
  ) {}

  async addEvents(rows: EventRow[], hasValues = false): Promise<void> {
    const finder = new EventFinder();
    for (const [action, ofAction] of await groupInTurns(rows, (row) =>
      this.actions.findOrCreate(row.action),
    )) {
      const cascade = cascadeOf(this.snapshot.projection, action);
      if (cascade) await finder.openInTurns(cascade);
      const byUser = await groupInTurns(ofAction, (row) => this.users.findOrCreate(row.user));
      await eachInTurns(byUser, ([user, given]) => {
        const event = cascade ? finder.find(user) : -1;
        const stored = cascade && event >= 0 ? rowsOfEvent(cascade.block, event) : [];
        const first = this.newFirstRow(user, stored.at(0), given);
        const after = hasValues ? withValues(first, stored, given) : first && [first];
        if (after) this.set(action, user, after);
      });
      await giveWay();
    }
  }

  async removeEvents(keys: EventKey[]): Promise<void> {
    const finder = new EventFinder();
    for (const [action, ofAction] of await groupInTurns(keys, (key) => this.actions.find(key.action))) {
      const cascade = action === undefined ? null : cascadeOf(this.snapshot.projection, action);
      if (action === undefined || !cascade) continue;
      await finder.openInTurns(cascade);
      await eachInTurns(ofAction, (key) => {
        const user = this.users.find(key.user) ?? NOBODY;
        if (finder.find(user) >= 0) this.set(action, user, []);
      });
    }
  }

  /** Deletes the events of removed users, and clears the `via` (the referring user) of other events that name them. */
  async removeUsers(): Promise<void> {
    if (this.users.removed.size === 0) return;
    const removed = new Uint8Array(this.users.keyCount);
    for (const user of this.users.removed) removed[user] = 1;
    await this.eachEventNaming('via', removed, (block, event, action) => {
      const rows = rowsOfEvent(block, event);
      rows[0][2] = NOBODY;
      this.set(action, block.user[event], rows);
    });
    await this.eachEventNaming('user', removed, ({ user }, event, action) =>
      this.set(action, user[event], []),
    );
  }

  /**
   * Marks the events whose links must be recomputed after follows were added or removed. If A follows B, these are A's
   * events in the actions that B performed before A.
   */
  async followsChanged(changed: Omit<Follow, 'since'>[]): Promise<void> {
    // A new user has no stored event, so their follows need no pass over the events.
    const stored = this.snapshot.user.ids.length;
    const follows = changed.filter(({ follower, followee }) => follower < stored && followee < stored);
    if (follows.length === 0) return;
    const byFollower = await groupInTurns(follows, (follow) => follow.follower);
    const marked = new Uint8Array(this.users.keyCount);
    for (const { follower, followee } of follows) marked[follower] = marked[followee] = 1;
    const lastActionOf = new Map<number, number>();
    await this.eachEventNaming('user', marked, (block, event, action) => {
      const user = block.user[event];
      lastActionOf.set(user, action);
      if (this.touched.get(action)?.has(user)) return;
      if (byFollower.get(user)?.some(({ followee }) => lastActionOf.get(followee) === action)) {
        this.set(action, user, rowsOfEvent(block, event));
      }
    });
  }

  /** Returns an edit for each touched action. The caller still has to find the edits' propagations. */
  async toEdits(): Promise<CascadeEdit[]> {
    const edits: CascadeEdit[] = [];
    for (const [action, touched] of this.touched) {
      const edit: CascadeEdit = { action, users: [], events: [], arcs: [] };
      await eachInTurns(touched, ([user, rows]) => {
        edit.users.push(user);
        for (const row of rows) edit.events.push(row);
      });
      edits.push(edit);
      await giveWay();
    }
    return edits;
  }

  /**
   * Returns the incoming row that becomes a user's event for an action, normally the earliest, or null if the stored
   * event takes precedence over all incoming rows.
   */
  private newFirstRow(user: number, stored: EventTuple | undefined, given: EventRow[]): EventTuple | null {
    const row = given.reduce((a, b) => (takesPrecedence(b, a) ? b : a));
    if (stored) {
      const [, time, via] = stored;
      if (!takesPrecedence(row, { time, via: via === NOBODY ? null : this.snapshot.user.ids[via] }))
        return null;
    }
    return [user, row.time, namesSomeone(row.via) ? this.users.findOrCreate(row.via) : NOBODY];
  }

  /**
   * Calls `visit` for each stored event whose `user` or `via`, as `column` says, is a user flagged in `marked`. The
   * events come in order of action and time.
   */
  private async eachEventNaming(
    column: 'user' | 'via',
    marked: Uint8Array,
    visit: (block: Block, event: number, action: number) => void,
  ): Promise<void> {
    for (const block of this.snapshot.projection) {
      const users = block[column];
      if (!users) continue;
      let slot = 0;
      await inSpans(users.length, (from, to) => {
        for (let event = from; event < to; event++) {
          if (users[event] === NOBODY || !marked[users[event]]) continue;
          while (block.eventStart[slot + 1] <= event) slot++;
          visit(block, event, block.firstAction + slot);
        }
      });
    }
  }

  private set(action: number, user: number, rows: EventTuple[]): void {
    if (this.actions.removed.has(action)) return;
    this.touched.set(action, (this.touched.get(action) ?? new Map<number, EventTuple[]>()).set(user, rows));
  }
}

/**
 * Merges incoming rows into the stored rows of one user and action. Returns one row for each distinct time, earliest
 * first, or null if nothing changes.
 */
function withValues(
  newFirst: EventTuple | null,
  stored: EventTuple[],
  given: EventRow[],
): EventTuple[] | null {
  const before = valuesByTime(stored);
  const altered = alteredValues(before, given);
  if (!newFirst && altered.size === 0) return null;
  const [user, , via] = newFirst ?? stored[0];
  return [...new Map([...before, ...altered])]
    .sort(([a], [b]) => a - b)
    .map(([time, value], row) => [user, time, row === 0 ? via : NOBODY, value]);
}
