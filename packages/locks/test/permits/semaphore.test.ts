import { CapacityError, LockStateError, Semaphore, SharedSemaphore } from '@syncraft/locks';
import { isPending } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acquireContract } from '../acquire.contract.js';
import { failureOf, named } from '../fixtures.js';

describe.each(named(Semaphore, SharedSemaphore))('%s', (_, Type) => {
  acquireContract('acquire', () => {
    const semaphore = new Type(1);
    return {
      acquire: (options) => semaphore.acquire(options),
      tryAcquire: () => semaphore.tryAcquire(),
      scoped: (fn) => semaphore.withPermit(fn),
    };
  });

  test('any mix of takes and repeated releases keeps the count', () => {
    const steps = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 7 })));
    const keepsCount = (script) => {
      const semaphore = new Type(7);
      const permits = [];
      const held = new Set();
      const free = () => 7 - [...held].reduce((sum, permit) => sum + permit.permits, 0);
      for (const [isTake, n] of script) {
        if (isTake) {
          const permit = semaphore.tryAcquire({ permits: n });
          expect(permit !== undefined).toBe(n <= free());
          if (permit) permits.unshift(permit);
          if (permit) held.add(permit);
        } else {
          permits[n - 1]?.release();
          held.delete(permits[n - 1]);
        }
        expect(semaphore.available).toBe(free());
      }
    };
    fc.assert(fc.property(steps, keepsCount), { seed: 1 });
  });

  test('small requests do not pass a large one, until it is cancelled', async () => {
    const semaphore = new Type(3);
    await semaphore.acquire();
    const controller = new AbortController();
    const large = semaphore.acquire({ permits: 3, signal: controller.signal });
    const small = Promise.all([semaphore.acquire(), semaphore.acquire()]);
    expect(semaphore.tryAcquire()).toBeUndefined();
    expect(await isPending(small)).toBe(true);
    controller.abort('stop');
    await expect(large).rejects.toBe('stop');
    await small;
    expect(semaphore.available).toBe(0);
  });

  test('an abort grants nothing to the other calls on its signal', async () => {
    const semaphore = new Type(3);
    await semaphore.acquire();
    const controller = new AbortController();
    const { signal } = controller;
    const large = failureOf(semaphore.acquire({ permits: 3, signal }));
    const unrelated = semaphore.acquire();
    const small = failureOf(semaphore.acquire({ signal }));
    controller.abort('stop');
    expect([await large, await small, (await unrelated).permits]).toEqual(['stop', 'stop', 1]);
    expect(semaphore.available).toBe(1);
  });

  test('a request that can never be met is refused', async () => {
    const semaphore = new Type(2);
    await expect(semaphore.acquire({ permits: 3 })).rejects.toThrow(CapacityError);
    expect(() => semaphore.tryAcquire({ permits: 3 })).toThrow(/capacity of 2, got 3/);
    for (const permits of [0, -1, 0.5, Number.NaN]) {
      await expect(semaphore.acquire({ permits })).rejects.toThrow(RangeError);
    }
    expect(() => semaphore.tryAcquire(2)).toThrow(/options must be an object/);
    expect(semaphore.available).toBe(2);
  });

  test('two billion permits cost no more than two', async () => {
    const semaphore = new Type(2e9);
    const most = await semaphore.acquire({ permits: 2e9 - 1 });
    const all = semaphore.withPermit(() => semaphore.available, { permits: 2e9 });
    most.release();
    expect([await all, semaphore.available, semaphore.capacity]).toEqual([0, 2e9, 2e9]);
  });
});

test('Semaphore serves by priority, and an urgent request that fits goes at once', async () => {
  const semaphore = new Semaphore(2);
  const order = [];
  const held = await semaphore.acquire();
  const calls = [0, -1, 3].map((priority) =>
    semaphore.withPermit(() => order.push(priority), { priority, permits: 2 }),
  );
  expect(semaphore.waiting).toBe(3);
  await semaphore.withPermit(() => order.push(4), { priority: 4 });
  held.release();
  await Promise.all(calls);
  expect(order).toEqual([4, 3, 0, -1]);
});

test('Semaphore keeps arrival order while its queue grows, wraps, empties and grows again', async () => {
  const semaphore = new Semaphore(1);
  let permit = semaphore.tryAcquire();
  const calls = [];
  for (const change of [3, -2, 6, -5, 2000, -2002, 5, -3, 9, -11]) {
    for (let i = 0; i < change; i++) calls.push(semaphore.acquire());
    for (let i = 0; i > change; i--) {
      permit.release();
      permit = await Promise.race([calls.shift(), 'not served']);
    }
    expect([permit.permits, semaphore.waiting]).toEqual([1, calls.length]);
  }
});

describe('SharedSemaphore', () => {
  test('blocking for permits that this thread itself holds throws', () => {
    const semaphore = new SharedSemaphore(3);
    using _held = semaphore.acquireSync({ permits: 2 });
    const other = SharedSemaphore.from(semaphore.handle);
    expect(() => other.acquireSync({ permits: 2 })).toThrow(LockStateError);
    expect(other.withPermitSync(() => semaphore.available)).toBe(0);
    expect(() => new SharedSemaphore(2 ** 31)).toThrow(RangeError);
  });

  test('the 1,025th holder waits for a place', async () => {
    const { handle } = new SharedSemaphore(2000);
    const held = Array.from({ length: 1024 }, () => SharedSemaphore.from(handle).tryAcquire());
    const extra = SharedSemaphore.from(handle).acquire();
    expect(await isPending(extra)).toBe(true);
    held[500].release();
    expect((await extra).permits).toBe(1);
  });
});
