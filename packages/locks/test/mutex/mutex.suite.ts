import { inspect } from 'node:util';
import { ClosedError, KeyedMutex, LockStateError, Mutex } from '@syncraft/locks';
import { isPending } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { acquireContract, lockerMethods } from '../acquire.contract.js';

acquireContract('Mutex', () => lockerMethods(new Mutex()));
acquireContract('KeyedMutex', () => lockerMethods(new KeyedMutex().forKey('key')));

describe('Mutex', () => {
  test('a guard reads and replaces the value, until it is released', async () => {
    const mutex = new Mutex(0);
    await mutex.withLock((guard) => guard.value++);
    const guard = mutex.tryLock();
    expect(guard.value).toBe(1);
    mutex.assertLocked();
    expect(inspect(mutex)).toMatch(/^Mutex .*isLocked: true.*value: 1/s);
    guard.release();
    expect(() => guard.value).toThrow(LockStateError);
    expect(() => Object.assign(guard, { value: 5 })).toThrow(LockStateError);
    expect(() => mutex.assertLocked()).toThrow(LockStateError);
  });

  test('higher priority goes first, and equals keep their order', async () => {
    const mutex = new Mutex([]);
    const guard = await mutex.lock();
    const calls = [0, -1, 2, undefined, 2, Infinity].map((priority, i) =>
      mutex.withLock(({ value }) => value.push(i), { priority }),
    );
    expect(mutex.waiting).toBe(6);
    await expect(mutex.lock({ priority: Number.NaN })).rejects.toThrow(/priority.*NaN/);
    guard.release();
    await Promise.all(calls);
    expect(await mutex.close()).toEqual([5, 2, 4, 0, 3, 1]);
  });

  test('close waits its turn, returns the value and fails later users', async () => {
    const mutex = new Mutex('old');
    const guard = await mutex.lock();
    const earlier = mutex.withLock((held) => Object.assign(held, { value: 'new' }));
    const closing = mutex.close();
    const later = mutex.lock().catch((error) => error);
    expect(await isPending(closing)).toBe(true);
    guard.release();
    await earlier;
    expect(await closing).toBe('new');
    expect(await later).toBeInstanceOf(ClosedError);
    expect([mutex.isClosed, mutex.isLocked]).toEqual([true, false]);
    expect(() => mutex.tryLock()).toThrow(ClosedError);
    await expect(mutex.lock()).rejects.toThrow(ClosedError);
    await expect(mutex.close()).rejects.toThrow(ClosedError);
  });

  test('a cancelled close leaves the mutex open', async () => {
    const mutex = new Mutex(1);
    const guard = await mutex.lock();
    const closing = mutex.close({ timeout: 0 });
    const later = mutex.lock();
    await expect(closing).rejects.toThrow(/timed out/);
    guard.release();
    expect((await later).value).toBe(1);
  });

  test('100,000 waiters drain', async () => {
    const mutex = new Mutex(0);
    await Promise.all(Array.from({ length: 100_000 }, () => mutex.withLock((g) => g.value++)));
    expect(await mutex.close()).toBe(100_000);
  });
});

describe('KeyedMutex', () => {
  test('keys are independent, and compare as in a Map', () => {
    const mutex = new KeyedMutex();
    const keys = [1, '1', Number.NaN, undefined, {}, {}];
    for (const key of keys) expect(mutex.tryLock(key)).toBeDefined();
    for (const key of keys) expect(mutex.tryLock(key)).toBeUndefined();
    mutex.assertLocked(Number.NaN);
    expect(() => mutex.assertLocked(2)).toThrow(LockStateError);
    expect(inspect(mutex)).toMatch(/^KeyedMutex\(6\) \[ 1, '1'/);
  });

  test('finished, refused and cancelled calls leave nothing behind', async () => {
    const mutex = new KeyedMutex();
    await Promise.all(Array.from({ length: 1000 }, (_, i) => mutex.withLock(i >> 1, () => {})));
    await expect(mutex.lock('a', { signal: AbortSignal.abort('no') })).rejects.toBe('no');
    await expect(mutex.lock('b', { priority: 'high' })).rejects.toThrow(TypeError);
    const guard = await mutex.lock('c');
    await expect(mutex.lock('c', { timeout: 0 })).rejects.toThrow(/timed out/);
    expect(mutex.size).toBe(1);
    guard.release();
    expect(mutex.size).toBe(0);
  });
});
