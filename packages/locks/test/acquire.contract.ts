import { setImmediate as turn } from 'node:timers/promises';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { createStorage } from './storage.js';

/**
 * What every way of taking a sole hold promises. `create` gives a free lock's waiting and scoped
 * methods, and its `try` method if it has one.
 */
export function acquireContract(name, create) {
  waitContract(name, async () => {
    const { acquire } = create();
    let guard = await acquire();
    return {
      async wait(options) {
        guard = await acquire(options);
      },
      allow: () => guard.release(),
    };
  });

  describe(`${name} keeps the guard contract`, () => {
    test('tasks hold it one at a time, in order, each in its own async context', async () => {
      const { scoped } = create();
      const storage = createStorage();
      const log = [];
      const task = async () => {
        log.push(storage.getStore());
        await turn();
        log.push(storage.getStore());
        return storage.getStore();
      };
      const results = [1, 2, 3].map((id) => storage.run(id, () => scoped(task)));
      expect(await Promise.all(results)).toEqual([1, 2, 3]);
      expect(log).toEqual([1, 1, 2, 2, 3, 3]);
    });

    test('a task that asks again goes behind those who wait', async () => {
      const { acquire, scoped } = create();
      const log = [];
      const guard = await acquire();
      const waiter = scoped(() => log.push('waiter'));
      guard.release();
      await Promise.all([scoped(() => log.push('again')), waiter]);
      expect(log).toEqual(['waiter', 'again']);
    });

    test('a second release does not free the next holder', async () => {
      const { acquire, tryAcquire } = create();
      const first = await acquire();
      await first.release();
      const second = await acquire();
      await first.release();
      expect(tryAcquire?.()).toBeUndefined();
      const third = acquire();
      expect(await isPending(third)).toBe(true);
      await second.release();
      await (await third).release();
    });

    test('leaving a scope releases, also by an error', async () => {
      const { acquire, scoped } = create();
      const fail = () => {
        throw new Error('boom');
      };
      await expect(scoped(fail)).rejects.toThrow('boom');
      await expect(scoped(async () => fail())).rejects.toThrow('boom');
      {
        await using _guard = await acquire();
      }
      expect(await scoped(() => 0)).toBe(0);
    });

    test('a callback that is no function is refused without waiting', async () => {
      const { acquire, scoped } = create();
      await acquire();
      await expect(scoped(7)).rejects.toThrow(/fn must be a function, got 7/);
    });
  });
}

/** The methods of a `Locker`, as `acquireContract` takes them. */
export function lockerMethods(lock) {
  return {
    acquire: (options) => lock.lock(options),
    tryAcquire: () => lock.tryLock?.(),
    scoped: (fn) => lock.withLock(fn),
  };
}
