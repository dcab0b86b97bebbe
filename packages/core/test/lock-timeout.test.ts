import { defaultLockTimeout, LockWord, lockWithin } from '@syncraft/core/internal';
import { startThread } from '@syncraft/testkit';
import { expect, test } from 'vitest';

test('only the main thread gives up on a holder by default', async () => {
  const words = new Int32Array(new SharedArrayBuffer(32));
  const lock = new LockWord(words, 0);
  const thread = await startThread(new URL('./lock-timeout.worker.ts', import.meta.url));
  expect([defaultLockTimeout(), await thread.call('hold', words)]).toEqual([5000, Infinity]);
  await thread.terminate();
  expect(lockWithin(lock, 2)).toBe(false);
  lock.recover(thread.threadId);
  expect([lockWithin(lock, 2), lock.ownerDied]).toEqual([true, true]);
});
