import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { WorkerGroup } from '@syncraft/pool';
import { expect, test, vi } from 'vitest';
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
