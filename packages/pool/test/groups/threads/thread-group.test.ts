import { AsyncLocalStorage } from 'node:async_hooks';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ClosedError, OwnerDiedError, SharedSlab, ThreadGroup, TimeoutError } from '@syncraft/pool';
import { until } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { block, blockUntil, create, module, reasonOf, source, words } from './set-up.js';

test('values arrive as a structured clone would give them, small or large', async () => {
  const group = create({ module: fileURLToPath(module), workerOptions: { workerData: 'data' } });
  const shared = { n: 1 };
  const values = [
    undefined,
    null,
    -0,
    Number.NaN,
    '',
    '\ud800é',
    2n ** 70n,
    { a: [1, { b: true }] },
    'a1'.match(/\d/),
    { n: 1, [Symbol('tag')]: true },
    Object.assign(new Array(2), [1], { named: 2 }),
    new Uint8Array([1, 2]),
    new Map([[1, new Date(5)]]),
    'x'.repeat(3_000_000),
    Object.assign(Object.create(null), { a: 1 }),
    runInNewContext('({ at: new Date(5), list: [new Uint8Array(2)] })'),
    // Around the room in a slot, and the most that goes through shared memory.
    ...[40, 48, 49, 96, 97, 2 ** 17, 2 ** 18].flatMap((n) => ['€'.repeat(n), 'x'.repeat(n)]),
    Buffer.alloc(5000, 1),
    new Uint8Array(5000).subarray(0, 0),
  ];
  expect(await Promise.all(values.map((value) => group.run(['echo', value])))).toStrictEqual(
    structuredClone(values),
  );
  const bare = await Promise.all(values.map((value) => group.run(value, { name: 'echo' })));
  expect(bare).toStrictEqual(structuredClone(values));
  for (const length of [8, 5000]) {
    const resizable = new Uint8Array(new ArrayBuffer(length, { maxByteLength: 9000 }));
    for (const view of [resizable, new Uint8Array(length).subarray(1)]) {
      const shape = [view.buffer.resizable, view.byteOffset, length];
      const { buffer, byteOffset } = await group.run(view, { name: 'echo' });
      expect([buffer.resizable, byteOffset, buffer.byteLength]).toEqual(shape);
      expect(await group.run(['shape', view])).toEqual(shape);
    }
  }
  const [first, second] = await group.run(['echo', [shared, shared]]);
  expect(first).toBe(second);
  expect(await group.run(['tagged'])).toStrictEqual({ n: 1 });
  expect(await group.run(['workerData'])).toBe('data');
});

test('transferables move both ways, and stay if the call is cancelled', async () => {
  const group = create();
  const bytes = new Uint8Array([1, 2]);
  const transfer = [bytes.buffer];
  const controller = new AbortController();
  const cancelled = group.run(['double', bytes], { transfer, signal: controller.signal });
  controller.abort('stop');
  await expect(cancelled).rejects.toBe('stop');
  expect(await group.run(['double', bytes], { transfer })).toEqual(new Uint8Array([2, 4]));
  expect([bytes.length, await group.run(['keptLength'])]).toEqual([0, 0]);
});

test('an error keeps its class, name, fields, cause and stack, and spares the thread', async () => {
  const group = create();
  const thread = await group.run(['threadId']);
  const error = await reasonOf(group.run(['fail']));
  expect(error).toBeInstanceOf(TypeError);
  expect(error).toMatchObject({
    name: 'QuotaError',
    message: 'over',
    code: 'E_QUOTA',
    used: { n: 3 },
  });
  expect(error.response.status).toBe(429);
  expect(error.stack).toMatch(/at .*fail/);
  expect(error.cause.errors).toEqual([expect.any(ClosedError), expect.any(DOMException)]);
  expect(error.cause.errors[1].name).toBe('AbortError');
  expect(await reasonOf(group.run(['foreign']))).toMatchObject({ name: 'RuleError', line: 7 });
  for (const value of [undefined, { status: 404 }])
    expect(await reasonOf(group.run(['throw', value]))).toEqual(value);
  for (const job of [['unclonable'], ['echo', () => {}]]) {
    expect(await reasonOf(group.run(job))).toMatchObject({ name: 'DataCloneError' });
  }
  await expect(group.run(['echo'], { transfer: 1 })).rejects.toThrow(/transfer must be an array/);
  expect(await group.run(['threadId'])).toBe(thread);
});

