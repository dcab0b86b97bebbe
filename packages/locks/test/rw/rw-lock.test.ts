import { setImmediate as turn } from 'node:timers/promises';
import { threadId } from '@syncraft/core';
import { LockStateError, RWLock, SharedRWLock, SharedRWSpinLock } from '@syncraft/locks';
import { isPending, until, waitContract } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { acquireContract } from '../acquire.contract.js';
import { named, sharedInts } from '../fixtures.js';

describe.each(named(RWLock, SharedRWLock, SharedRWSpinLock))('%s', (_, Type) => {
  acquireContract('write', () => {
    const lock = new Type();
    return {
      acquire: (options) => lock.write(options),
      tryAcquire: () => lock.tryRead() ?? lock.tryWrite(),
      scoped: (fn) => lock.withWrite(fn),
    };
  });

  const blockedRead = () => {
    const lock = new Type();
    const writer = lock.tryWrite();
    return { wait: (options) => lock.read(options), allow: () => writer.release() };
  };
  waitContract('read', blockedRead, 'all');

  test('readers share the lock, and keep a writer out until the last has gone', async () => {
    const lock = new Type(sharedInts(1));
    const [a, b] = [await lock.read(), lock.tryRead()];
    expect([lock.isReadLocked, lock.isWriteLocked, lock.tryWrite()]).toEqual([
      true,
      false,
      undefined,
    ]);
    const writing = lock.withWrite(({ value }) => value[0]++);
    a.release();
    a.release();
    expect(() => a.value).toThrow(LockStateError);
    expect(await isPending(writing)).toBe(true);
    b.release();
    await writing;
    expect(await lock.withRead(({ value }) => value[0])).toBe(1);
  });

  test.each([
    ['withRead', 'withWrite'],
    ['withWrite', 'withRead'],
  ])('%s without end does not starve %s', async (busy, rare) => {
    const lock = new Type();
    let isServed = false;
    const stream = async () => {
      while (!isServed) await lock[busy](() => turn());
    };
    const streams = [stream(), turn().then(stream)];
    await lock[rare](() => {
      isServed = true;
    });
    await Promise.all(streams);
    expect([lock.isReadLocked, lock.isWriteLocked]).toEqual([false, false]);
  });

  test('a cancelled writer lets in the readers behind it', async () => {
    const lock = new Type();
    await lock.read();
    const writing = lock.write({ timeout: 5 });
    const reading = lock.read();
    expect(lock.tryRead()).toBeUndefined();
    await expect(writing).rejects.toThrow(/timed out/);
    await reading;
  });

  test('a downgrade lets readers in and no writer', async () => {
    const lock = new Type(sharedInts(1));
    const writer = await lock.write();
    writer.value[0] = 1;
    const reading = lock.withRead(({ value }) => value[0]);
    const writing = lock.withWrite(({ value }) => value[0]++);
    const reader = writer.downgrade();
    writer.release();
    expect(() => writer.downgrade()).toThrow(LockStateError);
    expect([await reading, await isPending(writing), reader.value[0]]).toEqual([1, true, 1]);
    expect([lock.isReadLocked, lock.isWriteLocked]).toEqual([true, false]);
    reader.release();
    await writing;
  });

  test('the assertions tell free, reading and writing apart', async () => {
    const lock = new Type();
    expect(() => lock.assertReadLocked()).toThrow(/held for reading/);
    await lock.withRead(() => {
      lock.assertReadLocked();
      expect(() => lock.assertWriteLocked()).toThrow(LockStateError);
    });
    await lock.withWrite(() => [lock.assertReadLocked(), lock.assertWriteLocked()]);
  });
});

test('a writer of an RWLock can replace the value', async () => {
  const lock = new RWLock('old');
  await lock.withWrite((guard) => Object.assign(guard, { value: 'new' }));
  expect(lock.tryRead().value).toBe('new');
});

describe.each(named(SharedRWLock, SharedRWSpinLock))('%s alone', (_, Type) => {
  test("blocking behind this thread's own hold throws", () => {
    const lock = new Type();
    const other = Type.from(lock.handle);
    lock.withReadSync(() => expect(() => other.writeSync()).toThrow(LockStateError));
    lock.withWriteSync(() => {
      expect(() => other.readSync()).toThrow(LockStateError);
      expect(() => other.writeSync()).toThrow(LockStateError);
    });
  });

  test('a starved writer holds off new readers, but not a blocking one that already reads', async () => {
    const lock = new Type();
    const reader = lock.readSync();
    const writing = Type.from(lock.handle).withWrite(() => 'written');
    await until(() => {
      using probe = lock.tryRead();
      return probe === undefined;
    });
    lock.readSync().release();
    reader.release();
    expect(await writing).toBe('written');
  });

  test("a blocking call passes its own thread's starved call, which then stands again", async () => {
    const lock = new Type();
    const other = Type.from(lock.handle);
    const reader = other.readSync();
    const writing = lock.withWrite(() => 'written');
    const holdsReadersOff = () => {
      using probe = other.tryRead();
      return probe === undefined;
    };
    await until(holdsReadersOff);
    lock.readSync().release();
    await until(holdsReadersOff);
    reader.release();
    lock.readSync({ timeout: 0 }).release();
    expect(await writing).toBe('written');
  });

  test('readers past maxThreads wait for a place', async () => {
    const lock = new Type(undefined, { maxThreads: 1 });
    const first = lock.tryRead();
    const other = Type.from(lock.handle);
    expect(other.tryRead()).toBeUndefined();
    expect(() => other.readSync({ timeout: 0 })).toThrow(LockStateError);
    const second = other.read();
    expect(await isPending(second)).toBe(true);
    first.release();
    await second;
    expect(() => new Type(undefined, { maxThreads: 0 })).toThrow(/maxThreads.*got 0/);
  });

  test("a writer's death is told until the next write, and a reader's is not", () => {
    const lock = new Type();
    const told = (method) => lock[method]((guard) => guard.ownerDied);
    for (const hold of [(l) => l.readSync(), (l) => l.writeSync().downgrade()]) {
      hold(Type.from(lock.handle));
      expect([lock.recover(threadId), told('withWriteSync')]).toEqual([true, false]);
    }
    lock.writeSync();
    expect([lock.recover(threadId), lock.recover(threadId)]).toEqual([true, false]);
    const methods = ['withReadSync', 'withReadSync', 'withWriteSync', 'withReadSync'];
    expect(methods.map(told)).toEqual([true, true, true, false]);
  });
});
