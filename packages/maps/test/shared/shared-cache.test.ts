import { inspect } from 'node:util';
import { threadId } from '@syncraft/core';
import { CapacityError, HandleError, SharedCache, SharedMap } from '@syncraft/maps';
import { isDeep, isPending, until, waitContract } from '@syncraft/testkit';
import { seededRandom } from '@syncraft/testkit/history';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { FIRST_SHARD, HEAP_LOCK, LOCK } from '../../src/shared/table/layout.js';
import { auditCache, fragmentation } from './audit.js';

const MIB = 2 ** 20;
const create = (options?) => new SharedCache({ maxBytes: MIB, ...options });
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A computation that the test ends, and that remembers its calls. */
function gated() {
  const calls = [];
  const compute = (key, signal) =>
    new Promise((resolve, reject) => calls.push({ key, signal, resolve, reject }));
  return { calls, compute };
}

afterEach(() => void vi.useRealTimers());

describe('entries', () => {
  test('are copies, with keys compared by content and falsy values kept', () => {
    const cache = create().set({ a: 1, b: 2 }, [1]).set('nothing', undefined).set(-0, 0);
    cache.get({ b: 2, a: 1 }).push(2);
    expect([cache.get({ a: 1, b: 2 }), cache.has('nothing'), cache.get(0)]).toEqual([[1], true, 0]);
    expect([cache.delete(0), cache.delete(0), cache.size]).toEqual([true, false, 2]);
    cache.clear();
    expect([cache.size, cache.has('nothing')]).toEqual([0, false]);
    expect(cache.stats).toEqual({ hits: 3, misses: 0, evictions: 0, expiries: 0 });
    expect(inspect(cache)).toMatch(/^SharedCache\(0\) \{ hits: 3/);
  });

  test.each([
    [2 ** 10, Infinity],
    [2 ** 14, 7],
    [2 ** 16, Infinity],
    [4 * MIB, 2048],
  ])(
    'in %d bytes and %d entries, a read gives the last write or nothing',
    (maxBytes, maxEntries) => {
      const cache = create({ maxBytes, maxEntries, key: 'string', value: 'string' });
      const model = new Map();
      const random = seededRandom(maxBytes);
      const longest = Math.min(maxBytes / 8, 20_000);
      for (let i = 0; i < (isDeep ? 200_000 : 8000); i++) {
        const key = `${i % 5 ? 'k' : 'é'}${Math.floor(random() ** 2 * Math.min(4 * maxEntries, 6000))}`;
        const found = cache.get(key);
        if (found !== undefined && found !== model.get(key)) expect(found).toBe(model.get(key));
        if (random() < 0.1) {
          if (cache.delete(key) !== (found !== undefined)) throw new Error(`delete of ${key}`);
          model.delete(key);
        } else {
          model.set(key, `${i}`.padEnd(longest ** random(), '.'));
          if (!cache.set(key, model.get(key)).has(key)) throw new Error(`${key} was not stored`);
        }
      }
      expect(cache.stats.evictions).toBeGreaterThan(0);
      expect(cache.size).toBe([...model.keys()].filter((key) => cache.has(key)).length);
      expect(cache.byteLength).toBeLessThanOrEqual(maxBytes);
      auditCache(cache);
    },
  );
});

describe('eviction', () => {
  test.each([1, 3, 5000])('starts only beyond %d entries, and takes one for each', (maxEntries) => {
    const cache = create({ maxBytes: 16 * MIB, maxEntries, key: 'int32', value: 'int32' });
    for (let i = 0; i < maxEntries; i++) cache.set(i, i).set(i, -1 - i);
    expect([cache.size, cache.stats.evictions]).toEqual([maxEntries, 0]);
    for (let i = 1; i <= 500; i++) cache.set(-i, i);
    expect([cache.size, cache.stats.evictions]).toEqual([maxEntries, 500]);
    auditCache(cache);
  });

  test('spares what has been read, which a scan does not flush; has is no read', () => {
    const cache = create({ maxEntries: 100 });
    for (let i = 0; i < 100; i++) cache.set(i, i);
    for (let i = 0; i < 100; i++) cache[i < 50 ? 'get' : 'has'](i);
    for (let i = 0; i < 2000; i++) cache.set(`scan${i}`, i);
    const kept = Array.from({ length: 100 }, (_, i) => i).filter((i) => cache.has(i));
    expect(kept).toEqual(Array.from({ length: 50 }, (_, i) => i));
  });

  test('lets a new working set displace an old one', () => {
    const cache = create({ maxEntries: 200 });
    const pass = (prefix) => {
      let hits = 0;
      for (let i = 0; i < 150; i++) {
        if (cache.get(prefix + i) === undefined) cache.set(prefix + i, i);
        else hits++;
      }
      return hits;
    };
    for (let i = 0; i < 5; i++) pass('old');
    for (let i = 0; i < 8; i++) pass('new');
    expect(pass('new')).toBe(150);
  });

  test.each([2 ** 17, 2 * MIB])(
    'follows sizes from small to large and back in %d bytes',
    (maxBytes) => {
      const cache = create({ maxBytes, key: 'int32', value: 'bytes' });
      let next = 0;
      for (const size of [8, 3000, maxBytes / 3, 0.84 * maxBytes, 500, 8]) {
        const value = new Uint8Array(size).fill(size);
        for (let bytes = 0; bytes < 1.5 * maxBytes; bytes += size + 100) cache.set(next++, value);
        expect(Buffer.compare(cache.get(next - 1), value)).toBe(0);
        expect(cache.size * (size + 100)).toBeGreaterThan(0.6 * maxBytes);
        auditCache(cache);
      }
    },
  );

  test('keeps long values in a few pieces though the cache is always full', () => {
    const cache = create({ key: 'int32', value: 'bytes' });
    const random = seededRandom(3);
    const source = new Uint8Array(2 ** 14);
    for (let i = 0; i < 10_000; i++) {
      const key = Math.floor(random() ** 3 * 2000);
      if (!cache.get(key)) cache.set(key, source.subarray(0, 2 ** (10 + 4 * random())));
    }
    expect(fragmentation(cache)).toBeLessThan(6);
  });

  test('refuses only an entry that could never fit, and then changes nothing', () => {
    const cache = create({ value: 'bytes' }).set('a', new Uint8Array(1));
    expect(() => cache.set('a', new Uint8Array(MIB))).toThrow(CapacityError);
    expect(() => cache.set('b', new Uint8Array(MIB))).toThrow(
      /never fit within maxBytes \(1048576\)/,
    );
    expect([cache.size, cache.get('a').length, cache.stats.evictions]).toEqual([1, 1, 0]);
  });
});

describe('expiry', () => {
  test("is the cache's or the entry's, starts again with a write, and is counted", async () => {
    const cache = create({ ttl: 5 });
    for (const key of ['read', 'asked', 'deleted', 'renewed']) cache.set(key, 1);
    cache.set('longer', 1, { ttl: 60_000 }).set('lasting', 1, { ttl: Infinity });
    cache.set('distant', 1, { ttl: Number.MAX_VALUE }).set('stillborn', 1, { ttl: 0 });
    expect(cache.has('stillborn')).toBe(false);
    await sleep(10);
    cache.set('renewed', 2, { ttl: 60_000 });
    expect([cache.get('read'), cache.has('asked'), cache.delete('deleted')]).toEqual([
      undefined,
      false,
      false,
    ]);
    expect(['longer', 'lasting', 'distant', 'renewed'].map((key) => cache.get(key))).toEqual([
      1, 1, 1, 2,
    ]);
    expect([cache.size, cache.stats]).toEqual([
      4,
      { hits: 4, misses: 1, evictions: 0, expiries: 5 },
    ]);
    auditCache(cache);
  });

  test('does not follow the system time', () => {
    const cache = create({ ttl: 60_000 }).set('a', 1);
    vi.useFakeTimers({ now: Date.now() + 1e9 });
    expect([cache.get('a'), vi.getTimerCount()]).toEqual([1, 0]);
  });

  test('gives up expired entries for room before live ones, even if they were read', async () => {
    const cache = create({ maxEntries: 20 });
    for (let i = 0; i < 10; i++) cache.set(i, i, { ttl: 30 }).get(i);
    for (let i = 10; i < 20; i++) cache.set(i, i);
    await sleep(35);
    for (let i = 20; i < 30; i++) cache.set(i, i);
    expect(cache.stats).toMatchObject({ evictions: 0, expiries: 10 });
  });
});

// A second attachment waits as another thread does.
describe.each([
  ['one object', (cache) => cache],
  ['two attachments', (cache) => SharedCache.from(cache.handle)],
])('getOrInsertComputed through %s', (_, attach) => {
  function start(options?) {
    const [cache, { calls, compute }] = [create(), gated()];
    const other = attach(cache);
    const first = cache.getOrInsertComputed('k', compute, options);
    const join = (options?) => other.getOrInsertComputed('k', compute, options);
    return { cache, other, calls, first, join };
  }

  test('computes once, with the key unlocked and absent meanwhile', async () => {
    const { cache, other, calls, first, join } = start();
    const rest = [join(), join()];
    expect([other.set('x', 1).has('k'), other.get('k'), other.size]).toEqual([false, undefined, 1]);
    calls[0].resolve({ n: 1 });
    expect(await Promise.all([first, ...rest, join()])).toEqual(Array(4).fill({ n: 1 }));
    expect([calls.length, calls[0].signal.aborted, auditCache(cache)]).toEqual([1, false, 0]);
  });

  test('keeps no failure', async () => {
    const { cache, other, calls, first, join } = start();
    const second = join().catch((error) => error);
    calls[0].reject('failed');
    await expect(first).rejects.toBe('failed');
    const third = join();
    await until(() => calls.length === 2);
    calls[1].resolve(2);
    expect([await second, await third]).toEqual([other === cache ? 'failed' : 2, 2]);
  });

  test("goes on after the first caller's abort, for the others", async () => {
    const controller = new AbortController();
    const { cache, calls, first, join } = start({ signal: controller.signal });
    const second = join();
    controller.abort('stop');
    await expect(first).rejects.toBe('stop');
    expect(await isPending(second)).toBe(true);
    calls[0].resolve(1);
    expect([await second, cache.get('k'), calls.length]).toEqual([1, 1, 1]);
    expect(calls[0].signal.aborted).toBe(false);
  });

  test('aborts the computation when the last caller leaves, and stores no late result', async () => {
    const { cache, calls, first, join } = start({ timeout: 1 });
    const second = join({ timeout: 15 });
    await expect(first).rejects.toThrow('SharedCache.getOrInsertComputed timed out after 1 ms');
    await expect(second).rejects.toThrow('SharedCache.getOrInsertComputed timed out after 15 ms');
    await until(() => calls[0].signal.aborted);
    calls[0].resolve('late');
    await sleep(0);
    expect([cache.has('k'), auditCache(cache)]).toEqual([false, 0]);
  });

  test('lets a set win', async () => {
    const { cache, other, calls, first, join } = start();
    const second = join();
    other.set('k', 'set');
    calls[0].resolve('computed');
    expect([await first, await second, cache.get('k')]).toEqual(['set', 'set', 'set']);
  });

  test.each(['delete', 'clear'])(
    'lets a %s win, and a later caller starts afresh',
    async (method) => {
      const { cache, other, calls, first, join } = start();
      other[method]('k');
      const later = join();
      calls[0].resolve('stale');
      expect([await first, cache.has('k')]).toEqual(['stale', false]);
      calls[1].resolve('fresh');
      expect([await later, cache.get('k')]).toEqual(['fresh', 'fresh']);
    },
  );
});

describe('getOrInsertComputed', () => {
  waitContract(
    'SharedCache.getOrInsertComputed, on a key that another attachment computes',
    () => {
      const [cache, { calls, compute }] = [create(), gated()];
      SharedCache.from(cache.handle).getOrInsertComputed('k', compute);
      return {
        wait: (options) => cache.getOrInsertComputed('k', compute, options),
        allow: () => calls[0].resolve(1),
      };
    },
    'all',
  );

  test('takes a ttl, a synchronous function and -0, and recomputes what has expired', async () => {
    const cache = create();
    expect(await cache.getOrInsertComputed(-0, (key) => 1 / key, { ttl: 0 })).toBe(Infinity);
    expect(await cache.getOrInsertComputed(0, () => 'again')).toBe('again');
    expect(await cache.getOrInsertComputed(0, () => 'never')).toBe('again');
    expect(cache.stats).toMatchObject({ hits: 1, misses: 2, expiries: 1 });
  });

  test('may use the cache from its function, and survives the eviction of everything', async () => {
    const cache = create({ maxEntries: 1 });
    const fibonacci = (n) =>
      cache.getOrInsertComputed(n, async () =>
        n < 2 ? n : (await fibonacci(n - 1)) + (await fibonacci(n - 2)),
      );
    expect([await fibonacci(10), cache.get(10), auditCache(cache)]).toEqual([55, 55, 0]);
  });

  test('rejects a result that is refused or too large, and frees the key', async () => {
    const cache = create({ value: 'string' });
    await expect(cache.getOrInsertComputed('k', () => 5)).rejects.toThrow(/value.*string.*5/);
    await expect(cache.getOrInsertComputed('k', () => 'x'.repeat(MIB))).rejects.toThrow(
      CapacityError,
    );
    expect(auditCache(cache)).toBe(0);
  });

  test('frees the keys of threads that are recovered while their shard is locked', async () => {
    const [cache, { compute }] = [create(), gated()];
    const words = new Int32Array(cache.handle.buffer);
    for (const deaths of [[threadId], [threadId + 1, threadId + 2]]) {
      cache.clear();
      SharedCache.from(cache.handle).getOrInsertComputed('k', compute);
      const waiting = cache.getOrInsertComputed('k', () => 'taken over');
      words[FIRST_SHARD + LOCK] = 99 << 3;
      for (const id of deaths) expect(cache.recover(id)).toBe(false);
      words[FIRST_SHARD + LOCK] = 0;
      expect([await waiting, auditCache(cache)]).toEqual(['taken over', 0]);
    }
  });

  test('frees the key of a failure later, if the lock stays held; nor does a read wait', async () => {
    const [cache, { calls, compute }] = [create({ writeTimeout: 1 }), gated()];
    const words = new Int32Array(cache.set('old', 1, { ttl: 0 }).handle.buffer);
    const failing = cache.getOrInsertComputed('k', compute);
    words[HEAP_LOCK] = 99 << 3;
    calls[0].reject('failed');
    await expect(failing).rejects.toBe('failed');
    expect([cache.get('old'), cache.size, auditCache(cache)]).toEqual([undefined, 1, 1]);
    expect(cache.recover(98)).toBe(true);
    expect(await cache.getOrInsertComputed('k', () => 'next')).toBe('next');
  });

  test('still answers when the keys in flight fill the cache', async () => {
    const cache = create({ maxBytes: 1024 });
    const keys = Array.from({ length: 20 }, (_, i) => i);
    const results = keys.map((key) => cache.getOrInsertComputed(key, async () => -1 - key));
    expect(await Promise.all(results)).toEqual(keys.map((key) => -1 - key));
    expect(auditCache(cache)).toBe(0);
  });
});

describe('options and handles', () => {
  test.each([
    [undefined, /options.*undefined/],
    [{}, /maxBytes.*undefined/],
    [{ maxBytes: 1000 }, /maxBytes.*1000/],
    [{ maxBytes: MIB, maxEntries: 0 }, /maxEntries.*0/],
    [{ maxBytes: MIB, ttl: -1 }, /ttl.*-1/],
    [{ maxBytes: MIB, ttl: '5' }, /ttl.*"5"/],
    [{ maxBytes: MIB, value: 'text' }, /value.*"text"/],
  ])('%j is refused', (options, message) => {
    expect(() => new SharedCache(options)).toThrow(message);
  });

  test('bad arguments name themselves and change nothing', async () => {
    const cache = create({ key: 'string', value: 'int32' });
    expect(() => cache.set('a', 1, 5000)).toThrow(/options.*5000/);
    expect(() => cache.set('a', 1, { ttl: NaN })).toThrow(/ttl.*NaN/);
    expect(() => cache.set(1, 1)).toThrow(/key.*string/);
    await expect(cache.getOrInsertComputed('a', 1)).rejects.toThrow(/compute.*function/);
    await expect(cache.getOrInsertComputed('a', () => 1, { ttl: -1 })).rejects.toThrow(/ttl/);
    expect([cache.size, auditCache(cache)]).toEqual([0, 0]);
  });

  test('a handle carries the limits; custom codecs are passed again; others are refused', () => {
    const value = { encode: (n) => Uint8Array.of(n), decode: ([n]) => n };
    const handle = structuredClone(create({ maxEntries: 9, ttl: 1e6, value }).set('a', 7).handle);
    const twin = SharedCache.from(handle, { value });
    expect([twin.get('a'), twin.maxBytes, twin.maxEntries, twin.ttl]).toEqual([7, MIB, 9, 1e6]);
    expect(() => SharedCache.from(handle)).toThrow(HandleError);
    expect(() => SharedCache.from({ ...handle, maxEntries: 5000 }, { value })).toThrow(HandleError);
    expect(() => SharedCache.from(new SharedMap().handle)).toThrow(HandleError);
  });
});
