import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from '@syncraft/core';
import { LockStateError, SharedMutex, SharedPriorityMutex, SharedSpinLock } from '@syncraft/locks';
import { describe, expect, test } from 'vitest';
import { acquireContract, lockerMethods } from '../acquire.contract.js';
import { named, sharedInts } from '../fixtures.js';

describe.each(named(SharedMutex, SharedSpinLock, SharedPriorityMutex))('%s', (_, Type) => {
  acquireContract('lock', () => lockerMethods(new Type()));

  test('the array travels with the handle, and only a live guard gives it', () => {
    const lock = new Type(sharedInts(2));
    const other = Type.from(structuredClone(lock.handle));
    const guard = lock.lockSync();
    guard.value[1] = 7;
    expect([other.isLocked, other.tryLock()]).toEqual([true, undefined]);
    guard.release();
    expect(() => guard.value).toThrow(LockStateError);
    expect(other.withLockSync(({ value, ownerDied }) => [value[1], ownerDied])).toEqual([7, false]);
    expect(other.orderKey).toBe(lock.orderKey);
    expect(new Type().orderKey).not.toBe(lock.orderKey);
  });

  test('blocking on a lock that this thread holds throws, through any object', () => {
    const lock = new Type();
    expect(() => lock.assertLocked()).toThrow(LockStateError);
    using _guard = lock.lockSync();
    lock.assertLocked();
    expect(() => lock.lockSync()).toThrow(LockStateError);
    expect(() => Type.from(lock.handle).lockSync({ timeout: 5 })).toThrow(LockStateError);
  });

  test('a blocking scope releases on an error, and refuses bad arguments', () => {
    const lock = new Type();
    expect(() => lock.withLockSync(() => JSON.parse('{'))).toThrow(SyntaxError);
    expect(() => lock.withLockSync(async () => {})).toThrow(/fn must be synchronous/);
    expect(() => lock.withLockSync()).toThrow(/fn must be a function/);
    expect(() => lock.lockSync({ timeout: -1 })).toThrow(RangeError);
    expect(() => lock.lockSync({ signal: AbortSignal.abort() })).toThrow(TypeError);
    expect(lock.isLocked).toBe(false);
  });

  test('only the next holder is told of a death', () => {
    const lock = new Type();
    lock.lockSync();
    expect([lock.recover(threadId + 1), lock.isLocked]).toEqual([false, true]);
    expect([lock.recover(threadId), lock.recover(threadId)]).toEqual([true, false]);
    const told = () => lock.withLockSync((guard) => guard.ownerDied);
    expect([told(), told()]).toEqual([true, false]);
  });
});

test("a blocking call does not wait out the turn of its own thread's async call", async () => {
  const mutex = new SharedMutex();
  const holder = mutex.lockSync();
  const [first, starved] = [mutex.lock(), mutex.withLock(() => 'served')];
  await sleep(5);
  holder.release();
  (await first).release();
  mutex.lockSync({ timeout: 0 }).release();
  expect(await starved).toBe('served');
});
