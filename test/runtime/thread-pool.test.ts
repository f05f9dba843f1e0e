import { join } from 'node:path';
import { ProxiError } from '../../src/model/errors';
import { sharedBytesAllocated } from '../../src/runtime/shared-memory';
import { ThreadLostError, ThreadPool } from '../../src/runtime/thread-pool';

describe.each([
  ['that stays', {}],
  ['that starts when needed', { idleMs: 5000 }],
])('a pool with a thread %s', (_, options) => {
  let pool;
  const open = (script) => (pool = new ThreadPool(join(__dirname, script), { threads: 1, ...options }));
  const doubled = async () => [...(await pool.run('double', [Uint8Array.of(1, 2)]))];
  beforeEach(() => void open('thread-tasks.cjs'));
  afterEach(() => pool.destroy());

  test('moves the arrays that it is told to, and counts the shared memory that a task allocates', async () => {
    const numbers = new Uint8Array(100).fill(3);
    expect([(await pool.run('double', [numbers], { transfer: [numbers] }))[99], numbers.length]).toEqual([
      6, 0,
    ]);
    const before = sharedBytesAllocated();
    await pool.run('allocate', [1000]);
    expect(sharedBytesAllocated() - before).toBe(4000);
  });

  test("passes on a task's errors", async () => {
    const refusal = await pool.run('refuse', []).catch((error) => error);
    expect([refusal instanceof ProxiError, refusal.code, refusal.message]).toEqual([
      true,
      'BUSY',
      'Not now.',
    ]);
    await expect(pool.run('fail', [])).rejects.toMatchObject({ name: 'RangeError', message: 'Too far.' });
  });

  test('fails a task whose thread dies, leaves none waiting behind it, and goes on', async () => {
    const [lost, behind] = await Promise.allSettled([pool.run('die', []), doubled()]);
    expect(lost['reason'].message).toBe('A worker thread ended before it finished die.');
    expect(behind['value'] ?? behind['reason']).toEqual(
      'idleMs' in options ? expect.any(ThreadLostError) : [2, 4],
    );
    expect(await doubled()).toEqual([2, 4]);
  });

  test('fails every task if its threads cannot start', async () => {
    await pool.destroy();
    open('missing.cjs');
    for (let round = 0; round < 3; round++) {
      const outcomes = await Promise.allSettled([doubled(), doubled(), doubled()]);
      expect(outcomes.map((outcome) => outcome['reason'])).toEqual(
        Array(3).fill(expect.any(ThreadLostError)),
      );
    }
  });

  test('ends a task when its signal aborts, and goes on', async () => {
    await doubled();
    const cancel = new AbortController();
    const spinning = pool.run('spin', [], { signal: cancel.signal });
    cancel.abort(new Error('gone'));
    await expect(spinning).rejects.toThrow('gone');
    expect(await doubled()).toEqual([2, 4]);
  });
});
