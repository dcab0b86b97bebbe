import { LockStateError, recoverOnExit, TimeoutError, threadId } from '@syncraft/core';
import { checkWait, LockWord, labelWait } from '@syncraft/core/internal';
import { isPending, startThread, startThreads, until, waitContract } from '@syncraft/testkit';
import { expect, test } from 'vitest';

const WORKER = new URL('./lock-word.worker.ts', import.meta.url);

function create() {
  const words = new Int32Array(new SharedArrayBuffer(32));
  return { words, lock: new LockWord(words, 0) };
}

waitContract('LockWord.lock', () => {
  const { lock } = create();
  lock.lockSync();
  return {
    async wait(options) {
      checkWait(options);
      await lock.lock(labelWait(options, 'LockWord.lock'));
    },
    allow: () => lock.unlock(),
  };
});

test('blocking and async threads exclude each other', async () => {
  const { words } = create();
  const threads = await startThreads(6, WORKER);
  await Promise.all(threads.map((thread, i) => thread.call('count', words, 100_000, i % 2)));
  expect(words[4]).toBe(600_000);
});

test('blocking on a lock held here, or freeing one that is not, throws', () => {
  const { lock } = create();
  expect(() => lock.unlock()).toThrow(LockStateError);
  lock.lockSync();
  expect(() => lock.lockSync()).toThrow(LockStateError);
});

test('only the next holder is told of a death', async () => {
  const { words, lock } = create();
  const thread = await startThread(WORKER);
  recoverOnExit(thread.worker, lock);
  await thread.call('hold', words);
  expect(() => lock.lockSync({ timeout: 2 })).toThrow(TimeoutError);
  const next = lock.lock();
  expect(lock.recover(thread.threadId + 1)).toBe(false);
  expect(await isPending(next)).toBe(true);
  await thread.terminate();
  expect(await next).toBe(true);
  lock.unlock();
  expect([lock.tryLock(), lock.ownerDied]).toEqual([true, false]);
});

test('the lock is kept for a waiter that is passed over, but not while its thread is blocked', async () => {
  const { words, lock } = create();
  lock.lockSync();
  const served = new LockWord(words, 0).lock();
  // Only a reservation can stop a release and a retake in one step.
  await until(() => {
    lock.unlock();
    if (lock.tryLock()) return false;
    lock.lockSync();
    return true;
  });
  lock.unlock();
  expect(await served).toBe(false);
});

test('a holder that repairs nothing passes the news of a death on', () => {
  const { lock } = create();
  lock.lockSync();
  lock.recover(threadId);
  lock.lockSync();
  lock.unlockUnrepaired();
  expect([lock.tryLock(), lock.ownerDied]).toEqual([true, true]);
});

test('a timeout names the thread that holds the lock', async () => {
  const { lock } = create();
  lock.lockSync();
  await expect(lock.lock(labelWait({ timeout: 0 }, 'Lock.lock'))).rejects.toThrow(
    `Lock.lock timed out after 0 ms: thread ${lock.holder - 1} holds the lock`,
  );
});
