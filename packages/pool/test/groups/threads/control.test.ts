import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { ClosedError, ThreadGroup, TimeoutError } from '@syncraft/pool';
import { bundle, until } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { cpuQuota } from '../../../src/groups/threads/cpu-count.js';
import { findTasks } from '../../../src/groups/threads/worker/load-tasks.js';
import { blockUntil, create, reasonOf, source, words } from './set-up.js';

const NEVER_LOADS = source('await new Promise(() => {})');

describe('named tasks', () => {
  test('run by name, and an unknown name lists the exports', async () => {
    const group = create();
    const tasks = await group.tasks();
    const message =
      'The task module has no function named "version". It exports close, closeBadly, default, echo, progress, tally';
    // A thread refuses the first, and the group the second, as it then knows the names.
    await expect(tasks.version()).rejects.toThrow(message);
    await expect(tasks.toString()).rejects.toThrow('no function named "toString"');
    expect([await tasks.echo(1), await tasks.default(['echo', 2])]).toEqual([1, 2]);
    expect(await tasks.progress([], { name: 'echo', timeout: 60_000 })).toBe('done');
    await expect(tasks.echo(1, AbortSignal.abort())).rejects.toThrow('{ signal }');
    await expect(group.run(1, { name: 1 })).rejects.toThrow('name must be a string, got 1');
  });

  test('heed the options that an object inherits, as a task context does its signal', async () => {
    const { echo, progress } = create().tasks();
    const inheriting = (options) => Object.create(options);
    const controller = new AbortController();
    const cancelled = reasonOf(echo(1, inheriting({ signal: controller.signal })));
    controller.abort('stop');
    expect(await cancelled).toBe('stop');
    const seen = [];
    await progress([1], inheriting({ onProgress: (value) => seen.push(value) }));
    expect(seen).toEqual([1]);
  });

  test('are found in each kind of module', async () => {
    const [a, b] = [() => {}, () => {}];
    const both = Object.assign(() => {}, { b });
    for (const [exports, expected] of [
      [
        { default: Promise.resolve(a), b, c: 1 },
        { default: a, b },
      ],
      [{ b }, { b }],
      [
        { default: { default: a, b }, __esModule: true },
        { default: a, b },
      ],
      [{ default: { default: Promise.resolve(a) } }, { default: a }],
      [{ default: { b }, 'module.exports': { b } }, { b }],
      [
        { default: both, 'module.exports': both },
        { default: both, b },
      ],
    ]) {
      expect(Object.fromEntries(await findTasks(exports, 'm', undefined))).toEqual(expected);
    }
    await expect(findTasks({ b }, 'm', 'close')).rejects.toThrow(
      'teardown must be a function that m exports, got "close"',
    );
  });
});

describe('progress', () => {
  test('comes in order and before the result, whichever way each value travels', async () => {
    const errors = [];
    const group = create({ onError: (error) => errors.push(error) });
    const values = [1, undefined, 'x'.repeat(2 ** 19), { a: [2] }, words(1), 3];
    const seen = [];
    seen.push(await group.run(['progress', values], { onProgress: (value) => seen.push(value) }));
    expect(seen).toEqual([...values, 'done']);
    const onProgress = () => JSON.parse('{');
    expect(await group.run(['progress', [1]], { onProgress })).toBe('done');
    expect(errors).toEqual([expect.any(SyntaxError)]);
    await expect(group.run(1, { onProgress: 1 })).rejects.toThrow('onProgress must be a function');
  });

  test('never blocks a task, even once the ring is full', async () => {
    const ended = words(1);
    const group = create({ workerData: ended });
    let next = 0;
    const onProgress = (value) => value === next && next++;
    const result = group.run(['progressFlood', 75_000], { onProgress });
    blockUntil(() => ended[0]);
    await result;
    expect(next).toBe(75_000);
  });

  test('goes on once a full ring has been read, from a task that never awaits', async () => {
    const flooded = words(1);
    const group = create({ workerData: flooded });
    const heard = words(1);
    const onProgress = (value) => value === 'more' && Atomics.store(heard, 0, 1);
    const result = group.run(['progressUntilHeard', heard], { onProgress });
    blockUntil(() => flooded[0]);
    expect(await result).toBe(true);
  });
});

