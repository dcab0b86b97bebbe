import {
  ClosedError,
  Cond,
  KeyedMutex,
  LockStateError,
  Mutex,
  PriorityMutex,
  SharedCond,
  SharedMutex,
  SharedSpinLock,
  TimeoutError,
} from '@syncraft/locks';
import { isPending, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../fixtures.js';

describe.each([
  ['Cond', Cond, Mutex],
  ['SharedCond', SharedCond, SharedMutex],
])('%s', (_, CondType, MutexType) => {
  // Each waiter has a mutex of its own, so that it is the condition variable that is under test.
  waitContract('wait', () => {
    const cond = new CondType();
    let tokens = 0;
    return {
      async wait(options) {
        using guard = new MutexType().tryLock();
        const waiting = cond.wait(guard, options);
        // A condition variable has no memory, so a signal that came early is sent again.
        if (tokens > 0) cond.signal();
        await waiting;
        tokens--;
      },
      allow() {
        tokens++;
        cond.signal();
      },
    };
  });

  test('signal wakes one, broadcast the rest, and neither is remembered', async () => {
    const [cond, mutex] = [new CondType(), new MutexType()];
    cond.signal();
    cond.broadcast();
    const waits = [0, 1, 2].map(() => {
      const guard = mutex.tryLock();
      return cond.wait(guard).then(() => [mutex.assertLocked(), guard.release()]);
    });
    expect(await isPending(Promise.race(waits))).toBe(true);
    cond.signal();
    await waits[0];
    expect(await isPending(Promise.race(waits.slice(1)))).toBe(true);
    cond.broadcast();
    await Promise.all(waits);
  });

  test('a cancelled wait rejects only once it holds the lock again', async () => {
    const [cond, mutex] = [new CondType(), new MutexType()];
    const guard = await mutex.lock();
    const waiting = failureOf(cond.wait(guard, { timeout: 0 }));
    const other = mutex.tryLock();
    expect(() => guard.value).toThrow(LockStateError);
    expect(await isPending(waiting)).toBe(true);
    other.release();
    expect(await waiting).toBeInstanceOf(TimeoutError);
    expect(mutex.isLocked).toBe(true);
    guard.release();
    expect(mutex.isLocked).toBe(false);
  });

  test('a guard that is released during its wait leaves the lock free', async () => {
    const [cond, mutex] = [new CondType(), new MutexType()];
    const guard = await mutex.lock();
    const waiting = cond.wait(guard);
    guard.release();
    cond.signal();
    await waiting;
    expect(mutex.isLocked).toBe(false);
    await expect(cond.wait(guard)).rejects.toThrow(LockStateError);
    await expect(cond.wait(mutex)).rejects.toThrow(/guard must be the guard of/);
    await expect(cond.wait(new SharedSpinLock().tryLock())).rejects.toThrow(TypeError);
  });
});

describe('Cond alone', () => {
  test('signals by priority', async () => {
    const [cond, mutex, order] = [new Cond(), new PriorityMutex(), []];
    const waits = [0, 2, -1, 1].map(async (priority) => {
      using guard = mutex.tryLock();
      await cond.wait(guard, { priority });
      order.push(priority);
    });
    while (cond.waiting > 0) cond.signal();
    await Promise.all(waits);
    expect(order).toEqual([2, 1, 0, -1]);
  });

  test('takes a key back from whoever locked it meanwhile', async () => {
    const [cond, keyed] = [new Cond(), new KeyedMutex()];
    const guard = keyed.tryLock('key');
    const waiting = cond.wait(guard);
    const other = keyed.tryLock('key');
    cond.signal();
    expect(await isPending(waiting)).toBe(true);
    other.release();
    await waiting;
    expect(keyed.tryLock('key')).toBeUndefined();
    guard.release();
    expect(keyed.size).toBe(0);
  });

  test('fails if the mutex was closed meanwhile', async () => {
    const [cond, mutex] = [new Cond(), new Mutex()];
    const waiting = cond.wait(mutex.tryLock());
    await mutex.close();
    cond.signal();
    await expect(waiting).rejects.toThrow(ClosedError);
  });
});

describe('SharedCond alone', () => {
  test('a blocking wait that times out holds the lock', () => {
    const mutex = new SharedMutex();
    using guard = mutex.lockSync();
    expect(() => new SharedCond().waitSync(guard, { timeout: 1 })).toThrow(TimeoutError);
    mutex.assertLocked();
  });

  test('more signals at once than it can count lose no waiter', async () => {
    const cond = new SharedCond();
    const waits = Array.from({ length: 100 }, () => cond.wait(new SharedMutex().tryLock()));
    for (const _ of waits) cond.signal();
    expect(await Promise.all(waits)).toHaveLength(100);
  });
});
