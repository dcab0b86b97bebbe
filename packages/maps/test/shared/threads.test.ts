import { recoverOnExit, SharedMap, SharedSet, TimeoutError } from '@syncraft/maps';
import { isDeep, isPending, startThread, startThreads, until } from '@syncraft/testkit';
import { assertLinearizable, mapModel } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';
import { audit } from './audit.js';
import { assertWhole } from './threads.worker.js';

const WORKER = new URL('./threads.worker.ts', import.meta.url);
const THREADS = 4;
const INLINED = { isInlined: true };
const SCALE = isDeep ? 10 : 1;

const words = (length) => new Int32Array(new SharedArrayBuffer(4 * length));

/** Starts the threads, and gives a function that makes a call on each. */
async function startAll() {
  const threads = await startThreads(THREADS, WORKER, INLINED);
  return (name, argsFor) => Promise.all(threads.map((each, i) => each.call(name, ...argsFor(i))));
}

function textMap(options) {
  const map = new SharedMap({ key: 'string', value: 'string', ...options });
  for (let i = 0; i < 4; i++) map.set(`kept${i}`, 'a');
  return map;
}

test('as a map grows no update is lost, one thread computes each key and one inserts it', async () => {
  const onAll = await startAll();
  const map = new SharedMap({ key: 'string', value: 'float64', shards: 4 });
  const rounds = 2000 * SCALE;
  await onAll('count', (i) => [map.handle, i, rounds]);
  for (const key of ['added', 'updated', 'swapped']) expect(map.get(key)).toBe(THREADS * rounds);
  expect(map.size).toBe(THREADS * rounds + 3);
  audit(map);

  const handles = [new SharedMap().handle, new SharedSet({ value: 'int32' }).handle];
  const counts = await onAll('claim', () => [...handles, 2 * rounds]);
  expect(counts.reduce(([a, b], [c, d]) => [a + c, b + d])).toEqual([2 * rounds, 2 * rounds]);
});

test('readers and iterators see whole values while cells are reused in a small map', async () => {
  const map = textMap({ shards: 2, maxBytes: 2 ** 19 });
  const [walker, ...others] = await startThreads(THREADS, WORKER, INLINED);
  const churning = others.map((each, i) => each.call('churn', map.handle, i, 8000 * SCALE));
  await Promise.all([walker.call('walk', map.handle, 50 * SCALE), ...churning]);
  audit(map);
});

test.each([
  ['a slot', 2 ** 20],
  ['a record', 1024],
])(
  "%s is never torn, stale or another key's, and a poller sees the last write",
  async (_, maxBytes) => {
    const value = { n: 'int32', twin: 'int32', owner: 'int32' };
    const map = new SharedMap({ key: 'int32', value, shards: 1, maxBytes });
    const put = (n) => map.set(n % 3, { n, twin: -n - 1, owner: n % 3 });
    [0, 1, 2].forEach(put);
    const stop = words(1);
    const numbers = new SharedMap({ key: 'int32', value: 'float64', maxBytes }).set(1, 0);
    const float = new Float64Array(1);
    const halves = new Int32Array(float.buffer);
    const [first, second] = await startThreads(2, WORKER, INLINED);
    const readers = [
      first.call('readPairs', map.handle, stop),
      second.call('pollNumber', numbers.handle),
    ];
    for (let n = 3; n < 300_000 * SCALE; n++) {
      put(n);
      halves[0] = halves[1] = n;
      numbers.set(1, float[0]);
    }
    numbers.set(1, -1);
    Atomics.store(stop, 0, 1);
    await Promise.all(readers);
  },
);

test('free-running histories are linearizable, and snapshots keep the total of transfers', async () => {
  const onAll = await startAll();
  const map = new SharedMap({ key: 'string', value: 'float64', shards: 1 });
  const clock = words(1);
  const histories = await onAll('record', (i) => [map.handle, i, clock, 1000 * SCALE]);
  assertLinearizable(mapModel(), histories);

  const accounts = new SharedMap({ key: 'int32', value: 'int32', shards: 4 });
  await onAll('transfer', (i) => [accounts.handle, i + 1, 600 * SCALE]);
});

async function startHolder() {
  const map = new SharedMap({ shards: 1, writeTimeout: 20 }).set('held', 'old');
  const gate = words(2);
  const holder = await startThread(WORKER, INLINED);
  holder.call('hold', map.handle, gate);
  await until(() => Atomics.load(gate, 0));
  return { map, gate, holder };
}

test('a dead writer holds up no reader; writers time out until it is recovered', async () => {
  const { map, holder } = await startHolder();
  await holder.terminate();
  expect([map.get('held'), map.size, ...map.snapshot()]).toEqual(['old', 1, ['held', 'old']]);
  expect(() => map.set('other', 1)).toThrow(TimeoutError);
  expect(() => map.take('held')).toThrow(
    `SharedMap.take timed out after 20 ms: thread ${holder.threadId}`,
  );
  expect(() => map.clear()).toThrow(/SharedMap.clear.*recover/);
  expect([map.recover(holder.threadId), map.recover(holder.threadId)]).toEqual([true, false]);
  expect(map.swap('held', 'next')).toBe('old');
  expect(() => map.recover(-1)).toThrow(/threadId/);
});

test('a thread that cannot block waits for a lock by spinning', async () => {
  const { map, gate } = await startHolder();
  const page = await startThread(WORKER, INLINED);
  await page.call('forbidBlocking');
  await expect(page.call('write', map.handle, 5)).rejects.toMatchObject({ name: 'TimeoutError' });
  const writing = page.call('write', map.handle, Infinity);
  expect(await isPending(writing)).toBe(true);
  Atomics.store(gate, 1, 1);
  Atomics.notify(gate, 1);
  expect(await writing).toBe('new');
});

test('threads terminated at random moments tear nothing, lose nothing and leak nothing', async () => {
  for (let round = 0; round < (isDeep ? 100 : 2); round++) {
    const map = textMap({ shards: 3 });
    const victims = await startThreads(3, WORKER, INLINED);
    const acknowledged = await Promise.all(
      victims.map(async (victim, i) => {
        const progress = words(1);
        recoverOnExit(victim.worker, map);
        victim.call('churn', map.handle, 3 * round + i, Infinity, progress);
        await until(() => Atomics.load(progress, 0) > 30 * (round % 30));
        await victim.terminate();
        return progress[0];
      }),
    );
    acknowledged.forEach((count, i) => {
      expect([count, count + 1]).toContain(Number(map.take(`count${3 * round + i}`)));
    });
    for (const text of map.values()) assertWhole(text);
    audit(map);
  }
}, 600_000);
