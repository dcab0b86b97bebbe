import { spawnSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import { shared } from '@syncraft/core';
import { ATTACH } from '@syncraft/core/internal';
import { CapacityError, SharedCache, SharedMap, SharedSet } from '@syncraft/maps';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { audit, auditCache } from './audit.js';

const Real = SharedArrayBuffer;

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test('where shared memory cannot grow, all of maxBytes is allocated at once', () => {
  function Fixed(bytes) {
    return Object.defineProperty(new Real(bytes), 'maxByteLength', { value: undefined });
  }
  vi.stubGlobal('SharedArrayBuffer', Fixed);
  const maxBytes = 2 ** 17;
  const [map, cache] = [new SharedMap({ maxBytes }), new SharedCache({ maxBytes })];
  for (let i = 0; i < 1000; i++) for (const each of [map, cache]) each.set(`k${i}`, i);
  expect([map.get('k7'), map.byteLength, map.maxBytes]).toEqual([7, maxBytes, maxBytes]);
  expect(SharedCache.from(cache.handle).get('k999')).toBe(999);
  expect(() => map.set('long', 'x'.repeat(maxBytes))).toThrow(CapacityError);
  audit(map);
});

test('short of address space, a default map takes less and warns, and then the error names the cure', () => {
  let left = 2 ** 26;
  const construct = (_, [bytes, options]) => {
    if (options?.maxByteLength > left) throw new RangeError('Array buffer allocation failed');
    left -= options?.maxByteLength ?? 0;
    return new Real(bytes, options);
  };
  vi.stubGlobal('SharedArrayBuffer', new Proxy(Real, { construct }));
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  expect(() => new SharedSet({ maxBytes: 2 ** 30 })).toThrow(/SharedSet.*address space.*maxBytes/);
  expect(new SharedMap().set('a', 1).maxBytes).toBe(2 ** 26);
  expect(warn.mock.calls[0][0]).toMatch(/SharedMap could not reserve.*its maxBytes is 67108864/);
  expect(() => new SharedMap()).toThrow(CapacityError);
});

test('keys and values from another realm are treated as our own', () => {
  const [key, value] = runInNewContext('[{ id: [1] }, [new Date(5), new Uint8Array(300)]]');
  const map = new SharedMap().merge(
    runInNewContext('(pair) => new Map([[...pair]])')([key, value]),
  );
  expect(map.get({ id: [1] })).toEqual([new Date(5), new Uint8Array(300)]);
  expect(new SharedMap({ value: 'bytes' }).set(1, value[1]).get(1).length).toBe(300);
  expect(() => map.exclusive(() => runInNewContext('Promise.resolve()'))).toThrow(/result of fn/);
});

describe.each([
  [SharedMap, (map, key) => map.set(key, 1)],
  [SharedSet, (set, key) => set.add(key)],
  [SharedCache, (cache, key) => cache.set(key, 1)],
])('%o', (Type, insert) => {
  const { name } = Type;

  test('warns of an unknown option', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    new Type({ maxBytes: 4096, writetimeout: 5 });
    expect(warn.mock.calls[0][0]).toMatch(new RegExp(`^${name} .*"writetimeout".*"writeTimeout"`));
  });

  test('can be declared with shared, and attaches with its own codec', () => {
    const warn = vi.spyOn(process, 'emitWarning');
    const codec = { encode: (n) => Uint8Array.of(n), decode: ([n]) => n };
    const create = () =>
      new Type({ maxBytes: 4096, [Type === SharedSet ? 'value' : 'key']: codec });
    const declared = insert(shared(name, create), 7);
    expect(create()[ATTACH](declared.handle).has(7)).toBe(true);
    expect(warn).not.toHaveBeenCalled();
  });
});

test('a stack overflow at any depth leaves no lock held, and a call that threw has changed nothing', () => {
  // A new process, since a function needs far more stack the first time that it is called.
  const program = `
    import assert from 'node:assert';
    import { SharedCache, SharedMap } from '@syncraft/maps';
    const map = new SharedMap({ shards: 2, maxBytes: 1 << 22 });
    const cache = new SharedCache({ maxBytes: 1 << 16, maxEntries: 4 });
    const long = 'x'.repeat(2000);
    const loads = [];
    let [added, next] = [0, 0];
    const calls = [
      () => { map.add('count', 1); added++; },
      () => map.set('given', long).take('given'),
      () => map.set(next++, next % 2 ? long : 1),
      () => map.exclusive(() => map.update('k', (n = 0) => n + 1)),
      () => cache.set(next++, long).delete(next - 3),
      () => { loads[loads.length] = cache.getOrInsertComputed('k' + (next++ % 9), async () => 1); },
    ];
    const isFree = ({ handle }) => {
      const words = new Int32Array(handle.buffer);
      return [32, 72, 136].slice(0, 1 + words[6]).every((lock) => words[lock] >>> 3 === 0);
    };
    for (const call of calls) {
      for (let padding = 0; padding < 6; padding++) {
        let successes = 0;
        const dive = () => {
          try { dive(); } catch {}
          if (successes < 40) { call(); successes++; }
        };
        dive(...Array(padding * 3));
        assert(isFree(map) && isFree(cache), 'a lock is held after ' + call);
      }
    }
    await Promise.allSettled(loads);
    for (let i = 0; i < 9; i++) await cache.getOrInsertComputed('k' + i, () => 1, { timeout: 5000 });
    assert.equal(map.get('count'), added);
    map.exclusive(() => {});
    cache.recover(99);
    process.stdout.write(JSON.stringify([map, cache].map(({ handle }) => Buffer.from(handle.buffer).toString('base64'))));
  `;
  const args = ['--stack-size=200', '--input-type=module', '-e', program];
  const options = { cwd: import.meta.dirname, encoding: 'utf8', maxBuffer: 2 ** 24 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect(status, stderr).toBe(0);
  const [map, cache] = JSON.parse(stdout).map((text) => {
    const bytes = Buffer.from(text, 'base64');
    const buffer = new Real(bytes.length);
    new Uint8Array(buffer).set(bytes);
    return { handle: { buffer }, exclusive: (fn) => fn(), maxBytes: 2 ** 16, maxEntries: 4 };
  });
  audit(map);
  expect(auditCache(cache)).toBe(0);
});
