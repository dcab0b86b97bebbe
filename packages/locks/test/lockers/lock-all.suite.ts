import { setImmediate as turn } from 'node:timers/promises';
import { threadId } from '@syncraft/core';
import {
  adaptLock,
  ClosedError,
  KeyedMutex,
  LockStateError,
  lockAll,
  lockAllSync,
  Mutex,
  NoLock,
  PriorityMutex,
  SharedMutex,
  SharedSpinLock,
  TimeoutError,
} from '@syncraft/locks';
import { waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';

waitContract('lockAll', async () => {
  const locks = [new Mutex(), new Mutex()];
  let guard = await lockAll(locks);
  return {
    async wait(options) {
      guard = await lockAll(locks, options);
    },
    allow: () => guard.release(),
  };
});

test('any orders of any kinds of lock neither deadlock nor overlap', async () => {
  const orders = fc.array(fc.array(fc.nat(7), { maxLength: 5 }), { minLength: 2, maxLength: 6 });
  const run = async (calls) => {
    const [keyed, shared, mutex, priority] = [
      new KeyedMutex(),
      new SharedMutex(),
      new Mutex(),
      new PriorityMutex(),
    ];
    const keys = [1, '1', {}, Symbol('1'), Symbol.for('1')];
    const lockers = [
      () => mutex,
      () => priority,
      () => SharedMutex.from(shared.handle),
      ...keys.map((key) => () => keyed.forKey(key)),
    ];
    const inUse = new Set();
    const call = async (order) => {
      using _all = await lockAll(order.map((i) => lockers[i]()));
      expect(order.filter((i) => inUse.has(i))).toEqual([]);
      expect(keys.filter((key, i) => order.includes(i + 3) && !keyed.isLocked(key))).toEqual([]);
      for (const i of order) inUse.add(i);
      await turn();
      for (const i of order) inUse.delete(i);
    };
    await Promise.all(calls.map(call));
    expect([keyed.size, shared.isLocked, mutex.isLocked]).toEqual([0, false, false]);
  };
  await fc.assert(fc.asyncProperty(orders, run), { seed: 1, numRuns: 50 });
});

test("guards come in the caller's order, and the signal follows each of them", async () => {
  const [a, b] = [new Mutex('a'), new PriorityMutex('b')];
  (await lockAll([a, b])).release();
  const all = await lockAll([b, a, b]);
  expect(all.guards.map((guard) => guard.value)).toEqual(['b', 'a', 'b']);
  const { signal } = all;
  b.lock({ priority: 1 });
  expect(signal.aborted).toBe(true);
});

test('a call that fails holds nothing, and keeps the news of a death', async () => {
  const [first, second] = [new SharedMutex(), new SharedSpinLock()].sort((a, b) =>
    a.orderKey < b.orderKey ? -1 : 1,
  );
  first.lockSync();
  first.recover(threadId);
  second.lockSync();
  await expect(lockAll([second, first], { timeout: 2 })).rejects.toThrow(TimeoutError);
  expect(() => lockAllSync([second, first])).toThrow(LockStateError);
  using all = lockAllSync([first], { timeout: 1000 });
  expect(all.guards[0].ownerDied).toBe(true);

  const [open, closed] = [new Mutex(), new Mutex()];
  await closed.close();
  await expect(lockAll([open, closed])).rejects.toThrow(ClosedError);
  expect(open.isLocked).toBe(false);
});

test('a release that fails does not keep the other locks', async () => {
  const mutex = new Mutex();
  const broken = adaptLock(() => ({ acquire() {}, release: () => Promise.reject('offline') }));
  const all = await lockAll([broken, mutex]);
  await expect(all[Symbol.asyncDispose]()).rejects.toBe('offline');
  expect(mutex.isLocked).toBe(false);
});

test('what is no list of locks is refused', async () => {
  await expect(lockAll(new Mutex())).rejects.toThrow(/locks must be an array/);
  await expect(lockAll([new Mutex(), 3])).rejects.toThrow(/locks\[1\].lock/);
  expect(() => lockAllSync([new Mutex()])).toThrow(/locks\[0\].lockSync/);
});

test('NoLock lets everyone in, and still heeds its options', async () => {
  const lock = new NoLock(1);
  const guard = await lock.lock();
  await lock.withLock((other) => other.value++);
  expect([guard.value, guard.signal.aborted]).toEqual([2, false]);
  await expect(lock.lock({ signal: AbortSignal.abort('no') })).rejects.toBe('no');
});
