import {
  Cond,
  lockAll,
  lockAllSync,
  RWLock,
  SharedCond,
  SharedRWLock,
  SharedRWSpinLock,
  watchContention,
} from '@syncraft/locks';
import { isPending } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

const held = (lock) => [lock.isReadLocked, lock.isWriteLocked];

describe.each([
  ['RWLock', RWLock, Cond],
  ['SharedRWLock', SharedRWLock, SharedCond],
  ['SharedRWSpinLock', SharedRWSpinLock, SharedCond],
])('the Locker views of %s', (_, Type, CondType) => {
  test('lockAll takes them in one order, and a lock that is listed both ways for writing', async () => {
    const [a, b] = [new Type(), new Type()];
    const copy = async (from, to) => {
      using _all = await lockAll([from.readLocker(), to.writeLocker()]);
      return [held(from), held(to)].flat();
    };
    const copied = [true, false, false, true];
    expect(await Promise.all([copy(a, b), copy(b, a)])).toEqual([copied, copied]);
    const both = [a.readLocker(), a.writeLocker()];
    for (const views of [both, both.toReversed()]) {
      using _all = await lockAll(views);
      expect(held(a)).toEqual([false, true]);
    }
    expect(await a.readLocker().withLock(() => held(a))).toEqual([true, false]);
  });

  test.each([
    ['read', (lock) => lock.readLocker().lock(), [true, false]],
    ['write', (lock) => lock.writeLocker().lock(), [false, true]],
    ['downgraded', async (lock) => (await lock.write()).downgrade(), [true, false]],
  ])(
    'a condition variable gives a %s guard up, and takes it back',
    async (_, acquire, expected) => {
      const [lock, cond] = [new Type(), new CondType()];
      const guard = await acquire(lock);
      const waiting = cond.wait(guard);
      const writer = lock.tryWrite();
      cond.signal();
      expect(await isPending(waiting)).toBe(true);
      writer.release();
      await waiting;
      expect(held(lock)).toEqual(expected);
      const abandoned = cond.wait(guard);
      guard.release();
      cond.signal();
      await abandoned;
      expect(held(lock)).toEqual([false, false]);
    },
  );

  test('watchContention samples each side', async () => {
    const lock = new Type();
    using _reader = await lock.read();
    const sample = async (view, max) => (await watchContention(view, { max }).next()).value;
    expect(await sample(lock.readLocker(), 50_000)).toBeLessThan(50_000);
    expect(await sample(lock.writeLocker(), 2)).toBe(2);
  });
});

test('the views of a shared lock block, and have one key in every thread', () => {
  const lock = new SharedRWLock();
  const attached = SharedRWLock.from(lock.handle);
  expect(attached.readLocker().orderKey).toBe(lock.writeLocker().orderKey);
  expect(new SharedRWLock().readLocker().orderKey).not.toBe(lock.readLocker().orderKey);
  using all = lockAllSync([lock.readLocker(), attached.writeLocker()]);
  expect(() => new SharedCond().waitSync(all.guards[1], { timeout: 0 })).toThrow(/timed out/);
  expect(held(lock)).toEqual([false, true]);
});
