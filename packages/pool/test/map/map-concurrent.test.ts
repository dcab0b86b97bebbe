import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { mapConcurrent, WorkerGroup } from '@syncraft/pool';
import { Channel } from '@syncraft/queues';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { deferred } from '../deferred.js';

async function collect(results, into = []) {
  for await (const result of results) into.push(result);
  return into;
}

async function ticks(value) {
  for (let i = 0; i < 20; i++) await undefined;
  return value;
}

/** Each source gives 0 to `count - 1`, and notes in `log` how far it was read and whether it was closed. */
const SOURCES = {
  *generator(count, log) {
    try {
      while (log.read < count) yield log.read++;
    } finally {
      log.isClosed = true;
    }
  },
  async *'async generator'(count, log) {
    for (const n of SOURCES.generator(count, log)) yield await ticks(n);
  },
  'Node stream': (count, log) => Readable.from(SOURCES.generator(count, log), { highWaterMark: 0 }),
  'web stream': (count, log) =>
    new ReadableStream(
      {
        pull: (stream) => (log.read < count ? stream.enqueue(log.read++) : stream.close()),
        cancel: () => void Object.assign(log, { isClosed: true }),
      },
      { highWaterMark: 0 },
    ),
};

describe.each(Object.entries(SOURCES))('over a %s', (_, create) => {
  /** Each call lasts until the test settles it. */
  function manual(options) {
    const log = { read: 0, isClosed: false };
    const calls = [];
    const fn = (n, { signal }) => {
      calls[n] = Object.assign(deferred(), { signal });
      return calls[n];
    };
    const results = mapConcurrent(create(Infinity, log), fn, { concurrency: 3, ...options });
    return { log, calls, results, aborted: () => calls.map(({ signal }) => signal.aborted) };
  }

  test('gives every result, in order or as each ends, and never runs too many', async () => {
    const settings = fc.record({
      concurrency: fc.constantFrom(1, 3, Infinity),
      ordered: fc.boolean(),
    });
    const property = fc.asyncProperty(
      fc.scheduler(),
      fc.nat(8),
      settings,
      async (s, count, options) => {
        const [started, ended, seen] = [[], [], []];
        const fn = async (n) => {
          expect(started.push(n) - ended.length).toBeLessThanOrEqual(options.concurrency);
          ended.push(await s.schedule(Promise.resolve(n)));
          return n;
        };
        await s.waitFor(collect(mapConcurrent(create(count, { read: 0 }), fn, options), seen));
        expect(started).toEqual(Array.from({ length: count }, (_, n) => n));
        expect(seen).toEqual(options.ordered ? started : ended);
      },
    );
    await fc.assert(property, { seed: 16, numRuns: 30 });
  });

  test.each([true, false])('reads only for a loop that keeps up (ordered: %s)', async (ordered) => {
    const log = { read: 0 };
    const fn = vi.fn((n) => n);
    const results = mapConcurrent(create(Infinity, log), fn, { concurrency: 3, ordered });
    await turn();
    expect(log.read).toBe(0);
    await results.next();
    await turn();
    expect(fn).toHaveBeenCalledTimes(4);
    await results.return();
  });

  test('the source is closed by the time that a break has ended the loop', async () => {
    const log = { read: 0, isClosed: false };
    for await (const _ of mapConcurrent(create(Infinity, log), String, { concurrency: 2 })) break;
    expect(log.isClosed).toBe(true);
  });

  test('an error cancels the calls in flight and closes the source, after the ready results', async () => {
    const { log, calls, results, aborted } = manual();
    const seen = [];
    const loop = collect(results, seen).catch((error) => [error, log.isClosed]);
    await turn();
    calls[0].resolve('first');
    calls[2].reject('failed');
    await turn();
    calls[1].reject('dropped');
    expect([await loop, seen]).toEqual([['failed', true], ['first']]);
    expect(aborted().slice(0, 3)).toEqual([false, true, false]);
    expect(await results.next()).toEqual({ done: true, value: undefined });
  });

  test.each(['abort', 'return'])('%s does so too, while the loop waits', async (how) => {
    const controller = new AbortController();
    const { log, calls, results, aborted } = manual({ signal: controller.signal });
    const step = results.next().catch((reason) => reason);
    await turn();
    if (how === 'abort') controller.abort('stop');
    else await results.return();
    expect(await step).toEqual(how === 'abort' ? 'stop' : { done: true, value: undefined });
    for (const call of calls) call.reject('dropped');
    await turn();
    expect([aborted(), log.isClosed]).toEqual([[true, true, true], true]);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });
});

