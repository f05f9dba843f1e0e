import { join } from 'node:path';
import { Analyst, analystOptions } from '../../src/analysis/analyst';
import { everyonesTests, rankInScope } from '../../src/analysis/loaders/everyone';
import { spreadPass } from '../../src/analysis/work/spread-pass';
import { cutIntoParts } from '../../src/cascades/parts';
import { rankCounted, rankEveryone } from '../../src/cascades/ranking';
import { EVERYTHING } from '../../src/cascades/scope';
import { generate } from '../../src/generate/generate';
import { readSettings } from '../../src/runtime/settings';
import { addTimings, bytesForTimings, testEveryone } from '../../src/statistics/test-everyone';
import { MemoryStore } from '../../src/store/memory/memory-store';
import { countEveryone } from '../../src/store/snapshot';
import { scratchFolder } from '../support/folders';
import { importInto } from '../support/stores';

const WEEK = 7 * 86_400e6;
const store = new MemoryStore();
let snapshot, analyst, tasks;

beforeAll(async () => {
  const folder = join(scratchFolder(), 'movies');
  await generate(folder, { shape: 'movies', scale: 0.025, seed: 0 });
  ({ snapshot } = await importInto(store, folder));
});
afterEach(async () => {
  await analyst?.close();
});

function startWorkers(workers) {
  tasks = [];
  const options = analystOptions(readSettings({ PROXI_WORKERS: String(workers) }));
  analyst = new Analyst(store, { ...options, onTask: (name) => tasks.push(name) });
}

const bytesOf = (result) =>
  Object.entries(result).map(([name, { buffer }]) => `${name} ${Buffer.from(buffer).toString('base64')}`);

/** Counts followups a block to a task. `after` runs after each, and may run it again. */
const countByBlock = (view, after?) =>
  spreadPass(view, {
    partSize: 1,
    bytes: 4 * snapshot.followups.length,
    addPart: async (sums, part) => {
      const add = () => view.scheduler.inWorker('addFollowups', sums, part, EVERYTHING);
      await add();
      await after?.(add);
    },
  }).then((counted) => rankCounted(counted, snapshot.user.place).followups.join());

test('the parts hold every block once, in order', () => {
  const { projection } = snapshot;
  const places = (parts) => parts.flat().map((block) => projection.indexOf(block));
  for (const partSize of [1, 100_000, 400_000, 1e9]) {
    for (const threads of [1, 2, 3, 50])
      expect(places(cutIntoParts(projection, partSize, threads))).toEqual([...projection.keys()]);
  }
  expect([1, 400_000, 1e9].map((size) => cutIntoParts(projection, size, 2).length)).toEqual([
    projection.length,
    2,
    1,
  ]);
  expect(cutIntoParts([], 1, 2)).toEqual([[]]);
});

test.each([1, 2, 3])(
  "everyone's chance test has the same bits on %i workers as in one pass",
  async (workers) => {
    startWorkers(workers);
    const view = await analyst.read();
    const scope = { ...EVERYTHING, noneOf: [0, snapshot.dictionary.index.firstUserFeature] };
    const timings = new ArrayBuffer(bytesForTimings(snapshot.network));
    addTimings(timings, snapshot.network, scope, WEEK);
    const expected = testEveryone(snapshot.network, [timings]);
    expect(expected.qValue.filter((q) => !Number.isNaN(q)).length).toBeGreaterThan(10);
    expect(bytesOf(await everyonesTests(view, scope, WEEK))).toEqual(bytesOf(expected));
    expect(tasks.filter((name) => name === 'addTimings')).toHaveLength(workers);

    const near = { ...scope, maxHops: 2 };
    expect(bytesOf(await rankInScope(view, near))).toEqual(bytesOf(rankEveryone(snapshot.network, near)));
  },
);

test("another request's task runs between the parts of a pass", async () => {
  startWorkers(2);
  const [view, other] = [await analyst.read(), await analyst.read()];
  const pass = countByBlock(view);
  const meanwhile = other.scheduler.inWorker('periodOfEvents', snapshot.projection);
  expect(await pass).toBe(snapshot.followups.join());
  await meanwhile;
  expect(tasks).toHaveLength(snapshot.projection.length + 1);
  expect(tasks.indexOf('periodOfEvents')).toBeLessThanOrEqual(2);
});

test('a cancelled pass starts no more parts', async () => {
  startWorkers(2);
  const cancel = new AbortController();
  const pass = countByBlock(await analyst.read(cancel.signal), () => cancel.abort(new Error('gone')));
  await expect(pass).rejects.toThrow('gone');
  expect(tasks).toHaveLength(2);
});

test('a part that runs twice, as after the death of its worker, is not counted twice', async () => {
  startWorkers(2);
  const view = await analyst.read();
  let repeats = 1;
  expect(await countByBlock(view, (again) => repeats-- > 0 && again())).toBe(snapshot.followups.join());
  await expect(countByBlock(view, (again) => again())).rejects.toThrow('Workers kept ending');
});

test('counting everyone again gives the followups that the import found', async () => {
  const followups = await countEveryone(snapshot.projection, snapshot.followups.length);
  expect(followups.join()).toBe(snapshot.followups.join());
});

test('a pass makes do with one worker where the queue has no room for more', async () => {
  analyst = new Analyst(store, analystOptions(readSettings({ PROXI_WORKERS: '2', PROXI_MAX_QUEUE: '0' })));
  const [other, view] = [await analyst.read(), await analyst.read()];
  const busy = other.scheduler.inWorker('cubeOfNetwork', snapshot.network, EVERYTHING);
  expect(await countByBlock(view)).toBe(snapshot.followups.join());
  await busy;
});