test('a thread that is held up collects no tokens, on which tasks would start together', async () => {
  let tokens = 0;
  const rateLimit = { tryAcquire: () => false, acquire: () => sleep(20).then(() => tokens++) };
  const group = create({ tasksPerThread: 50, rateLimit });
  const gate = words(2);
  const results = [group.run(['block', gate])];
  for (let i = 0; i < 20; i++) results.push(group.run(['echo', i]));
  await until(() => Atomics.load(gate, 1) === 1);
  const before = tokens;
  await sleep(300);
  const collected = tokens - before;
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  await Promise.all(results);
  // One for the task on offer, and one that was already being waited for.
  expect(collected).toBeLessThanOrEqual(2);
});

test('tasksPerThread runs that many tasks at once, and cancels each alone', async () => {
  const group = create({ tasksPerThread: 3, capacity: 0 });
  const controller = new AbortController();
  const cancelled = reasonOf(group.run(['meet', 3], { signal: controller.signal }));
  const second = group.run(['meet', 3, words(1)]);
  await until(() => group.stats.running === 2);
  controller.abort(1);
  const third = group.run(['meet', 3]);
  expect(group.tryRun(['echo'])).toBeUndefined();
  expect([await cancelled, await second]).toEqual([1, await third]);
});

test('min threads start at once, and ready waits for them or gives their error', async () => {
  const group = create({ size: 3, min: 2, maxIdle: 0 });
  await group.ready();
  await group.run(['echo']);
  expect(group.workers).toBe(2);
  const broken = create({ module: source('throw new RangeError("bad")'), min: 1 });
  await expect(broken.ready()).rejects.toThrow(RangeError);
});

test('recycleAfter replaces a thread, whose teardown is awaited', async () => {
  const closes = words(1);
  const group = create({ recycleAfter: 2, teardown: 'close', workerData: closes });
  const moved = new ArrayBuffer(1);
  const threads = await Promise.all([
    group.run(['threadId']),
    group.run(['sleep', 1, closes]),
    group.run(['threadId', moved], { transfer: [moved] }),
    group.run(['threadId']),
    group.run(['threadId']),
  ]);
  await group.close();
  expect([threads.map((id) => [...new Set(threads)].indexOf(id)), closes[0]]).toEqual([
    [0, 0, 1, 1, 2],
    3,
  ]);
});

test('a failed teardown goes to onError', async () => {
  const errors = [];
  const group = create({ teardown: 'closeBadly', onError: (error) => errors.push(error) });
  await group.run(['echo']);
  await group.close();
  expect(errors).toEqual([new RangeError('cannot close')]);
});

test('destroy ends a thread that is stuck in a task, or in loading', async () => {
  const started = words(1);
  for (const group of [create(), create({ module: NEVER_LOADS })]) {
    const stuck = reasonOf(group.run(['spin', started]));
    await until(() => Atomics.load(started, 0));
    await group.destroy();
    expect([await stuck, group.workers]).toEqual([expect.any(ClosedError), 0]);
  }
});

test('a module that never loads meets loadTimeout, and does not hold up close', async () => {
  const limited = create({ module: NEVER_LOADS, loadTimeout: 20 });
  const unlimited = create({ module: NEVER_LOADS });
  await expect(unlimited.run(1, { timeout: 1 })).rejects.toThrow(TimeoutError);
  await expect(limited.run(1)).rejects.toThrow("Loading ThreadGroup's module timed out after 20");
  await unlimited.close();
  expect(unlimited.workers).toBe(0);
});

test('the worker option runs a file that calls serve', async () => {
  const file = await bundle(new URL('./served.worker.ts', import.meta.url));
  const group = new ThreadGroup({ worker: () => new Worker(file), size: 1 });
  expect(await group.tasks().echo(new Set([words(1)]))).toEqual(new Set([words(1)]));
  await group.close();
  await expect(new ThreadGroup({ worker: () => ({}) }).run()).rejects.toThrow(
    'the result of worker() must be a new Worker',
  );
});

test.each([
  [{ cgroup: '0::/', 'cpu.max': '150000 100000\n' }, 1.5],
  [{ cgroup: '0::/', 'cpu.max': 'max 100000\n' }, Infinity],
  [{ cgroup: '0::/a/b', 'a/cpu.max': '200000 100000', 'a/b/cpu.max': '400000 100000' }, 2],
  [
    { cgroup: '2:cpu,cpuacct:/host', 'cpu/cpu.cfs_quota_us': '5\n', 'cpu/cpu.cfs_period_us': '10' },
    0.5,
  ],
  [{ cgroup: '1:cpu:/', 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '10' }, Infinity],
  [{}, Infinity],
])('the CPU quota under %j is %d', (files, cores) => {
  expect(
    cpuQuota((path) => files[path.replace(/^\/(proc\/self|sys\/fs\/cgroup)\//, '')] ?? ''),
  ).toBe(cores);
});
