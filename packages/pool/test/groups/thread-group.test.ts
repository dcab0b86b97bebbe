import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ClosedError, OwnerDiedError, SharedSlab } from '@syncraft/pool';
import { bundle, runProgram, until } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { build, bundledThreadGroup } from './bundled-pool.js';

// The programs at the end run the files as they are shipped.
const ThreadGroup = await bundledThreadGroup();
const module = await bundle(new URL('./thread-tasks.ts', import.meta.url));
const words = (length) => new Int32Array(new SharedArrayBuffer(4 * length));
const source = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
const reasonOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (reason) => reason,
  );

function create(options) {
  const group = new ThreadGroup({ module, size: 1, ...options });
  onTestFinished(() => group.close());
  return group;
}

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
    ...[1300, 1340, 1360, 1400].map((length) => '€'.repeat(length)),
  ];
  expect(await Promise.all(values.map((value) => group.run(['echo', value])))).toStrictEqual(
    structuredClone(values),
  );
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

test('cancelled jobs that clog the channel delay nothing for good', async () => {
  const group = create();
  const gate = words(2);
  group.run(['block', gate]);
  await until(() => Atomics.load(gate, 1));
  // The channel holds 1026.
  for (let i = 0; i < 1500; i++) {
    const controller = new AbortController();
    group.run(['echo', i], { signal: controller.signal }).catch(() => {});
    controller.abort(0);
  }
  const last = group.run(['echo', 'last']);
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  expect(await last).toBe('last');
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

test('names a bad module', () => {
  expect(() => new ThreadGroup({})).toThrow('module must be a URL or a path, got undefined');
});

describe('in a program', () => {
  const program = new URL('./idle.program.ts', import.meta.url);
  const output = 'from a task\nfrom a task\nfrom a task\n1 thrown';
  const options = { bundle: true, tsconfigRaw: {}, logLevel: 'silent' };
  // An inherited NODE_PATH would let the bundle find the installed package.
  const node = async (...args) =>
    (await promisify(execFile)(process.execPath, args, { env: {} })).stdout.trim();

  test('an idle group lets the process exit, and no output is lost', async () => {
    expect(await runProgram(program, module.href)).toBe(output);
  });

  test('a bundle finds the worker file beside it, or says what is missing', async () => {
    const outdir = mkdtempSync(join(tmpdir(), 'thread-group-'));
    onTestFinished(() => rmSync(outdir, { recursive: true }));
    const emit = (name, url) =>
      build({ ...options, platform: 'node', entryPoints: { [name]: fileURLToPath(url) }, outdir });
    await emit('main', program);
    await emit('task', new URL('./thread-tasks.ts', import.meta.url));
    const run = (task) => node(join(outdir, 'main.js'), task);
    await expect(run(join(outdir, 'task.js'))).rejects.toThrow(
      /cannot find thread-group-worker.js/,
    );
    await emit('thread-group-worker', import.meta.resolve('@syncraft/pool/thread-group-worker'));
    expect(await run(join(outdir, 'task.js'))).toBe(output);
  });

  test('the package bundles for a browser with no shim', async () => {
    const entryPoints = [fileURLToPath(import.meta.resolve('@syncraft/pool'))];
    const { warnings } = await build({
      ...options,
      format: 'esm',
      platform: 'browser',
      entryPoints,
      write: false,
    });
    expect(warnings).toEqual([]);
  });
});
