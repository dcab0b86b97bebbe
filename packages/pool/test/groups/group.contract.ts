import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { ClosedError, TimeoutError } from '@syncraft/pool';
import { isPending, until, waitContract } from '@syncraft/testkit';
import { expect, onTestFinished, test } from 'vitest';
import { deferred } from '../deferred.js';

const words = (length) => new Int32Array(new SharedArrayBuffer(4 * length));

/** What `WorkerGroup` and `ThreadGroup` both promise. `construct` makes a group that runs tasks.ts. */
export function groupContract(construct, waiting = ['run', 'submit', 'barrier', 'flush', 'close']) {
  function create(options) {
    const group = construct({ size: 1, ...options });
    const board = words(64);
    const gates = [];
    const started = () => [...board.subarray(1, board[0] + 1)];
    const run = (name, runOptions, more) => group.run({ board, name, ...more }, runOptions);
    /** Runs a task that lasts until `open`. */
    const hold = (name, runOptions) => {
      const gate = words(1);
      gates.push(gate);
      return {
        result: run(name, runOptions, { gate }),
        running: () => until(() => started().includes(name)),
        open: () => void Atomics.store(gate, 0, 1),
      };
    };
    onTestFinished(() => {
      for (const gate of gates) Atomics.store(gate, 0, 1);
      return group.close();
    });
    return { group, run, hold, started };
  }

  for (const method of waiting) {
    const args = method === 'run' || method === 'submit' ? [{}] : [];
    const blocked = async () => {
      const { group, hold } = create(method === 'submit' ? { capacity: 0 } : {});
      const held = hold(1);
      await held.running();
      return {
        wait: (options) => group[method](...args, options),
        allow: () => held.open() ?? held.result,
      };
    };
    waitContract(method, blocked, 'all');
  }

  test('gives each result or error to its caller, on at most `size` workers', async () => {
    const { group, run, hold, started } = create({ size: 3 });
    const held = [1, 2, 3].map((name) => hold(name));
    const failing = run(4, undefined, { fail: 'no good' }).catch((error) => error);
    for (const { running } of held) await running();
    expect([await isPending(failing), started().length]).toEqual([true, 3]);
    expect(inspect(group)).toMatch(/Group { size: 3, workers: 3, pending: 4, isClosed: false }/);
    const results = await Promise.all(held.map(({ open, result }) => open() ?? result));
    expect(results.map(({ name }) => name)).toEqual([1, 2, 3]);
    expect(results.map(({ workerId }) => workerId).sort()).toEqual([0, 1, 2]);
    expect(await failing).toEqual(new RangeError('no good'));
  });

  test('starts tasks by priority, then in arrival order', async () => {
    const { group, run, hold, started } = create();
    const held = hold(1);
    await held.running();
    for (const [name, priority] of [
      [4, 0],
      [5, 0],
      [7, -1],
      [3, 1],
      [2, 9],
      [6, 0],
    ])
      run(name, { priority });
    held.open();
    await group.flush();
    expect(started()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  test.each([
    [1, [1, 2, 9, 3, 4, 5]],
    [3, [1, 2, 3, 4, 9, 5]],
  ])('with a fetchSize of %d, nothing overtakes the round', async (fetchSize, order) => {
    const { group, run, hold, started } = create({ fetchSize });
    const first = hold(1);
    await first.running();
    const second = hold(2, { priority: 1 });
    for (const name of [3, 4, 5]) run(name);
    first.open();
    await second.running();
    run(9, { priority: 9 });
    second.open();
    await group.flush();
    expect(started()).toEqual(order);
  });

  test('a task that is cancelled before it starts never runs', async () => {
    const { group, run, hold, started } = create();
    const held = hold(1);
    await held.running();
    await expect(run(2, { timeout: 1 })).rejects.toThrow(TimeoutError);
    expect(group.pending).toBe(1);
    held.open();
    await run(3);
    expect(started()).toEqual([1, 3]);
  });

  test('a running task is told of a cancel, and keeps its worker until it ends', async () => {
    const { group, run, hold, started } = create();
    const [controller, stubborn] = [new AbortController(), new AbortController()];
    const untilAbort = words(1);
    const polite = run(1, { signal: controller.signal }, { untilAbort });
    await until(() => started().length === 1);
    controller.abort(42);
    await expect(polite).rejects.toBe(42);
    await group.barrier();
    expect(untilAbort[0]).toBe(42);
    const held = hold(2, { signal: stubborn.signal });
    await held.running();
    stubborn.abort('stop');
    await expect(held.result).rejects.toBe('stop');
    const next = run(3);
    expect(await isPending(next)).toBe(true);
    held.open();
    await next;
  });

  test('a full queue holds producers back, in order', async () => {
    const { group, run, hold } = create({ capacity: 1 });
    const [first, second] = [hold(1), hold(2)];
    expect(group.tryRun({})).toBeUndefined();
    const submitted = group.submit({ name: 3 });
    const last = run(4);
    expect([await isPending(submitted), group.pending]).toEqual([true, 2]);
    first.open();
    const { result } = await submitted;
    expect([await isPending(result), group.pending]).toEqual([true, 2]);
    second.open();
    expect([
      (await result).name,
      (await last).name,
      (await group.tryRun({ name: 5 })).name,
    ]).toEqual([3, 4, 5]);
  });

  test('barrier waits for running tasks, flush for accepted ones, and neither for later ones', async () => {
    const { group, hold } = create();
    await Promise.all([group.barrier(), group.flush()]);
    const [running, queued] = [hold(1), hold(2)];
    await running.running();
    const [barrier, flush] = [group.barrier(), group.flush()];
    const seen = [];
    queued.result.then(({ name }) => seen.push(name));
    hold(3);
    expect(await isPending(barrier)).toBe(true);
    running.open();
    await barrier;
    expect(await isPending(flush)).toBe(true);
    queued.open();
    await flush;
    expect([seen, group.pending]).toEqual([[2], 1]);
  });

  test('close runs every earlier call, refuses later ones, and stops the workers', async () => {
    const events = [];
    const onStart = async (id) => events.push(`start ${id}`);
    const { group, run, started } = create({
      capacity: 1,
      onStart,
      onStop: (id) => events.push(`stop ${id}`),
    });
    for (const name of [1, 2, 3]) run(name);
    const closed = group[Symbol.asyncDispose]();
    for (const method of ['run', 'tryRun', 'submit'])
      await expect(group[method]({})).rejects.toThrow(ClosedError);
    await closed;
    expect([started(), events, group.workers]).toEqual([[1, 2, 3], ['start 0', 'stop 0'], 0]);
  });

  test.each([
    [{ maxIdle: 1 }, 1],
    [{ idleTimeout: 5 }, 0],
  ])('idle workers stop under %o, and start again', async (options, left) => {
    let stops = 0;
    const { group, run, hold } = create({ size: 2, onStop: () => stops++, ...options });
    const held = [hold(1), hold(2)];
    for (const { running } of held) await running();
    await Promise.all(held.map(({ open, result }) => open() ?? result));
    await until(() => group.workers === left);
    expect(stops).toBe(2 - left);
    expect((await run(3)).workerId).toBeLessThan(2);
  });

  test('a failing onStart rejects the waiting tasks without a loop, and the next call tries again', async () => {
    let starts = 0;
    const onStart = () => ++starts <= 2 && Promise.reject('no database');
    const { run } = create({ size: 2, capacity: 1, onStart });
    const reasons = await Promise.all(
      [1, 2, 3, 4].map((name) => run(name).catch((reason) => reason)),
    );
    expect([new Set(reasons), starts]).toEqual([new Set(['no database']), 2]);
    expect((await run(5)).name).toBe(5);
  });

  test('hook failures that no caller waits for go to onError', async () => {
    const errors = [];
    const stopped = deferred();
    const { group, run } = create({
      size: 2,
      onStart: (id) => id === 1 && Promise.reject('start'),
      onStop: () => stopped,
      onError: (error) => errors.push(error),
    });
    await Promise.all([run(1), run(2)]);
    const closed = group.close();
    expect(await isPending(closed)).toBe(true);
    stopped.catch(() => {});
    stopped.reject('stop');
    await closed;
    expect([...new Set(errors)]).toEqual(['start', 'stop']);
  });

  test('the hooks run in the context that made the group, and not in that of a caller', async () => {
    const storage = new AsyncLocalStorage();
    const seen = [];
    const note = () => seen.push(storage.getStore());
    const onStop = () => note() && Promise.reject('stop');
    const { group, run } = storage.run('owner', create, { onStart: note, onStop, onError: note });
    await storage.run('first', run, 1);
    await storage.run('second', () => group.close());
    await until(() => seen.length === 3);
    storage.disable();
    expect(seen).toEqual(['owner', 'owner', 'owner']);
  });

  test('a pause holds back queued tasks, and resume or close lets them go in order', async () => {
    const { group, run, hold, started } = create();
    const held = hold(1);
    await held.running();
    const queued = [run(2), run(3)];
    group.pause();
    held.open();
    await group.barrier();
    await expect(run(9, { timeout: 5 })).rejects.toThrow(/Group\.run timed out after 5 ms/);
    expect([group.isPaused, started(), group.stats.queued]).toEqual([true, [1], 2]);
    group.resume();
    await Promise.all(queued);
    group.pause();
    run(4);
    await group.close();
    expect([group.isPaused, started()]).toEqual([false, [1, 2, 3, 4]]);
  });

  test('resize starts waiting tasks, or stops the surplus workers after their tasks', async () => {
    const { group, run, hold } = create({ capacity: 0 });
    const held = [hold(1), hold(2)];
    await held[0].running();
    expect(group.pending).toBe(1);
    group.resize(2);
    await held[1].running();
    group.resize(1);
    const later = [run(3), run(4)];
    expect([group.size, group.workers, group.stats.running]).toEqual([1, 2, 2]);
    await Promise.all(held.map(({ open, result }) => open() ?? result));
    expect((await Promise.all(later)).map(({ workerId }) => workerId)).toEqual([0, 0]);
    await until(() => group.workers === 1);
    expect(() => group.resize(0)).toThrow(/^size must be/);
    expect(group.size).toBe(1);
  });

  test('destroy rejects every call, cuts a close short, and does not wait for a stuck task', async () => {
    let stops = 0;
    const { group, run, hold, started } = create({ capacity: 1, onStop: () => stops++ });
    const stuck = hold(1);
    await stuck.running();
    const calls = Promise.allSettled([stuck.result, run(2), run(3), group.submit({ name: 4 })]);
    const waits = Promise.all([group.flush(), group.close()]);
    await Promise.all([group.destroy('now'), group.destroy('again'), waits]);
    expect((await calls).map(({ reason }) => reason)).toEqual(['now', 'now', 'now', 'now']);
    expect([started(), stops, group.workers, group.pending]).toEqual([[1], 1, 0, 0]);
    expect(group.stats).toMatchObject({ queued: 0, running: 0, completed: 0, failed: 4 });
    await expect(run(5)).rejects.toThrow(ClosedError);
  });

  test('destroy does not wait for onStart, which still gets its onStop if it ever ends', async () => {
    const starting = deferred();
    const stopped = deferred();
    const { group, run } = create({ onStart: () => starting, onStop: stopped.resolve });
    const result = run(1).catch((error) => error);
    await group.destroy();
    expect([await result, group.workers]).toEqual([expect.any(ClosedError), 0]);
    starting.resolve();
    expect(await stopped).toBe(0);
  });

  test('stats puts each call in one count', async () => {
    const { group, run, hold } = create({ capacity: 1 });
    await Promise.allSettled([run(1), run(2, undefined, { fail: 'no' })]);
    const held = hold(3);
    await held.running();
    run(4);
    run(5);
    await expect(run(6, { timeout: 0 })).rejects.toThrow(TimeoutError);
    expect(group.stats).toMatchObject({ queued: 2, running: 1, completed: 1, failed: 2 });
  });

  test('a task takes a token from the rate limit when it can start, and not before', async () => {
    const waits = [];
    let tokens = 2;
    const rateLimit = {
      tryAcquire: () => tokens > 0 && tokens-- > 0,
      acquire: ({ signal }) => waits[waits.push(Object.assign(deferred(), { signal })) - 1],
    };
    const { run, hold, started } = create({ rateLimit });
    const held = hold(1);
    const controller = new AbortController();
    const results = [run(2), run(3), run(4), run(5, { signal: controller.signal })];
    await held.running();
    expect(tokens).toBe(1);
    held.open();
    await until(() => waits.length === 1);
    expect(started()).toEqual([1, 2]);
    waits[0].resolve();
    await until(() => waits.length === 2);
    waits[1].reject('broken');
    await expect(results[2]).rejects.toBe('broken');
    await until(() => waits.length === 3);
    controller.abort('stop');
    await expect(results[3]).rejects.toBe('stop');
    expect([started(), waits[2].signal.aborted]).toEqual([[1, 2, 3], true]);
  });

  test('names a bad option', async () => {
    const bad = {
      size: 0,
      capacity: -1,
      fetchSize: 1.5,
      maxIdle: '1',
      idleTimeout: Number.NaN,
      onStart: 1,
      rateLimit: { rate: 5 },
    };
    for (const [name, value] of Object.entries(bad)) {
      expect(() => construct({ size: 1, [name]: value })).toThrow(new RegExp(`^${name} must be`));
    }
    await expect(create().run(1, { priority: Number.NaN })).rejects.toThrow(/priority.*NaN/);
  });
}
