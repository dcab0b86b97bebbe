import { AsyncLocalStorage } from 'node:async_hooks';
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
  expect(group.pending).toBe(0);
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
  for (let i = 0; i < 100_000; i++) group.run(1);
  await group.flush();
  expect(sum).toBe(100_000);
});