test('a task that never awaits sees a cancel, or is terminated', async () => {
  for (const [name, terminateAfter, left] of [
    ['poll', Infinity, 42],
    ['spin', 1, 1],
  ]) {
    const group = create({ terminateAfter });
    const [started, controller] = [words(1), new AbortController()];
    const result = group.run([name, started], { signal: controller.signal });
    const next = group.run(['echo', 'next']);
    await until(() => Atomics.load(started, 0));
    controller.abort(42);
    expect([await reasonOf(result), await next, started[0]]).toEqual([42, 'next', left]);
  }
});

test('more data than the shared memory holds arrives whole, and in order', async () => {
  const group = create();
  const open = block(group);
  const texts = Array.from({ length: 120 }, (_, i) => String(i % 10).repeat(1 + 2000 * i));
  const order = [];
  const results = texts.map((text, i) =>
    group.run(text, { name: 'echo' }).then((echo) => order.push(i) && echo === text),
  );
  open();
  // The replies overflow their ring meanwhile.
  Atomics.wait(words(1), 0, 0, 50);
  expect(new Set(await Promise.all(results))).toEqual(new Set([true]));
  expect(order).toEqual([...texts.keys()]);
});

test('jobs that are cancelled while the thread is busy leave room for the rest', async () => {
  const log = words(4);
  const group = create({ workerData: log });
  const open = block(group);
  const first = group.run(['record', 1]);
  // The ring of offers holds 4096.
  for (let i = 0; i < 4200; i++) {
    const controller = new AbortController();
    group.run(['record', -1], { signal: controller.signal }).catch(() => {});
    controller.abort(0);
  }
  const last = group.run(['record', 2]);
  open();
  await Promise.all([first, last]);
  expect([...log]).toEqual([2, 1, 2, 0]);
});

test('jobs that were sent ahead start by priority, however their arguments travel', async () => {
  const log = words(200);
  const group = create({ workerData: log });
  for (const postedEvery of [Infinity, 5]) {
    const open = block(group);
    const priorities = Array.from({ length: 100 }, (_, i) => ((i * 37) % 7) - 2);
    log[0] = 0;
    priorities.forEach((priority, i) => {
      group.run(['record', i, i % postedEvery === 1 && log], { priority });
    });
    open();
    await group.flush();
    const expected = [...priorities.keys()].sort((a, b) => priorities[b] - priorities[a]);
    expect([...log.subarray(1, 101)]).toEqual(expected);
  }
});

test('tasks of any argument start while their caller blocks', async () => {
  const starts = words(1);
  const moved = new ArrayBuffer(8);
  const calls = [
    [['count', 1]],
    [['count', words(1)]],
    [['count', 'x'.repeat(2 ** 20)], { priority: 1 }],
    [['count', moved], { transfer: [moved] }],
    [['count', 2], { timeout: 60_000 }],
  ];
  // The threads have not even been started, and no answer is read meanwhile.
  for (const size of [1, 2]) {
    const group = create({ size, workerData: starts });
    starts[0] = 0;
    for (const [i, call] of calls.slice(0, size === 1 ? 3 : undefined).entries()) {
      group.run(...call);
      if (size === 2) blockUntil(() => starts[0] === i + 1);
    }
    blockUntil(() => starts[0] >= 3);
    await group.flush();
  }
});

test('a job does not wait for a thread that a callback holds up', async () => {
  const group = create({ size: 2, min: 2 });
  await group.ready();
  const gate = words(2);
  await group.run(['blockLoopSoon', gate]);
  await until(() => Atomics.load(gate, 1));
  expect(await group.run(['echo', 1])).toBe(1);
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
});

test('one abort lets none of its queued tasks start', async () => {
  const starts = words(1);
  const group = create({ workerData: starts });
  for (let round = 1; round <= 20; round++) {
    const controller = new AbortController();
    for (let i = 0; i < 200; i++) {
      const argument = ['countAndPoll', round % 2 === 0 && i > 0 && starts];
      group.run(argument, { signal: controller.signal }).catch(() => {});
    }
    await until(() => Atomics.load(starts, 0) >= round);
    controller.abort();
    await group.flush();
    expect(starts[0]).toBe(round);
  }
});

test('a task does not start after its timeout, even if its caller is too busy to cancel it', async () => {
  const starts = words(1);
  const group = create({ workerData: starts });
  const open = block(group);
  const late = reasonOf(group.run(['record', 1], { timeout: 1 }));
  const next = group.run(['count']);
  Atomics.wait(words(1), 0, 0, 10);
  open();
  blockUntil(() => starts[0] > 0);
  expect([(await late).message, await next, starts[0]]).toEqual([
    'ThreadGroup.run timed out after 1 ms',
    expect.anything(),
    1,
  ]);
});

