import { recoverOnExit, SharedCache } from '@syncraft/maps';
import { isDeep, isPending, startThread, startThreads, until } from '@syncraft/testkit';
import { expect, test } from 'vitest';
import { auditCache } from './audit.js';
import { textFor } from './shared-cache.worker.js';

const WORKER = new URL('./shared-cache.worker.ts', import.meta.url);
const INLINED = { isInlined: true };
const ROUNDS = isDeep ? 300_000 : 8000;

const words = (length) => new Int32Array(new SharedArrayBuffer(4 * length));
const create = (options) => new SharedCache({ key: 'int32', value: 'string', ...options });

test('threads evict from each other, count every read, compute each key once and share a clock', async () => {
  const threads = await startThreads(3, WORKER, INLINED);
  // The first has fewer sets of counters than there are threads. The second has two shards.
  for (const limits of [{ maxBytes: 2 ** 14 }, { maxBytes: 2 ** 21, maxEntries: 1024 }]) {
    const cache = create(limits);
    const counts = threads.map((each, i) => each.call('churn', cache.handle, i + 1, ROUNDS));
    const hits = (await Promise.all(counts)).reduce((a, b) => a + b);
    expect(cache.stats).toMatchObject({ hits, misses: 3 * ROUNDS - hits });
    expect(Math.min(cache.stats.evictions, cache.stats.expiries)).toBeGreaterThan(0);
    auditCache(cache);
  }

  const cache = create({ maxBytes: 2 ** 22 });
  const runs = words(200);
  const results = await Promise.all(
    threads.map((each) => each.call('computeAll', cache.handle, runs)),
  );
  expect(results).toEqual(Array(3).fill(Array.from(runs, (_, key) => textFor(key))));
  expect([new Set(runs), auditCache(cache)]).toEqual([new Set([1]), 0]);

  cache.set(0, '', { ttl: 0 }).set(1, '', { ttl: 60_000 });
  expect(await threads[0].call('has', cache.handle, [0, 1])).toEqual([false, true]);
}, 600_000);

test('a waiter takes over from a thread that dies while it computes', async () => {
  const cache = create({ maxBytes: 2 ** 16 });
  const [thread, started] = [await startThread(WORKER, INLINED), words(1)];
  recoverOnExit(thread.worker, cache);
  thread.call('computeForEver', cache.handle, 7, started);
  await until(() => Atomics.load(started, 0));
  const waiting = cache.getOrInsertComputed(7, () => 'taken over');
  expect(await isPending(waiting)).toBe(true);
  await thread.terminate();
  expect([await waiting, auditCache(cache)]).toEqual(['taken over', 0]);
});

test('threads terminated at random moments tear nothing and leak nothing', async () => {
  for (let round = 0; round < (isDeep ? 60 : 1); round++) {
    const cache = create({ maxBytes: 2 ** 21, maxEntries: 1024 });
    const victims = await startThreads(2, WORKER, INLINED);
    await Promise.all(
      victims.map(async (victim, i) => {
        const progress = words(1);
        recoverOnExit(victim.worker, cache);
        victim.call('churn', cache.handle, 2 * round + i + 1, Infinity, progress);
        await until(() => Atomics.load(progress, 0) > 2000 + 100 * round);
        await victim.terminate();
      }),
    );
    // A second recovery finds every lock free, and so repairs at once.
    cache.recover(victims[0].threadId);
    auditCache(cache);
    for (let key = 0; key < 6000; key++) {
      if (cache.has(key)) expect(cache.get(key) ?? textFor(key)).toBe(textFor(key));
    }
  }
}, 600_000);
