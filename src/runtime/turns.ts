import { setImmediate as letOthersRun } from 'node:timers/promises';

const LONGEST_TURN_MS = 10;

/** Returns a function to await between steps of long work, so that requests are answered meanwhile. */
export function takeTurns(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_TURN_MS) return;
    await letOthersRun();
    since = performance.now();
  };
}

/**
 * Records when long-running work first ran in the current turn of the event loop. All such work shares one time limit
 * per turn, counted from that moment.
 */
let turnStart: number | null = null;

/**
 * Lets other requests run if long work has used up this turn of the event loop. Await it between steps, and assume
 * that other code has overwritten any shared scratch arrays afterwards.
 */
export function giveWay(): Promise<void> | undefined {
  if (turnStart === null) {
    turnStart = performance.now();
    setImmediate(() => (turnStart = null));
  }
  return performance.now() - turnStart < LONGEST_TURN_MS ? undefined : letOthersRun();
}

/** Handling this many items takes a few milliseconds at most, even if it compares texts or creates objects. */
export const ITEMS_PER_STEP = 4096;

/** Calls `work` on short spans that cover 0 up to `length`, and lets other requests run between them. */
export const inSpans = (length: number, work: (from: number, to: number) => void): Promise<void> =>
  finishInTurns(stepsOver(length, work));

/**
 * Calls `work` on short spans from 0 up to `length`, and yields after each. A worker thread can run the generator
 * straight through, while the main thread can answer requests between spans.
 */
export function* stepsOver(length: number, work: (from: number, to: number) => void): Generator<void, void> {
  for (let from = 0; from < length; from += ITEMS_PER_STEP) {
    work(from, Math.min(length, from + ITEMS_PER_STEP));
    yield;
  }
}

export function finishAtOnce<Result>(steps: Generator<void, Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

export async function finishInTurns<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await giveWay();
  }
}

/** Visits each item, and lets other requests run now and then. `inSpans` is faster where a visit does very little. */
export async function eachInTurns<Item>(
  items: Iterable<Item>,
  visit: (item: Item, at: number) => void,
): Promise<void> {
  let at = 0;
  for (const item of items) {
    visit(item, at++);
    if (at % (ITEMS_PER_STEP / 8) === 0) await giveWay();
  }
}

/** Groups items by key as `Map.groupBy` does, and lets other requests run now and then. */
export async function groupInTurns<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Promise<Map<Key, Item[]>> {
  const groups = new Map<Key, Item[]>();
  await eachInTurns(items, (item) => {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return groups;
}

/**
 * Returns a stably sorted copy, and lets other requests run meanwhile. Items that are already in order take linear
 * time.
 */
export async function sortInTurns<Item>(
  items: readonly Item[],
  compare: (a: Item, b: Item) => number,
): Promise<Item[]> {
  await giveWay();
  if (items.length <= ITEMS_PER_STEP) return items.toSorted(compare);
  const left = await sortInTurns(items.slice(0, items.length >> 1), compare);
  const right = await sortInTurns(items.slice(left.length), compare);
  const merged = left.concat(right);
  if (compare(left[left.length - 1], right[0]) <= 0) return merged;
  let [l, r] = [0, 0];
  await inSpans(merged.length, (from, to) => {
    for (let at = from; at < to; at++) {
      const isLeft = r === right.length || (l < left.length && compare(left[l], right[r]) <= 0);
      merged[at] = isLeft ? left[l++] : right[r++];
    }
  });
  return merged;
}

/** Runs tasks in the order given. Each starts once the task before it has succeeded or failed. */
export class OneAtATime {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