test('under fake timers results arrive, and a timeout follows the fake clock', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const group = create();
  // The thread takes longer than this to start.
  expect(await group.run(['echo', 1], { timeout: 1 })).toBe(1);
  const slow = reasonOf(group.run(['poll', words(1)], { timeout: 60_000 }));
  vi.advanceTimersByTime(60_000);
  expect(await slow).toBeInstanceOf(TimeoutError);
  await group.close();
});

test("a thread's timers run between the tasks of a backlog", async () => {
  const group = create();
  await group.run(['startTicking']);
  const quick = Array.from({ length: 300 }, () => group.run(['echo']));
  const ticks = await Promise.all(Array.from({ length: 8 }, () => group.run(['busy', 6])));
  await Promise.all(quick);
  expect(new Set(ticks).size).toBeGreaterThan(5);
});

test('a value that cannot be read fails its own task alone', async () => {
  const errors = [];
  const group = create({ onError: (error) => errors.push(error) });
  const [deep, innocent] = [reasonOf(group.run(['nest', 5000])), group.run(['sleep', 5])];
  expect(await deep).toBeInstanceOf(RangeError);
  expect(await group.run(['nestProgress', 5000], { onProgress() {} })).toBe('done');
  expect([await innocent, errors]).toEqual([await group.run(['threadId']), [await deep]]);
});

test('a thread keeps nothing of a finished task', async () => {
  setFlagsFromString('--expose-gc');
  const group = create();
  for (const argument of [{}, { posted: words(1) }]) {
    await group.run(['remember', argument]);
    expect(await group.run(['isForgotten'])).toBe(true);
  }
});

test("onProgress runs in its caller's async context, and the hooks in no caller's", async () => {
  const storage = new AsyncLocalStorage();
  const seen = [];
  const see = () => seen.push(storage.getStore());
  const group = create({ onError: see, onStop: see });
  await storage.run('first', () => group.run(['echo']));
  await storage.run('second', () => group.run(['progress', [1]], { onProgress: see }));
  await storage.run('third', () => group.run(['strayThrow', 0]));
  await until(() => seen.length === 3);
  expect(seen).toEqual(['second', undefined, undefined]);
});

test("an argument's getter may call the group", async () => {
  const group = create();
  const controller = new AbortController();
  const inner = [];
  const argument = (act) => ({
    posted: words(1),
    get value() {
      act();
      return 1;
    },
  });
  const outer = group.run(['echo', argument(() => inner.push(group.run(['echo', 2])))]);
  const { signal } = controller;
  const cancelled = group.run(['echo', argument(() => controller.abort(3))], { signal });
  expect([await reasonOf(cancelled), (await outer).value, await inner[0]]).toEqual([3, 1, 2]);
});

test('a shared object in place of its handle is warned of once', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const group = create();
  const slab = new SharedSlab({ blockSize: 1, capacity: 1 });
  await group.run(['echo', slab.handle]);
  expect(warn).not.toHaveBeenCalled();
  await Promise.all([group.run(['echo', { slab }]), group.run(slab, { name: 'echo' })]);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/SharedSlab.*\.handle.*shared\(\)/), 'SyncraftWarning'],
  ]);
});

test('an endless chain of tiny tasks lets timers run', async () => {
  const group = create();
  await group.run(['echo']);
  let hasFired = false;
  setTimeout(() => {
    hasFired = true;
  }, 20);
  while (!hasFired) expect(await group.run(['echo', 1])).toBe(1);
});

