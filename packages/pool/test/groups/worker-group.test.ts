import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { WorkerGroup } from '@syncraft/pool';
import { expect, test, vi } from 'vitest';
import { deferred } from '../deferred.js';
import { groupContract } from './group.contract.js';
import task from './tasks.js';

groupContract((options) => new WorkerGroup({ task, ...options }));

test('with no task, it calls each argument', async () => {
  const group = new WorkerGroup({ size: 1 });
  expect(await group.run(({ workerId, signal }) => [workerId, signal.aborted])).toEqual([0, false]);
  await expect(group.run(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  await expect(group.run(5)).rejects.toThrow(/must be a function, got 5/);
  const { result } = await group.submit(() => 1);
  expect([await result, await group.tryRun(async () => 2), group.pending]).toEqual([1, 2, 0]);
});

test("each task runs in its own caller's async context", async () => {
  const storage = new AsyncLocalStorage();
  const group = new WorkerGroup({ size: 2, capacity: 1, task: () => turn(storage.getStore()) });
  const ids = [1, 2, 3, 4, 5];
  const run = (id) =>
    storage.run(id, () => group.run(id, id % 2 ? { timeout: 60_000 } : undefined));
  expect(await Promise.all(ids.map(run))).toEqual(ids);
  storage.disable();
});

test('a cancel between the grant of a worker and the start runs nothing', async () => {
  const group = new WorkerGroup({ size: 1 });
  const controller = new AbortController();
  const fn = vi.fn();
  const result = group.run(fn, { signal: controller.signal });
  controller.abort('stop');
  await expect(result).rejects.toBe('stop');
  await group.close();
  expect(fn).not.toHaveBeenCalled();
});

test('a lazy thenable is started once', async () => {
  const then = vi.fn((resolve) => resolve(1));
  expect(await new WorkerGroup({ size: 1 }).run(() => ({ then }))).toBe(1);
  expect(then).toHaveBeenCalledTimes(1);
});

test('a long queue of synchronous tasks overflows no stack', async () => {
  let sum = 0;
  const group = new WorkerGroup({
    size: 2,
    task: (n) => {
      sum += n;
    },
  });
  for (let i = 0; i < 30_000; i++) group.run(1);
  await group.flush();
  expect(sum).toBe(30_000);
});

test('no task starts inside a call, and tasks start in order as workers come and go', async () => {
  const started = [];
  const group = new WorkerGroup({
    size: 3,
    async task(n) {
      started.push(n);
      for (let tick = 0; tick < n % 4; tick++) await undefined;
    },
  });
  const ids = Array.from({ length: 200 }, (_, n) => n);
  for (const n of ids) {
    group.run(n);
    expect(started).not.toContain(n);
    for (let tick = 0; tick < n % 3; tick++) await undefined;
  }
  await group.flush();
  expect(started).toEqual(ids);
});

test('one abort cancels running and queued tasks, and starts none of the queued', async () => {
  const controller = new AbortController();
  const task = vi.fn((_, { signal }) => once(signal, 'abort'));
  const group = new WorkerGroup({ size: 2, capacity: 2, task });
  const results = [1, 2, 3, 4, 5, 6].map((n) => group.run(n, { signal: controller.signal }));
  await turn();
  controller.abort('stop');
  for (const { reason } of await Promise.allSettled(results)) expect(reason).toBe('stop');
  await group.close();
  expect(task).toHaveBeenCalledTimes(2);
});

test('it runs where there is no async context to carry', async () => {
  const lookUp = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
  const group = new WorkerGroup({ size: 1, task: (n) => 2 * n });
  lookUp.mockRestore();
  expect(await Promise.all([1, 2].map((n) => group.run(n)))).toEqual([2, 4]);
});

function spin(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
}

test.each([2, Infinity])('busy tasks at a size of %d start none past its timeout', async (size) => {
  const group = new WorkerGroup({ size, task: () => spin(15) });
  const results = await Promise.allSettled([1, 2, 3].map((n) => group.run(n, { timeout: 10 })));
  expect(results.slice(1).map(({ reason }) => reason.name)).toEqual([
    'TimeoutError',
    'TimeoutError',
  ]);
  await group.flush();
  expect(group.stats.runTime.min).toBeGreaterThanOrEqual(14.9);
});

test('timers fire between tasks that never wait', async () => {
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  const group = new WorkerGroup({ size: 1, task: () => hasFired || spin(3) });
  const results = await Promise.all(Array.from({ length: 20 }, () => group.run()));
  expect(results.at(-1)).toBe(true);
});

test('tasks and timeouts follow faked timers', async () => {
  vi.useFakeTimers();
  try {
    const task = (n) => new Promise((resolve) => setTimeout(resolve, 1000, n));
    const group = new WorkerGroup({ size: 1, task, onStart() {}, idleTimeout: 400 });
    const results = Promise.allSettled([
      group.run(1),
      group.run(2, { timeout: 500 }),
      group.run(3),
    ]);
    await vi.runAllTimersAsync();
    expect((await results).map((r) => r.value ?? r.reason.name)).toEqual([1, 'TimeoutError', 3]);
    expect(group.workers).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});

test('one abort lets none of its calls into the queue, or take a token', async () => {
  const controller = new AbortController();
  const rateLimit = { tryAcquire: vi.fn(() => true), acquire: async () => {} };
  const group = new WorkerGroup({ size: 1, capacity: 1, rateLimit, task() {} });
  const { signal } = controller;
  const calls = ['run', 'run', 'submit', 'submit'].map((method) => group[method](0, { signal }));
  controller.abort('stop');
  for (const { reason } of await Promise.allSettled(calls)) expect(reason).toBe('stop');
  expect(rateLimit.tryAcquire).toHaveBeenCalledTimes(1);
});

test('a pause or a smaller size holds back tasks that have a worker and have not started', async () => {
  const gate = deferred();
  const started = [];
  const group = new WorkerGroup({ size: 4, fetchSize: 3, task: (n) => started.push(n) && gate });
  for (const n of [1, 2, 3, 4, 5, 6, 7]) group.run(n);
  group.pause();
  await turn();
  expect(started).toEqual([]);
  group.resume();
  group.resize(2);
  await turn();
  expect([started, group.workers]).toEqual([[1, 2], 2]);
  gate.resolve();
  await group.close();
  expect(started).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test('a size of Infinity runs every task at once, and keeps few of the workers', async () => {
  const gate = deferred();
  const group = new WorkerGroup({ size: Infinity, task: () => gate });
  group.pause();
  const results = Promise.all(Array.from({ length: 20_000 }, () => group.run()));
  expect(group.workers).toBe(0);
  group.resume();
  expect(group.stats.running).toBe(20_000);
  gate.resolve();
  await results;
  await turn();
  expect(group.workers).toBe(1024);
});

test('stats gives percentiles, and keeps them true when it samples', async () => {
  const group = new WorkerGroup({ size: 1, task: spin });
  expect(Object.values(group.stats.runTime)).toEqual([0, 0, 0, 0, 0, 0, 0]);
  await Promise.all([20, 1, 1, 1].map((ms) => group.run(ms)));
  const { runTime, waitTime } = group.stats;
  expect(runTime.p50).toBeGreaterThan(0.97);
  expect(runTime.p99).toBeGreaterThan(19.5);
  expect(waitTime.p50).toBeGreaterThan(19.5);
  await Promise.all(Array.from({ length: 20_000 }, () => group.run(0)));
  expect(group.stats.completed).toBe(20_004);
  expect(group.stats.runTime.p90).toBeLessThan(runTime.min);
  expect(group.stats.runTime.max).toBeGreaterThanOrEqual(runTime.max);
});

// These wait out the real delays, so they run side by side.
test.concurrent('a start that failed once is tried again while a task waits', async () => {
  let starts = 0;
  const onError = vi.fn();
  const group = new WorkerGroup({
    size: 2,
    onError,
    onStart: () => ++starts === 2 && Promise.reject(7),
  });
  const gate = deferred();
  await Promise.all([group.run(() => gate), group.run(() => gate.resolve())]);
  expect([starts, onError.mock.calls]).toEqual([3, [[7]]]);
});

test.concurrent('close ends though onStart hangs', async () => {
  const group = new WorkerGroup({ size: 2, onStart: (id) => id === 1 && deferred() });
  await Promise.all([group.run(() => 1), group.run(() => 2), group.close()]);
  expect(group.workers).toBe(0);
});

test.concurrent('destroy ends though onStop hangs', async () => {
  const group = new WorkerGroup({ size: 1, onStop: () => deferred() });
  await group.run(() => 1);
  await expect(group.close({ timeout: 5 })).rejects.toThrow('WorkerGroup.close timed out');
  await group.destroy();
  expect(group.workers).toBe(0);
});
