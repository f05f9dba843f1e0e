import { type CascadeEdit, packEdit } from '../../cascades/edit';
import {
  editFollowGraph,
  type Follow,
  type FollowEdits,
  followedSince,
  type FollowGraph,
} from '../../cascades/follow-graph';
import { sinceOrNull } from '../../cascades/follow-index';
import { type Cascade, cascadeOf } from '../../cascades/projection';
import { ALWAYS } from '../../model/tables';
import { eachInTurns, inSpans } from '../../runtime/turns';
import type { Snapshot } from '../snapshot';
import { LARGEST_INLINE_TASK, runStoreTask } from '../work/tasks';
import { CascadesDraft } from './cascades-draft';
import { CatalogDraft } from './catalog-draft';
import type { AddedSettings, Change } from './change';
import { checkAddition } from './check-addition';
import { applyDelta, type ChangeDelta } from './delta';
import { alteredSettings, nextSnapshot, settingsOfChange } from './next-snapshot';

/** A plan holds everything that a store must write for a change, and the snapshot that results. */
export interface ChangePlan {
  delta: ChangeDelta;
  follows: FollowEdits;
  next: Snapshot;
}

/** Works out what a change does, without storing it. Returns null if the change would leave everything as it is. */
export async function planChange(snapshot: Snapshot, change: Change): Promise<ChangePlan | null> {
  const users = new CatalogDraft('user', snapshot.user);
  const actions = new CatalogDraft('action', snapshot.action);
  const cascades = new CascadesDraft(snapshot, users, actions);
  const added: AddedSettings = 'add' in change ? { ...change } : {};
  const asked: Follow[] = [];
  const ask = (follower: number | undefined, followee: number | undefined, since: number) => {
    if (follower === undefined || followee === undefined) return;
    asked.push({ follower, followee, since });
    if (snapshot.settings.undirected) asked.push({ follower: followee, followee: follower, since });
  };

  if ('add' in change) {
    const add = typeof change.add === 'function' ? change.add(snapshot) : change.add;
    const settings = settingsOfChange(snapshot, added);
    await checkAddition(add, settings);
    await users.describe(add.users ?? [], settings);
    await actions.describe(add.actions ?? [], settings);
    if (snapshot.settings.hasValues ?? add.events?.some(({ value }) => typeof value === 'number'))
      added.hasValues = true;
    await cascades.addEvents(add.events ?? [], added.hasValues);
    await eachInTurns(add.follows ?? [], ({ follower, followee, since }) => {
      if (follower !== followee)
        ask(users.findOrCreate(follower), users.findOrCreate(followee), since ?? ALWAYS);
    });
  } else {
    const { remove } = change;
    await users.remove(remove.users ?? []);
    await actions.remove(remove.actions ?? []);
    await cascades.removeUsers();
    await cascades.removeEvents(remove.events ?? []);
    await eachInTurns(remove.follows ?? [], ({ follower, followee }) =>
      ask(users.find(follower), users.find(followee), ALWAYS),
    );
  }

  const follows = await effectOn(snapshot.follows, asked, 'add' in change);
  await cascades.followsChanged(follows.removed.concat(follows.put));
  const after = await editFollowGraph(snapshot.follows, users.keyCount, follows, [...users.removed]);

  const edits = await cascades.toEdits();
  for (const edit of edits) await addArcs(cascadeOf(snapshot.projection, edit.action), edit, after);
  const delta: ChangeDelta = {
    user: users.toEdit(),
    action: actions.toEdit(),
    cascades: edits,
    follows: {
      put: follows.put.map(({ follower, followee, since }) => [follower, followee, sinceOrNull(since)]),
      removed: follows.removed.map(({ follower, followee }) => [follower, followee]),
    },
  };
  const parts = [delta.user, delta.action, follows];
  const keepsRows =
    edits.length === 0 && parts.every(({ put, removed }) => put.length + removed.length === 0);
  if (keepsRows && Object.keys(alteredSettings(snapshot, added)).length === 0) return null;

  const contents = await applyDelta(snapshot, delta, after);
  return { delta, follows, next: await nextSnapshot(snapshot, contents, added) };
}

async function addArcs(cascade: Cascade | null, edit: CascadeEdit, follows: FollowGraph): Promise<void> {
  const size = searchSize(cascade, edit, follows);
  const arcs = await runStoreTask('arcsOfEdit', [cascade, await packEdit(edit), follows], size);
  await inSpans(arcs.length / 2, (from, to) => {
    for (let at = from; at < to; at++) edit.arcs.push([arcs[2 * at], arcs[2 * at + 1]]);
  });
}

// In the estimate of a task's size, scanning this many of a user's followees counts as much as handling one event.
const FOLLOWEES_PER_EVENT = 16;

/** Estimates the work of finding an edited cascade's propagations, which decides whether a worker thread does it. */
function searchSize(cascade: Cascade | null, edit: CascadeEdit, { start }: FollowGraph): number {
  const events = edit.users.length + (cascade ? cascade.to - cascade.from : 0);
  if (events > LARGEST_INLINE_TASK) return events;
  const users = [...edit.users, ...(cascade?.block.user.subarray(cascade.from, cascade.to) ?? [])];
  const sizeOf = (user: number) =>
    1 + Math.min(events, (start[user + 1] - start[user]) / FOLLOWEES_PER_EVENT);
  return users.reduce((sum, user) => sum + sizeOf(user), 0);
}

/** Returns the requested follows that would alter the stored graph, with each pair of users once. */
async function effectOn(stored: FollowGraph, asked: Follow[], adding: boolean): Promise<FollowEdits> {
  const earliest = new Map<string, Follow>();
  await eachInTurns(asked, (follow) => {
    const pair = `${follow.follower}>${follow.followee}`;
    if (follow.since < (earliest.get(pair)?.since ?? Infinity)) earliest.set(pair, follow);
  });
  const edits: FollowEdits = { put: [], removed: [] };
  await eachInTurns(earliest.values(), (follow) => {
    const since = followedSince(stored, follow.follower, follow.followee);
    if (adding && follow.since < since) edits.put.push(follow);
    if (!adding && since < Infinity) edits.removed.push(follow);
  });
  return edits;
}
