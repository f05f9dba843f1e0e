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

/** When work that gives way began in this turn of the event loop. All such work shares the one allowance. */
let turnStart: number | null = null;

/** Await it between steps of long work. A module's scratch arrays may have been reused afterwards. */
export function giveWay(): Promise<void> | undefined {
  if (turnStart === null) {
    turnStart = performance.now();
    setImmediate(() => (turnStart = null));
  }
  return performance.now() - turnStart < LONGEST_TURN_MS ? undefined : letOthersRun();
}

/** So many items take a few milliseconds at most, even with text to compare or objects to make. */
export const ITEMS_PER_STEP = 4096;

/** Covers the places from 0 up to `length` in short spans, and gives way between them. */
export const inSpans = (length: number, work: (from: number, to: number) => void): Promise<void> =>
  finishInTurns(stepsOver(length, work));

/** `inSpans` for work that a worker does at once, and the main thread in turns. */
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

/** Visits each item, and gives way now and then. `inSpans` is faster where a visit is next to nothing. */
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

/** `Map.groupBy`, giving way now and then. */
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

/** A sorted copy, by a stable merge sort that gives way. Items that are in order already take linear time. */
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

/** Runs tasks in the order given, each after the one before has ended, well or badly. */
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
