import { OneAtATime, takeTurns } from '../../runtime/turns';
import { runTask, type TaskName, type Tasks } from './tasks';
import type { WorkerPool } from './worker-pool';

// This many steps take a few milliseconds at most, which is about the cost of handing a task to a worker.
const MOST_STEPS_ON_THE_SPOT = 100_000;
const ITEMS_PER_TURN = 2000;

/** Runs one request's work so that other requests keep their share of the workers and of the main thread. */
export class RequestScheduler {
  private readonly lanes: { queue: OneAtATime; tasks: number }[];
  private readonly turns = new OneAtATime();
  private readonly pause = takeTurns();

  constructor(
    private readonly workers: WorkerPool,
    workerCount: number,
    private readonly signal: AbortSignal,
  ) {
    this.lanes = Array.from({ length: workerCount }, () => ({
      queue: new OneAtATime(),
      tasks: 0,
    }));
  }

  /** A request queues no more tasks at once than there are workers, so a large one cannot crowd out the rest. */
  inWorker<Name extends TaskName>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    const lane = this.lanes.reduce((least, other) => (other.tasks < least.tasks ? other : least));
    lane.tasks++;
    return lane.queue.run(() => this.workers.run(name, args, this.signal)).finally(() => lane.tasks--);
  }

  /** Runs a task on the main thread if it is small, and else in a worker. A step is about one item read. */
  async bySize<Name extends TaskName>(
    steps: number,
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    if (steps > MOST_STEPS_ON_THE_SPOT) return this.inWorker(name, ...args);
    await this.turn();
    return runTask(name, args);
  }

  /** Filters a long list on the main thread, a piece at a time, because texts would have to be copied to a worker. */
  async filter<Item>(items: ArrayLike<Item>, keeps: (item: Item) => boolean): Promise<Item[]> {
    const kept: Item[] = [];
    for (let at = 0; at < items.length; at++) {
      if (at % ITEMS_PER_TURN === 0) await this.turn();
      if (keeps(items[at])) kept.push(items[at]);
    }
    return kept;
  }

  /**
   * Await a turn before each piece of work on the main thread. A query can ask for thousands of pieces at once, which
   * would otherwise run back to back and hold up other requests and the deadline's timer.
   */
  turn(): Promise<void> {
    return this.turns.run(() => this.pause().then(() => this.signal.throwIfAborted()));
  }
}
