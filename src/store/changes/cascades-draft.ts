import type { CascadeEdit } from '../../cascades/edit';
import { EventFinder } from '../../cascades/first-events';
import type { Follow } from '../../cascades/follow-graph';
import { type Block, cascadeOf } from '../../cascades/projection';
import { eventTuple, type EventTuple } from '../../model/event-table';
import { EVENT_COLUMNS, type EventTable, NOBODY } from '../../model/tables';
import { eachInTurns, giveWay, groupInTurns, inSpans } from '../../runtime/turns';
import type { Snapshot } from '../snapshot';
import type { CatalogDraft } from './catalog-draft';
import type { EventRow } from './change';
import { namesSomeone, timeAndViaAt, standsBefore } from './standing-event';

/** Gathers the events that a change adds, alters, removes or gives other propagations. */
export class CascadesDraft {
  /** By action, then by user; null for an event that goes. */
  private readonly touched = new Map<number, Map<number, EventTuple | null>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly users: CatalogDraft,
    private readonly actions: CatalogDraft,
  ) {}

  async addEvents(rows: EventRow[]): Promise<void> {
    const finder = new EventFinder();
    for (const [action, ofAction] of await groupInTurns(rows, (row) =>
      this.actions.findOrCreate(row.action),
    )) {
      const cascade = cascadeOf(this.snapshot.projection, action);
      if (cascade) await finder.openInTurns(cascade);
      const byUser = await groupInTurns(ofAction, (row) => this.users.findOrCreate(row.user));
      await eachInTurns(byUser, ([user, repeats]) => {
        const row = repeats.reduce((a, b) => (standsBefore(b, a) ? b : a));
        const event = cascade ? finder.find(user) : -1;
        if (
          cascade &&
          event >= 0 &&
          !standsBefore(row, timeAndViaAt(cascade.block, event, this.snapshot.user.ids))
        )
          return;
        this.set(action, user, this.tupleOf(row));
      });
      await giveWay();
    }
  }

  /** Takes out the removed users' events, and blanks each `via` that names them. */
  async removeUsers(): Promise<void> {
    if (this.users.removed.size === 0) return;
    const removed = new Uint8Array(this.users.keyCount);
    for (const user of this.users.removed) removed[user] = 1;
    for (const [place, { name, holdsUsers, empty }] of EVENT_COLUMNS.entries()) {
      if (!holdsUsers || empty === null) continue;
      await this.eachEventNaming(name, removed, (block, event, action) =>
        this.set(action, block.user[event], eventTuple(block, event).with(place, empty)),
      );
    }
    await this.eachEventNaming('user', removed, ({ user }, event, action) =>
      this.set(action, user[event], null),
    );
  }

  /** Touches the follower's event wherever the followee acted before it. */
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
        this.set(action, user, eventTuple(block, event));
      }
    });
  }

  /** The edits, with their propagations still to be worked out. */
  async toEdits(): Promise<CascadeEdit[]> {
    const edits: CascadeEdit[] = [];
    for (const [action, touched] of this.touched) {
      const edit: CascadeEdit = { action, users: [], events: [], arcs: [] };
      await eachInTurns(touched, ([user, event]) => {
        edit.users.push(user);
        if (event) edit.events.push(event);
      });
      edits.push(edit);
      await giveWay();
    }
    return edits;
  }

  private tupleOf(row: EventRow): EventTuple {
    return EVENT_COLUMNS.map(({ name, empty }) => {
      const value = row[name];
      if (typeof value === 'number') return value;
      return namesSomeone(value) ? this.users.findOrCreate(value) : (empty ?? NOBODY);
    });
  }

  /** Visits each stored event that has a marked user in this column, in order of action and time. */
  private async eachEventNaming(
    column: keyof EventTable,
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

  private set(action: number, user: number, event: EventTuple | null): void {
    if (this.actions.removed.has(action)) return;
    this.touched.set(
      action,
      (this.touched.get(action) ?? new Map<number, EventTuple | null>()).set(user, event),
    );
  }
}
