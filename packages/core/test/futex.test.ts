import { TimeoutError } from '@syncraft/core';
import { checkSync, checkWait, Futex, labelWait, PENDING } from '@syncraft/core/internal';
import { isPending, runProgram, startThreads, waitContract } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

function create(order = 'in-turn') {
  const words = new Int32Array(new SharedArrayBuffer(8));
  return { words, futex: new Futex(words, 0, order) };
}

function turnstile(order) {
  const { words, futex } = create(order);
  return {
    async wait(options) {
      checkWait(options);
      await futex.wait(
        () => Atomics.exchange(words, 1, 0) || PENDING,
        labelWait(options, 'Futex.wait'),
      );
    },
    allow() {
      Atomics.store(words, 1, 1);
      futex.wake();
    },
  };
}

waitContract('Futex, in turn', () => turnstile('in-turn'));
waitContract('Futex, first in first out', () => turnstile('fifo'));
waitContract('Futex, each', () => turnstile('each'));

describe('without Atomics.waitAsync', () => {
  waitContract('Futex', () => {
    const { waitAsync } = Atomics;
    Atomics.waitAsync = undefined;
    onTestFinished(() => void Object.assign(Atomics, { waitAsync }));
    return turnstile('in-turn');
  });
});

test('a turn passes round blocking and async threads, and no wake-up is lost', async () => {
  const { words } = create();
  const threads = await startThreads(4, new URL('./futex.worker.ts', import.meta.url));
  await Promise.all(threads.map((thread, i) => thread.call('play', words, i, 4, 500, i % 2)));
  expect(words[1]).toBe(2000);
});

test('a wake-up with nothing changed leaves the waiter waiting, and it does not poll', async () => {
  const { futex } = create();
  const controller = new AbortController();
  const attempt = vi.fn(() => PENDING);
  const waiting = futex.wait(attempt, { signal: controller.signal });
  attempt.mockClear();
  futex.wake();
  await vi.waitUntil(() => attempt.mock.calls.length > 0, { timeout: 30_000, interval: 1 });
  attempt.mockClear();
  expect(await isPending(waiting)).toBe(true);
  expect(attempt).not.toHaveBeenCalled();
  controller.abort('done');
  await expect(waiting).rejects.toBe('done');
});

test.each([
  ['fifo', 'serves', [1, 2]],
  ['in-turn', 'passes', [2, 1]],
])('a blocking call on a %s futex %s the async calls before it', async (order, _, expected) => {
  const { futex } = create(order);
  const items = [];
  const take = () => items.shift() ?? PENDING;
  const earlier = futex.wait(take);
  items.push(1, 2);
  futex.wake();
  const later = futex.waitSync(take);
  expect([await earlier, later]).toEqual(expected);
});

test.each([
  ['keeps what it took', 'item', { value: 'item' }],
  ['is cancelled if it took nothing', PENDING, { reason: 'stop' }],
])('an attempt that aborts its own signal %s', async (_, result, outcome) => {
  const { futex } = create();
  const controller = new AbortController();
  let attempt = () => PENDING;
  const waiting = futex.wait(() => attempt(), { signal: controller.signal });
  attempt = () => controller.abort('stop') ?? result;
  futex.serve();
  expect(await Promise.allSettled([waiting])).toMatchObject([outcome]);
});

test('a blocking wait times out, and takes no signal', () => {
  const start = performance.now();
  expect(() => create().futex.waitSync(() => PENDING, { timeout: 3 })).toThrow(TimeoutError);
  expect(performance.now() - start).toBeGreaterThanOrEqual(3);
  expect(() => checkSync({ signal: new AbortController().signal })).toThrow(/signal must be left/);
  expect(() => checkSync({ timeout: -1 })).toThrow(RangeError);
});

test.each([
  ['stays for a pending wait', 'wait', 'woken'],
  ['exits once a wait with a long timeout is granted', 'timed', 'woken'],
  ['exits after an abandoned wait', 'abandon', 'TimeoutError'],
])('the process %s', async (_, mode, output) => {
  expect(await runProgram(new URL('./futex.program.ts', import.meta.url), mode)).toBe(output);
});