test('a source that has stalled holds up neither a result nor a break, and is closed', async () => {
  const cancel = vi.fn();
  const web = new ReadableStream({ start: (stream) => stream.enqueue(1), cancel });
  const node = new Readable({ objectMode: true, read() {} });
  node.push(1);
  async function* generator() {
    yield 1;
    await deferred();
  }
  for (const source of [web, node, generator()]) {
    for await (const result of mapConcurrent(source, (n) => -n, { concurrency: 2 })) {
      expect(result).toBe(-1);
      break;
    }
  }
  expect([cancel.mock.calls.length, web.locked, node.destroyed]).toEqual([1, false, true]);
});

test('an error of the source cancels the calls, and one of closing it reaches only a break', async () => {
  function* failing() {
    yield 1;
    throw 'unreadable';
  }
  const fn = vi.fn(() => deferred());
  await expect(collect(mapConcurrent(failing(), fn, { concurrency: 2 }))).rejects.toBe(
    'unreadable',
  );
  expect(fn.mock.calls[0][1].signal.reason).toBe('unreadable');
  const iterator = { next: async () => ({ value: '{' }), return: () => Promise.reject('stuck') };
  const source = { [Symbol.asyncIterator]: () => iterator };
  const options = { concurrency: 1 };
  await expect(collect(mapConcurrent(source, JSON.parse, options))).rejects.toThrow(SyntaxError);
  const results = mapConcurrent(source, String, options);
  await results.next();
  await turn();
  await expect(results.return()).rejects.toBe('stuck');
});

test('an aborted signal starts nothing, and still closes the source', async () => {
  const [source, fn] = [Readable.from([1]), vi.fn()];
  const results = mapConcurrent(source, fn, { concurrency: 1, signal: AbortSignal.abort('late') });
  await expect(results.next()).rejects.toBe('late');
  expect([fn.mock.calls, source.destroyed]).toEqual([[], true]);
});

test('an abort from inside fn or from a timer ends an endless source', async () => {
  const controller = new AbortController();
  const fn = vi.fn(() => controller.abort('stop'));
  const run = (map, signal) =>
    collect(
      mapConcurrent(SOURCES.generator(Infinity, { read: 0 }), map, { concurrency: 9, signal }),
    );
  await expect(run(fn, controller.signal)).rejects.toBe('stop');
  expect(fn).toHaveBeenCalledTimes(1);
  await expect(run(() => {}, AbortSignal.timeout(1))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test("the context serves as a task's options, and a break starts none of the queued", async () => {
  const task = vi.fn((n) => n && deferred());
  const group = new WorkerGroup({ size: 1, task });
  const run = (n, context) => group.run(n, { ...context, priority: 1 });
  for await (const _ of mapConcurrent([0, 1, 2, 3], run, { concurrency: 4 })) break;
  expect([task.mock.calls.length, task.mock.calls[1][1].signal.aborted]).toEqual([2, true]);
  expect(group.stats).toMatchObject({ queued: 0, running: 1, completed: 1, failed: 2 });
});

test('an abort withdraws a pending read at once, so a channel keeps its next item', async () => {
  const channel = new Channel({ capacity: 1 });
  const controller = new AbortController();
  const { signal } = controller;
  const results = collect(mapConcurrent(channel, String, { concurrency: 2, signal }));
  await turn();
  controller.abort('stop');
  channel.trySend(7);
  await expect(results).rejects.toBe('stop');
  expect(channel.toArray()).toEqual([7]);
});

test.each(['generator', 'async generator'])(
  'timers run while an endless %s is read with no limit',
  async (kind) => {
    const log = { read: 0 };
    const controller = new AbortController();
    const options = { concurrency: Infinity, signal: controller.signal };
    setTimeout(() => controller.abort('stop'));
    const results = mapConcurrent(SOURCES[kind](200_000, log), () => deferred(), options);
    await expect(collect(results)).rejects.toBe('stop');
    expect(log.read).toBeLessThan(200_000);
  },
);

test('fn runs in the async context of the call, and overlapping calls of next go in order', async () => {
  const storage = new AsyncLocalStorage();
  const fn = (text) => text + storage.getStore();
  const results = storage.run('!', mapConcurrent, 'ab', fn, { concurrency: 1 });
  const steps = await Promise.all([1, 2, 3].map(() => results.next()));
  storage.disable();
  expect(steps.map(({ value }) => value)).toEqual(['a!', 'b!', undefined]);
});

test.each([
  ['source', 5, String, { concurrency: 1 }],
  ['fn', [], 5, { concurrency: 1 }],
  ['options', [], String, 4],
  ['concurrency', [], String, {}],
  ['concurrency', [], String, { concurrency: 0 }],
  ['ordered', [], String, { concurrency: 1, ordered: 0 }],
  ['signal', [], String, { concurrency: 1, signal: {} }],
])('names a bad %s at once', (name, ...args) => {
  expect(() => mapConcurrent(...args)).toThrow(new RegExp(`^${name} must be`));
});
