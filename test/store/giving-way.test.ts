import { join } from 'node:path';
import { Piscina } from 'piscina';
import { sharedBytesAllocated } from '../../src/runtime/shared-memory';
import { ITEMS_PER_STEP, sortInTurns } from '../../src/runtime/turns';
import { applyDelta } from '../../src/store/changes/delta';
import { planChange } from '../../src/store/changes/plan-change';
import { exportFolder } from '../../src/store/export-folder';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { ProjectionBuilder } from '../../src/store/projection-builder';
import { scratchFolder } from '../support/folders';
import { importInto } from '../support/stores';
import { byIds } from './by-ids';

const USERS = 52_000;
const STEPS_PER_PASS = Math.floor(USERS / ITEMS_PER_STEP);
const START = 1.6e9;
const lines = (header, length, line) => [header, ...Array.from({ length }, (_, at) => line(at))].join('\n');

/** One cascade in which everyone takes part, shaped as a binary tree, and a small one. */
let snapshot;
beforeAll(async () => {
  ({ snapshot } = await importInto(new MemoryStore(), {
    'log.csv': `${lines('user,action,time', USERS, (at) => `u${at},viral,${START + at}`)}\nu0,quiet,${START}`,
    'follows.csv': lines('follower,followee', USERS - 1, (at) => `u${at + 1},u${at >> 1}`),
    'users.csv': lines('id,town', USERS, (at) => `u${at},town ${at % 7}`),
  }));
});
afterEach(() => jest.restoreAllMocks());

/** Runs work on a clock by which every step outlasts a turn, and tells how it let others run. */
async function watch(work) {
  let now = performance.now();
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const run = jest.spyOn(Piscina.prototype, 'run');
  let turns = 0;
  let ticker = setImmediate(function tick() {
    turns++;
    ticker = setImmediate(tick);
  });
  const result = await work().finally(() => clearImmediate(ticker));
  const tasks = run.mock.calls.map(([{ name }]) => name);
  for (const spy of [clock, run]) spy.mockRestore();
  return { result, turns, tasks };
}

const described = (name, value) => ({ id: 'new', attributes: [{ name, values: [value] }] });

test.each([
  ['a user', { add: { users: [{ id: 'new' }] } }, 2],
  ['a user with an attribute', { add: { users: [described('town', 'Oslo')] } }, 7],
  ['a follow that changes no cascade', { add: { follows: [{ follower: 'new', followee: 'u9' }] } }, 3],
])(
  'adding %s gives way throughout each pass over everyone, and needs no thread',
  async (_, change, passes) => {
    const { turns, tasks } = await watch(() => planChange(snapshot, change));
    expect(turns).toBeGreaterThanOrEqual(passes * STEPS_PER_PASS);
    expect(tasks).toEqual([]);
  },
);

test('a user without attributes leaves the columns and the features as they are', async () => {
  const { next } = await planChange(snapshot, { add: { users: [{ id: 'new' }] } });
  expect(next.user.columns.get('town')).toBe(snapshot.user.columns.get('town'));
  expect(next.dictionary.features).toBe(snapshot.dictionary.features);
  expect(next.dictionary.index.user.items).toBe(snapshot.dictionary.index.user.items);
  expect(next.dictionary.index.user.start.slice(-2).join()).toBe(`${USERS},${USERS}`);
});

test('only a large cascade is worked on by another thread, whose shared memory is counted', async () => {
  const joining = (action) => ({ add: { events: [{ user: 'new', action, time: 2e15, via: 'u0' }] } });
  expect((await watch(() => planChange(snapshot, joining('quiet')))).tasks).toEqual([]);

  const { result: plan, tasks } = await watch(() => planChange(snapshot, joining('viral')));
  expect(tasks).toEqual(['arcsOfEdit', 'rebuildCascade']);
  const allocated = sharedBytesAllocated();
  const replayed = await watch(() => applyDelta(snapshot, JSON.parse(JSON.stringify(plan.delta))));
  expect(replayed.tasks).toEqual(['rebuildCascade']);
  expect([plan.next.followups[0], replayed.result.followups[0]]).toEqual([USERS, USERS]);
  // The worker's copy of the cascade, and the block that it is joined into.
  expect(sharedBytesAllocated() - allocated).toBeGreaterThan(
    1.9 * plan.next.projection[0].time.buffer.byteLength,
  );
});

test('changes that the other thread works out equal a fresh import', async () => {
  const { result: after, tasks } = await watch(async () => {
    const { next } = await planChange(snapshot, { remove: { users: ['u1'] } });
    const add = {
      events: [{ user: 'new', action: 'viral', time: 1e15 }],
      follows: [{ follower: 'u3', followee: 'new' }],
      users: [described('score', '1.5')],
    };
    return (await planChange(next, { add })).next;
  });
  expect(new Set(tasks)).toEqual(new Set(['arcsOfEdit', 'rebuildCascade', 'kindsOfColumns']));
  const out = join(scratchFolder(), 'out');
  await exportFolder(out, after);
  const { snapshot: fresh } = await importInto(new MemoryStore(), out);
  expect(JSON.stringify(byIds(after)) === JSON.stringify(byIds(fresh))).toBe(true);
});

test('a large cascade that is read from a store is built by another thread', async () => {
  const builder = new ProjectionBuilder(() => undefined);
  const { result: blocks, tasks } = await watch(() => {
    for (let first = 0; first < USERS; first += 2000) {
      const users = Array.from({ length: 2000 }, (_, at) => first + at);
      const [vias, sources] = [users.map(() => -1), users.map((user) => user - 1)];
      builder.add({ key: 0, user: users, time: users, via: vias, value: [], sources, targets: users });
    }
    return builder.finish(1);
  });
  expect(tasks).toEqual(['storedBlock']);
  expect([blocks.length, blocks[0].arcs.length, blocks[0].ancestors.at(-1)]).toEqual([
    1,
    USERS - 1,
    USERS - 1,
  ]);
});

test('a long sort gives way, and is stable', async () => {
  const items = Array.from({ length: 5 * ITEMS_PER_STEP + 1 }, (_, at) => [(at * 7919) % 1000, at]);
  const byFirst = (a, b) => a[0] - b[0];
  const { result, turns } = await watch(() => sortInTurns(items, byFirst));
  expect(result.join()).toBe(items.toSorted(byFirst).join());
  expect(turns).toBeGreaterThan(15);
});