describe('when a thread dies', () => {
  test('its task rejects, primitives are recovered, and the queue goes on', async () => {
    const events = [];
    const group = create({
      onStart: () => events.push('start'),
      onStop: () => events.push('stop'),
    });
    const [slab, forgotten] = [1, 2].map(() => new SharedSlab({ blockSize: 1, capacity: 1 }));
    group.recoverOnExit(slab);
    group.recoverOnExit(forgotten)();
    const deaths = [slab, forgotten].map(({ handle }) =>
      reasonOf(group.run(['claimAndExit', handle])),
    );
    const queued = group.run(['echo', 'queued']);
    expect(await deaths[0]).toBeInstanceOf(OwnerDiedError);
    expect([(await deaths[0]).message, slab.size]).toEqual([expect.stringMatching(/code 7/), 0]);
    expect([await queued, forgotten.size]).toEqual(['queued', 1]);
    expect(events).toEqual(['start', 'stop', 'start', 'stop', 'start']);
    expect(() => group.recoverOnExit({})).toThrow(/primitives\[0\].recover/);
  });

  test('the cause is an uncaught error, or a full heap', async () => {
    const group = create({
      workerOptions: {
        resourceLimits: { maxOldGenerationSizeMb: 16, maxYoungGenerationSizeMb: 2 },
      },
    });
    expect((await reasonOf(group.run(['crash']))).cause.name).toBe('SyntaxError');
    expect((await reasonOf(group.run(['exhaust']))).cause.code).toBe('ERR_WORKER_OUT_OF_MEMORY');
  });

  test("of a finished task's stray failure, no later task is charged", async () => {
    const errors = [];
    const group = create({ onError: (error) => errors.push(error.cause.name) });
    for (const stray of [['strayThrow', 5], ['strayRejection']]) {
      const thread = await group.run(['threadId']);
      const [, during, after] = await Promise.all(
        [stray, ['sleep', 30], ['threadId']].map((job) => group.run(job)),
      );
      expect([during >= thread, after > thread]).toEqual([true, true]);
    }
    expect(errors).toEqual(['SyntaxError', 'SyntaxError']);
    await group.run(['handleUncaught']);
    const thread = await group.run(['strayThrow', 0]).then(() => group.run(['sleep', 10]));
    expect(await group.run(['threadId'])).toBe(thread);
  });

  test('at any step between two tasks, it takes at most one with it', async () => {
    const group = create({ onError() {} });
    const deaths = [];
    for (let step = 1; step <= 8; step++) {
      const jobs = [
        ['dieAtStep', step],
        ['echo', 'a'],
        ['echo', 'b'],
        ['echo', 'c'],
      ];
      const outcomes = await Promise.all(jobs.map((job) => group.run(job).catch((error) => error)));
      const wrong = outcomes.filter((outcome, i) => outcome !== jobs[i][1]);
      expect([[], ['OwnerDiedError']]).toContainEqual(wrong.map((error) => error.name));
      deaths.push(wrong.length);
    }
    expect(new Set(deaths)).toEqual(new Set([0, 1]));
  });

  test('amid thousands of tasks, none is lost or run twice', async () => {
    const runs = words(2000);
    const group = create({ size: 3, workerOptions: { workerData: runs }, onError() {} });
    const outcomes = await Promise.all(
      Array.from(runs, (_, i) => group.run(['risky', i]).catch((error) => error.name)),
    );
    expect(outcomes.flatMap((outcome, i) => (outcome === i ? [] : [[i, outcome]]))).toEqual(
      [500, 1500].map((i) => [i, 'OwnerDiedError']),
    );
    expect(new Set(runs)).toEqual(new Set([1]));
  });
});

test.each([
  ['is missing', './no-such-task.js', /Cannot find module/],
  ['throws', source('throw new RangeError("bad config")'), /bad config/],
  ['has no task', source('export const x = 1'), /default export of .* must be a function/],
  [
    'kills its thread once loaded',
    source('Atomics.compareExchange = () => { for (process.exit(4);;); }; export default () => 1'),
    /exited with code 4/,
  ],
  ['exits', source('process.exit(3)'), /exited with code 3/],
])('a module that %s rejects the tasks, with no restart loop', async (_, bad, message) => {
  let starts = 0;
  const group = create({ module: bad, onStart: () => starts++ });
  const reasons = await Promise.all(Array.from({ length: 1000 }, () => reasonOf(group.run(1))));
  await group.close();
  expect([new Set(reasons).size, reasons[0].message, starts]).toEqual([
    1,
    expect.stringMatching(message),
    1,
  ]);
});

test.each([
  [{ module: undefined }, 'module must be a URL or a path, got undefined'],
  [{ worker: () => {} }, /^module must be left out where worker is given/],
  [{ module: undefined, worker: 1 }, /^worker must be a function/],
  [{ min: 2 }, /^min must be an integer from 0 to 1, got 2/],
  [{ tasksPerThread: 0 }, /^tasksPerThread must be/],
  [{ recycleAfter: 0 }, /^recycleAfter must be/],
  [{ teardown: () => {} }, /^teardown must be the name/],
  [{ loadTimeout: -1 }, /^loadTimeout must be/],
])('%o is refused', (options, message) => {
  expect(() => new ThreadGroup({ module, size: 1, ...options })).toThrow(message);
});
