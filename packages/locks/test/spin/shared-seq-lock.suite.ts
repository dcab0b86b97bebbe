import { threadId } from '@syncraft/core';
import { LockStateError, OwnerDiedError, SharedSeqLock } from '@syncraft/locks';
import { waitContract } from '@syncraft/testkit';
import { expect, test } from 'vitest';
import { acquireContract } from '../acquire.contract.js';
import { sharedInts } from '../fixtures.js';

acquireContract('SharedSeqLock.write', () => {
  const lock = new SharedSeqLock();
  return {
    acquire: (options) => lock.write(options),
    tryAcquire: () => lock.tryWrite(),
    scoped: (fn) => lock.withWrite(fn),
  };
});

function blockedRead() {
  const lock = new SharedSeqLock();
  const writer = lock.tryWrite();
  return { wait: (options) => lock.withRead(() => {}, options), allow: () => writer.release() };
}
waitContract('SharedSeqLock.withRead', blockedRead, 'all');

/** The word of the sequence number, to start it near a wrap. */
const SEQUENCE = 8;

test.each([0, 2 ** 31 - 2, -2])('from %d, a stamp holds only if no write overlaps it', (start) => {
  const lock = new SharedSeqLock();
  new Int32Array(lock.handle.buffer)[SEQUENCE] = start;
  const before = lock.beginRead();
  expect([before, lock.verify(before)]).toEqual([start, true]);
  lock.withWriteSync(() => {
    lock.assertWriteLocked();
    expect([lock.verify(before), lock.verify(lock.beginRead())]).toEqual([false, false]);
  });
  expect([lock.verify(before), lock.verify(lock.beginRead())]).toEqual([false, true]);
  expect(() => lock.verify()).toThrow(/stamp/);
  expect(() => lock.assertWriteLocked()).toThrow(LockStateError);
});

test('an overlapped run is dropped, with its error, and a clean run keeps its own', () => {
  const lock = new SharedSeqLock(sharedInts(1));
  const result = lock.withReadSync(([seen]) => {
    if (seen < 2) lock.withWriteSync(({ value }) => value[0]++);
    if (seen === 0) throw new Error('torn');
    return seen;
  });
  expect(result).toBe(2);
  expect(() => lock.withReadSync(() => JSON.parse('{'))).toThrow(SyntaxError);
  expect(() => lock.withReadSync(async () => {})).toThrow(/synchronous/);
});

test('a reader that is overlapped every time ends up holding the writers off', () => {
  const lock = new SharedSeqLock();
  const isOverlapped = lock.withReadSync(() => {
    using writer = lock.tryWrite();
    return writer !== undefined;
  });
  expect(isOverlapped).toBe(false);
  lock.withWriteSync(() => expect(() => lock.withReadSync(() => {})).toThrow(LockStateError));
});

test("reads fail from a writer's death until the next write", async () => {
  const lock = new SharedSeqLock(sharedInts(1));
  lock.writeSync();
  expect(lock.recover(threadId)).toBe(true);
  expect(() => lock.withReadSync(() => {})).toThrow(OwnerDiedError);
  await expect(lock.withRead(() => {})).rejects.toThrow(OwnerDiedError);
  expect(lock.withWriteSync((guard) => guard.ownerDied)).toBe(true);
  expect(await lock.withRead(([first]) => first)).toBe(0);
});
