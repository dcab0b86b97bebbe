import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from '@syncraft/core';
import { Mutex, SharedMutex, watchContention } from '@syncraft/locks';
import { expect, test } from 'vitest';

test('a sample is the time its own try waited, and the watch ends with the lock', async () => {
  const mutex = new Mutex();
  const guard = await mutex.lock();
  const samples = watchContention(mutex, { interval: 0 });
  const first = samples.next();
  const start = performance.now();
  await sleep(5);
  const held = performance.now() - start;
  guard.release();
  expect((await first).value).toBeGreaterThanOrEqual(held);
  expect(mutex.isLocked).toBe(false);
  await mutex.close();
  expect((await samples.next()).done).toBe(true);
});

test('a stuck lock reads as max, and leaving the loop leaves no waiter', async () => {
  const mutex = new Mutex();
  await mutex.lock();
  const seen = [];
  for await (const ms of watchContention(mutex, { interval: 1, max: 2 })) {
    if (seen.push(ms) === 2) break;
  }
  expect([seen, mutex.waiting]).toEqual([[2, 2], 0]);
});

test('an abort ends the pause between samples, and a sample keeps the news of a death', async () => {
  const mutex = new SharedMutex();
  mutex.lockSync();
  mutex.recover(threadId);
  const controller = new AbortController();
  const samples = watchContention(mutex, { interval: 1e9, signal: controller.signal });
  await samples.next();
  const second = samples.next();
  controller.abort('stop');
  await expect(second).rejects.toBe('stop');
  expect(mutex.tryLock().ownerDied).toBe(true);
});

test('bad arguments are refused at once', () => {
  expect(() => watchContention({})).toThrow(/lock.lock must be a function/);
  expect(() => watchContention(new Mutex(), { interval: -1 })).toThrow(/interval/);
  expect(() => watchContention(new Mutex(), { max: Number.NaN })).toThrow(/max/);
  expect(() => watchContention(new Mutex(), { signal: 1 })).toThrow(/signal/);
});
