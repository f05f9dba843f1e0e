import { type Network, userKeyCount } from '../cascades/network';
import type { Scope } from '../cascades/scope';
import { placeAmong } from '../model/ordering';
import type { Micros } from '../model/tables';
import { NO_TIMING, pValueOf, type TimingCounts, TimingSums } from './chance-test';
import { addExactly } from './exact-sums';
import { adjustForDiscoveries } from './significance';
import { WindowPass } from './window-pass';

const FIGURES = Object.keys(NO_TIMING) as (keyof TimingCounts)[];

/**
 * This table holds users' chance tests, with a column for each figure. It leaves out users who had no follower act
 * within a window of their events.
 */
export interface TestTable extends Record<keyof TimingCounts, Float64Array> {
  /** These are the keys of the tested users, in ascending order. */
  users: Uint32Array;
}

export interface EveryonesTests extends TestTable {
  /** A user who has no p-value has NaN here. */
  qValue: Float64Array;
}

export function tableOfTests(users: Uint32Array, testAt: (place: number) => TimingCounts): TestTable {
  const columns = FIGURES.map((name) => [name, new Float64Array(users.length)]);
  const table = { ...Object.fromEntries(columns), users } as TestTable;
  for (let place = 0; place < users.length; place++) {
    const test = testAt(place);
    for (const name of FIGURES) table[name][place] = test[name];
  }
  return table;
}

export function testOfUser(tests: TestTable, user: number): TimingCounts {
  const place = placeAmong(tests.users, user);
  if (place < 0) return NO_TIMING;
  const test = { ...NO_TIMING };
  for (const name of FIGURES) test[name] = tests[name][place];
  return test;
}

export function qValueOfUser(tests: EveryonesTests, user: number): number | null {
  const place = placeAmong(tests.users, user);
  return place < 0 || Number.isNaN(tests.qValue[place]) ? null : tests.qValue[place];
}

/**
 * Returns the bytes that one thread needs to run the chance test on everyone: sums for each
 * user, and a float per follow.
 */
export const bytesForTimings = (network: Network): number =>
  TimingSums.bytesFor(userKeyCount(network)) +
  Float64Array.BYTES_PER_ELEMENT * network.follows.followee.length;

const timingsIn = (memory: ArrayBufferLike, network: Network) => ({
  sums: new TimingSums(userKeyCount(network), memory),
  leads: new Float64Array(memory, TimingSums.bytesFor(userKeyCount(network))),
});

/** Adds every user's chance test counts to one thread's memory. The network may hold only some of the event blocks. */
export function addTimings(memory: ArrayBufferLike, network: Network, scope: Scope, window: Micros): void {
  const { sums, leads } = timingsIn(memory, network);
  const pass = new WindowPass(network, scope, window, sums, leads);
  for (const block of network.projection) pass.addBlock(block);
}

/** Makes every user's chance test from what `addTimings` added up on any number of threads. */
export function testEveryone(network: Network, memories: ArrayBufferLike[]): EveryonesTests {
  const timings = memories.map((memory) => timingsIn(memory, network));
  const { followee } = network.follows;
  const squares = new Float64Array(2 * userKeyCount(network));
  for (let follow = 0; follow < followee.length; follow++) {
    let lead = 0;
    for (const { leads } of timings) lead += leads[follow];
    if (lead !== 0) addExactly(squares, 2 * followee[follow], lead * lead);
  }

  const all = timings.map(({ sums }) => sums);
  const users = new Uint32Array(all.length > 0 ? userKeyCount(network) : 0)
    .map((_, user) => user)
    .filter((user) => !all.every((sums) => sums.isEmpty(user)));
  const pValues = new Float64Array(users.length);
  const table = tableOfTests(users, (place) => {
    const user = users[place];
    const test = TimingSums.totalAt(all, user, squares[2 * user] + squares[2 * user + 1]);
    pValues[place] = pValueOf(test) ?? NaN;
    return test;
  });
  return { ...table, qValue: adjustForDiscoveries(pValues) };
}
