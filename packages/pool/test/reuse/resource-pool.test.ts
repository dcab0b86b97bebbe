import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as turn } from 'node:timers/promises';
import { CapacityError, ClosedError, ResourcePool, TimeoutError } from '@syncraft/pool';
import { isPending, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { deferred } from '../deferred.js';

afterEach(() => void vi.useRealTimers());

/** A pool of numbers that records what happens to them. */
function counting(options) {
  const log = { made: 0, destroyed: [], errors: [] };
  const pool = new ResourcePool({
    max: 2,
    create: async () => log.made++,
    destroy: (n) => log.destroyed.push(n),
    onError: (error) => log.errors.push(error),
    ...options,
  });
  return { pool, log };
}

for (const validate of [undefined, async () => true]) {
  waitContract(`ResourcePool.acquire${validate ? ' with validate' : ''}`, async () => {
    const { pool } = counting({ max: 1, validate });
    let lease = await pool.acquire();
    return {
      async wait(options) {
        lease = await pool.acquire(options);
      },
      allow: () => lease.release(),
    };
  });
}

for (const [method, ...args] of [['close'], ['use', () => {}]]) {
  waitContract(
    `ResourcePool.${method}`,
    async () => {
      const { pool } = counting({ max: 1 });
      const lease = await pool.acquire();
      return { wait: (options) => pool[method](...args, options), allow: () => lease.release() };
    },
    'all',
  );
}

test('creates up to max, serves in order and in context, and ignores a second release', async () => {
  const { pool, log } = counting();
  const storage = new AsyncLocalStorage();
  const order = [];
  const use = (i) => storage.run(i, () => pool.use(() => turn(order.push(storage.getStore()))));
  await Promise.all([0, 1, 2, 3, 4].map(use));
  storage.disable();
  const lease = await pool.acquire();
  lease.release();
  lease.release();
  await expect(pool.use(() => Promise.reject('failed'))).rejects.toBe('failed');
  expect([order, log.made, pool.size, pool.available]).toEqual([[0, 1, 2, 3, 4], 2, 2, 2]);
});

test.each([
  () => Promise.reject('down'),
  () => {
    throw 'down';
  },
])('a failing create tells each caller once, and does not loop: %s', async (fail) => {
  const create = vi.fn(fail);
  const { pool, log } = counting({ create, min: 1 });
  await turn();
  expect([create.mock.calls.length, log.errors]).toEqual([1, ['down']]);
  const reasons = await Promise.all([1, 2, 3].map(() => pool.acquire().catch((reason) => reason)));
  await turn();
  expect([reasons, create.mock.calls.length, pool.size]).toEqual([['down', 'down', 'down'], 4, 0]);
});

test('a timeout during create orphans nothing, and a hung create holds up nobody', async () => {
  const slow = deferred();
  const results = [slow, 'quick'];
  const { pool } = counting({ create: () => results.shift() });
  await expect(pool.acquire({ timeout: 1 })).rejects.toThrow(TimeoutError);
  expect((await pool.acquire()).value).toBe('quick');
  slow.resolve('slow');
  await turn();
  expect([pool.available, (await pool.acquire()).value]).toEqual([1, 'slow']);
});

test.each([true, false])(
  'a timeout during a validate that gives %s orphans nothing',
  async (valid) => {
    const verdict = deferred();
    const { pool, log } = counting({ validate: () => verdict });
    await pool.use(() => {});
    await expect(pool.acquire({ timeout: 1 })).rejects.toThrow(TimeoutError);
    verdict.resolve(valid);
    await turn();
    expect([pool.size, pool.available, log.destroyed]).toEqual(valid ? [1, 1, []] : [0, 0, [0]]);
  },
);

test('an invalid or discarded resource is replaced, but only once it is destroyed', async () => {
  const destroyed = deferred();
  const { pool, log } = counting({
    max: 1,
    validate: () => Promise.reject('stale'),
    destroy: () => destroyed,
  });
  (await pool.acquire()).discard();
  const next = pool.use((n) => n);
  expect(await isPending(next)).toBe(true);
  destroyed.reject('stuck');
  expect([await next, await pool.use((n) => n)]).toEqual([1, 2]);
  expect(log.errors).toEqual(['stuck', 'stale', 'stuck']);
});

test('keeps min open, and destroys the rest after idleTimeout', async () => {
  vi.useFakeTimers();
  const { pool, log } = counting({ min: 1, max: 3, idleTimeout: 100 });
  expect(pool.size).toBe(1);
  await Promise.all([1, 2, 3].map(() => pool.use(() => {})));
  await vi.advanceTimersByTimeAsync(99);
  expect(pool.size).toBe(3);
  await vi.advanceTimersByTimeAsync(1000);
  expect([pool.size, log.destroyed.length, vi.getTimerCount()]).toEqual([1, 2, 0]);
  (await pool.acquire()).discard();
  await vi.advanceTimersByTimeAsync(0);
  expect([pool.available, log.made]).toEqual([1, 4]);
});

test('close serves earlier callers, waits for leases, and destroys everything', async () => {
  const { pool, log } = counting({ max: 1, min: 1 });
  const lease = await pool.acquire();
  const queued = pool.use((n) => n);
  const closed = pool[Symbol.asyncDispose]();
  await expect(pool.acquire()).rejects.toThrow(ClosedError);
  expect([await isPending(closed), pool.isClosed, pool.waiting]).toEqual([true, true, 1]);
  lease.release();
  await closed;
  expect([await queued, log.destroyed, pool.size]).toEqual([0, [0], 0]);
});

test('close aborts a create that nobody waits for', async () => {
  const create = ({ signal }) =>
    new Promise((_, reject) => signal.addEventListener('abort', reject));
  const { pool, log } = counting({ min: 1, create });
  await pool.close();
  expect([pool.size, log.errors]).toEqual([0, []]);
});

test('close leaves alone the signal of a resource that is open', async () => {
  const { pool } = counting({ create: ({ signal }) => signal });
  const leases = [await pool.acquire(), await pool.acquire()];
  const signals = leases.map(({ value }) => value);
  const closed = pool.close();
  for (const lease of leases) lease.release();
  await closed;
  expect(signals.map(({ aborted }) => aborted)).toEqual([false, false]);
  expect(signals[0]).not.toBe(signals[1]);
});

test('returns to min once create works again', async () => {
  let isDown = true;
  const { pool } = counting({ min: 3, max: 4, create: () => (isDown ? Promise.reject() : {}) });
  await turn();
  expect(pool.size).toBe(0);
  isDown = false;
  await pool.use(() => turn());
  expect([pool.size, pool.available]).toEqual([3, 3]);
});

test('under any order of events, no resource is shared, leaked or over the limit', async () => {
  const flags = fc.infiniteStream(fc.boolean());
  const property = fc.asyncProperty(fc.scheduler(), flags, async (scheduler, coins) => {
    const [alive, busy] = [new Set(), new Set()];
    const coin = () => coins.next().value;
    const step = () => scheduler.schedule(Promise.resolve());
    let faults = 0;
    const pool = new ResourcePool({
      max: 2,
      min: 1,
      async create() {
        await step();
        if (coin() && coin()) throw 'down';
        const resource = {};
        if (alive.add(resource).size > 2) faults++;
        return resource;
      },
      validate: () => step().then(coin),
      destroy: (resource) => step().then(() => alive.delete(resource) || faults++),
      onError() {},
    });
    const user = async () => {
      await step();
      const controller = new AbortController();
      if (coin()) step().then(() => controller.abort());
      const hold = async (resource) => {
        if (busy.has(resource) || !alive.has(resource)) faults++;
        busy.add(resource);
        await step();
        busy.delete(resource);
      };
      await pool.use(hold, { signal: controller.signal }).catch(() => {});
    };
    await scheduler.waitFor(Promise.all(Array.from({ length: 6 }, user)).then(() => pool.close()));
    expect([faults, alive.size]).toEqual([0, 0]);
  });
  await fc.assert(property, { seed: 6, numRuns: 100 });
});

test('names a bad option', () => {
  expect(() => counting({ max: undefined })).toThrow(/max.*undefined/);
  expect(() => counting({ min: 3 })).toThrow(/min.*0 to 2, got 3/);
  expect(() => counting({ validate: true })).toThrow(/validate must be a function/);
  for (const name of ['createTimeout', 'validateTimeout', 'destroyTimeout', 'maxWaiting']) {
    expect(() => counting({ [name]: -1 })).toThrow(new RegExp(`^${name} must be`));
  }
});

test('createTimeout aborts a hung create, frees its place and destroys a late resource', async () => {
  vi.useFakeTimers();
  const late = deferred();
  const signals = [];
  const create = ({ signal }) => (signals.push(signal) === 1 ? late : 'fresh');
  const { pool, log } = counting({ max: 1, create, createTimeout: 100 });
  const calls = Promise.allSettled([pool.use((r) => r), pool.use((r) => r)]);
  await vi.advanceTimersByTimeAsync(100);
  const [first, second] = await calls;
  expect(first.reason.message).toBe('ResourcePool.create timed out after 100 ms');
  expect([second.value, signals[0].reason]).toEqual(['fresh', first.reason]);
  late.resolve('late');
  await vi.runAllTimersAsync();
  expect([log.destroyed, log.errors, pool.size]).toEqual([['late'], [], 1]);
  expect(signals[1].aborted).toBe(false);
});

test('validateTimeout and destroyTimeout get past hooks that never end', async () => {
  vi.useFakeTimers();
  const signals = [];
  const hang = (_, { signal }) => signals.push(signal) && deferred();
  const limits = { validateTimeout: 10, destroyTimeout: 20 };
  const { pool, log } = counting({ max: 1, validate: hang, destroy: hang, ...limits });
  await pool.use(() => {});
  const done = Promise.all([pool.use((n) => n), pool.close()]);
  await vi.advanceTimersByTimeAsync(50);
  expect([(await done)[0], pool.size]).toEqual([1, 0]);
  expect(log.errors).toEqual(signals.map(({ reason }) => reason));
  expect(log.errors.join()).toMatch(/validate timed out.*destroy timed out.*destroy timed out/);
});

test('a resource that comes back goes to a caller whose validate hangs, and to the next', async () => {
  const { pool } = counting({ validate: (n) => n === 1 || deferred() });
  const [stuck, healthy] = [await pool.acquire(), await pool.acquire()];
  stuck.release();
  const waiting = pool.use((n) => n);
  healthy.release();
  expect(await Promise.race([waiting, turn('held up')])).toBe(1);
  expect(await Promise.race([pool.use((n) => n), turn('held up')])).toBe(1);
});

test('a caller whose validate hangs is offered an idle resource', async () => {
  const { pool } = counting({ validate: (n) => n === 0 || deferred() });
  for (const lease of [await pool.acquire(), await pool.acquire()]) lease.release();
  expect(await pool.use((n) => n)).toBe(0);
});

test('close ends though create and validate ignore their signals', async () => {
  const late = deferred();
  const results = ['checked', late];
  const { pool, log } = counting({ create: () => results.shift(), validate: () => deferred() });
  await pool.use(() => {});
  await Promise.allSettled([1, 2].map(() => pool.acquire({ timeout: 1 })));
  await pool.close();
  late.resolve('late');
  await turn();
  expect([log.destroyed, log.errors, pool.size]).toEqual([['checked', 'late'], [], 0]);
});

test.each([0, 2])(
  'maxWaiting of %d refuses only calls that no resource is coming for',
  async (n) => {
    const { pool } = counting({ maxWaiting: n, validate: () => true });
    for (let round = 0; round < 2; round++) {
      const calls = await Promise.allSettled(Array.from({ length: n + 3 }, () => pool.use(turn)));
      expect(calls.map(({ reason }) => reason?.name).lastIndexOf(undefined)).toBe(n + 1);
      expect(calls.at(-1).reason).toBeInstanceOf(CapacityError);
    }
  },
);

test('use destroys the resource on the failures that discardOnError names', async () => {
  const { pool, log } = counting({ max: 1 });
  const fail = (error, discardOnError) =>
    pool.use(() => Promise.reject(error), { discardOnError }).catch((reason) => reason);
  const isReset = (error) => error.startsWith('reset');
  expect(await pool.use((n) => n, { discardOnError: true })).toBe(0);
  expect([await fail('syntax', isReset), log.destroyed]).toEqual(['syntax', []]);
  expect([await fail('reset', isReset), await fail('any', true)]).toEqual(['reset', 'any']);
  expect(await fail(7, isReset)).toBeInstanceOf(TypeError);
  expect((await fail('', 'yes')).message).toMatch(/^discardOnError must be/);
  expect(log.destroyed).toEqual([0, 1, 2]);
});

test("the hooks run in the context that made the pool, and not in a caller's", async () => {
  const storage = new AsyncLocalStorage();
  const { pool } = storage.run('owner', counting, { create: () => storage.getStore() });
  expect(await storage.run('caller', () => pool.use((made) => made))).toBe('owner');
  storage.disable();
});
