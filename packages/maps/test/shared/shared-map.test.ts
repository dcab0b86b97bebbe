import { CapacityError, HandleError, LockStateError, SharedMap, SharedSet } from '@syncraft/maps';
import { isDeep } from '@syncraft/testkit';
import { seededRandom } from '@syncraft/testkit/history';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { INDEX_END, TOP } from '../../src/shared/table/layout.js';
import { audit, crowding, fragmentation, slotted } from './audit.js';

/** Inserts until the map refuses, and returns how many entries fitted. */
function fill(map, entry) {
  for (let i = 0; ; i++) {
    try {
      map.set(...entry(i));
    } catch (error) {
      expect(error).toBeInstanceOf(CapacityError);
      return i;
    }
  }
}

describe('against a Map', () => {
  const text = fc.nat(1500).map((n) => `${n}é`.repeat(n).slice(0, n % 7 ? n % 40 : n));
  const word = fc.nat(150).map((n) => 'k'.repeat(n % 10 ? n % 30 : 2 * n) + (n % 7 ? n : `ü${n}`));
  test.each([
    ['int32', 'int32', fc.integer({ min: -75, max: 75 }), fc.integer()],
    ['float64', 'uint32', fc.nat(150).map((n) => n / 4), fc.nat()],
    ['string', 'float64', word, fc.double()],
    ['string', 'string', word, text],
    ['any', 'any', fc.oneof(word, fc.nat(20)), fc.oneof(text, fc.double(), fc.constant(undefined))],
  ])('%s keys and %s values', (key, value, keys, values) => {
    const step = fc.tuple(fc.nat(199), keys, values);
    const steps = fc.array(step, { maxLength: 400, size: 'max' });
    const property = fc.property(steps, fc.integer({ min: 1, max: 3 }), (script, shards) => {
      const map = new SharedMap({ key, value, shards, maxBytes: 2 ** 20 });
      const model = new Map();
      for (const [op, k, v] of script) {
        expect([map.has(k), map.get(k)]).toEqual([model.has(k), model.get(k)]);
        if (op === 0) for (const each of [map, model]) each.clear();
        else if (op < 50) expect(map.delete(k)).toBe(model.delete(k));
        else for (const each of [map, model]) each.set(k, v);
      }
      expect(map.size).toBe(model.size);
      expect([...map.keys()].length).toBe(model.size);
      expect(map.snapshot()).toEqual(model);
      audit(map);
    });
    fc.assert(property, { seed: 1, numRuns: isDeep ? 150 : 8 });
  });

  test('200,000 keys, some of which share a hash, are all found and walked once', () => {
    const map = new SharedMap({ key: 'string', value: 'int32', shards: 1 });
    const count = 200_000;
    for (let i = 0; i < count; i++) map.set(`k${i}`, i);
    const seen = new Uint8Array(count);
    for (const [key, value] of map)
      if (map.get(key) === value && key === `k${value}`) seen[value]++;
    expect(seen.every((times) => times === 1)).toBe(true);
    expect(slotted(map) / count).toBeGreaterThan(0.9);
    audit(map);
  });

  test('an iterator meets each key once while the map grows and values outgrow their slots', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', shards: 2 });
    const count = 3000;
    for (let i = 0; i < count; i++) map.set(i, 'short');
    const seen = [];
    for (const key of map.keys()) {
      if (key < 0) continue;
      seen.push(key);
      map.set((key * 7) % count, 'long'.repeat(10));
      for (let i = 1; i <= 3; i++) map.set(-3 * key - i, '');
    }
    expect(seen.sort((a, b) => a - b)).toEqual(Array.from({ length: count }, (_, i) => i));
    audit(map);
  });

  test("an iterator sees its own thread's changes to entries that it has yet to reach", () => {
    const map = new SharedMap({ key: 'int32', value: 'int32', shards: 1 });
    for (let i = 0; i < 8; i++) map.set(i, 0);
    const values = [];
    for (const [, value] of map) {
      values.push(value);
      map.updateAll((n) => n + 1);
    }
    expect(values).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });
});

describe('keys and values', () => {
  test('distinct keys stay distinct, and keys that a Map equates are one', () => {
    const keys = [
      0,
      '0',
      0n,
      '',
      '\0',
      '\0\0',
      null,
      undefined,
      false,
      NaN,
      '\ud800',
      '\udc00',
      [],
    ];
    const map = new SharedMap().merge(keys.map((key, i) => [key, i]));
    expect(keys.map((key) => map.get(key))).toEqual(keys.map((_, i) => i));
    expect(map.get(-0)).toBe(0);
    expect(new SharedMap({ key: 'int32' }).set(-0, 'zero').get(0)).toBe('zero');
  });

  test('callbacks and shardOf are given -0 as the 0 that is stored', () => {
    const seen = [];
    const note = (key) => seen.push(key);
    const map = new SharedMap({ shardOf: (key) => Math.sign(note(key)) });
    map.getOrInsertComputed(-0, note);
    map.update(-0, (_, key) => note(key));
    map.merge([[-0, 1]], (_, __, key) => note(key));
    expect(new Set(seen.map((key) => 1 / key))).toEqual(new Set([Infinity]));
  });

  test.each(['string', 'any'])('text of each length and alphabet comes back from %s', (value) => {
    const map = new SharedMap({ key: 'string', value });
    for (const alphabet of ['a', 'aé', '\xfe\xff', 'a€', 'a\ud800', '😀']) {
      for (let length = 0; length < 300; length++) {
        const text = alphabet.repeat(length).slice(0, length);
        if (map.set('k', text).get('k') !== text) expect(map.get('k')).toBe(text);
      }
    }
  });

  test('record keys match by content, in any field order', () => {
    const map = new SharedMap({ key: { x: 'int32', name: 'string' }, value: 'boolean' });
    map.set({ x: 1, name: 'a' }, false);
    expect(map.get({ name: 'a', x: 1 })).toBe(false);
    expect(map.has({ x: 2, name: 'a' })).toBe(false);
    expect([...map.keys()]).toEqual([{ x: 1, name: 'a' }]);
  });

  test('values are copies, of any length', () => {
    const map = new SharedMap({ value: 'bytes' });
    const bytes = Uint8Array.from({ length: 3_000_001 }, (_, i) => i * 7);
    map.set('big', bytes).get('big').fill(0);
    expect(Buffer.compare(map.get('big'), bytes)).toBe(0);
  });

  test('a refused key or value names itself and changes nothing', () => {
    const map = new SharedMap({ key: 'string', value: 'int32' }).set('a', 2 ** 31 - 1);
    const { version } = map;
    expect(() => map.set('a', 1.5)).toThrow(/value.*1\.5/);
    expect(() => map.get(7)).toThrow(/key.*string.*7/);
    expect(() => map.add('a', 1)).toThrow(RangeError);
    expect(() => map.add('a', -0.5)).toThrow(RangeError);
    expect(() => map.getOrInsert('a', 'x')).toThrow(TypeError);
    expect(() => map.compareAndSwap('b', 'x', 1)).toThrow(TypeError);
    expect(() => map.update('a', () => 'x')).toThrow(TypeError);
    expect(() => map.updateAll(() => 'x')).toThrow(TypeError);
    expect(() => map.merge(Object.entries({ b: 1, c: 'x' }))).toThrow(TypeError);
    expect([map.version, ...map]).toEqual([version, ['a', 2 ** 31 - 1]]);
  });

  test('compareAndSwap compares by content', () => {
    const map = new SharedMap().set('k', { a: 1, b: [2] });
    expect(map.compareAndSwap('k', { a: 1, b: [3] }, 0)).toBe(false);
    expect(map.compareAndSwap('k', { b: [2], a: 1 }, 0)).toBe(true);
  });

  test('each map has its own seed', () => {
    const pairs = Array.from({ length: 40 }, (_, i) => [i, i]);
    expect([...SharedMap.fromJSON(pairs)]).not.toEqual([...SharedMap.fromJSON(pairs)]);
  });
});

describe('memory', () => {
  const maxBytes = 2 ** 17;

  test('a full map refuses and is unchanged; it still replaces, and refills what was deleted', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes });
    const count = fill(map, (i) => [i, 'x'.repeat(100)]);
    expect(count * 100).toBeGreaterThan(maxBytes / 2);
    const { version } = map;
    expect(() => map.set(0, 'x'.repeat(1000))).toThrow(/maxBytes \(131072\)/);
    expect([map.version, map.size, map.get(0)]).toEqual([version, count, 'x'.repeat(100)]);
    for (let i = 0; i < count; i++) map.set(i, 'y'.repeat(100));
    for (let i = 0; i < 50; i++) map.delete(i);
    expect(fill(map, (i) => [-1 - i, 'z'.repeat(100)])).toBeGreaterThanOrEqual(49);
    expect(map.byteLength).toBeLessThanOrEqual(map.maxBytes);
  });

  test('in a full map of short entries, deleting any key makes room for any other', () => {
    const map = new SharedMap({ key: 'int32', value: 'int32', maxBytes });
    const count = fill(map, (i) => [i, i]);
    expect(slotted(map)).toBeGreaterThan(count / 10);
    expect(maxBytes / count).toBeLessThanOrEqual(40);
    for (let i = 0; i < count; i++) {
      map.delete(i);
      map.set(-1 - i, i);
    }
    expect(() => map.set(count, 0)).toThrow(CapacityError);
    audit(map);
  });

  test('vacant slots do not let a full map take more than it could replace', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes });
    for (let i = 0; i < 300; i++) map.set(i, 'short');
    for (let i = 0; i < 300; i++) map.delete(i);
    fill(map, (i) => [i, 'x'.repeat(20)]);
    for (let i = 1; i <= 300; i++) expect(() => map.set(-i, 'short')).toThrow(CapacityError);
    map.delete(0);
    expect(map.set(-1, 'short').get(-1)).toBe('short');
  });

  test('in a full map, a value may outgrow its slot as far as a cell reaches', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes });
    const count = fill(map, (i) => [i, 'short']);
    for (let i = 0; i < count; i++) map.set(i, 'x'.repeat(20));
    expect([map.size, slotted(map)]).toEqual([count, 0]);
    audit(map);
  });

  test('a value that outgrows its slot in a full map leaves the reserve to replacements', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes: 8192, shards: 1 });
    map.set(-1, 'a'.repeat(60));
    const count = fill(map, (i) => [i, 'short']);
    map.set(0, 'x'.repeat(20));
    expect(() => map.set(count, 'short')).toThrow(CapacityError);
    expect(map.set(-1, 'b'.repeat(60)).get(-1)).toBe('b'.repeat(60));
  });

  test('a map that was full of long values keeps the room to index many short ones', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes: 2 ** 22 });
    const count = fill(map, (i) => [i, 'x'.repeat(4000)]);
    for (let i = 0; i < count; i++) map.delete(i);
    fill(map, (i) => [i, 'v']);
    expect(crowding(map)).toBeLessThan(5);
  });

  test('space freed by many small values takes one large value, and the reverse', () => {
    const map = new SharedMap({ key: 'int32', value: 'bytes', maxBytes });
    const count = fill(map, (i) => [i, new Uint8Array(4)]);
    for (let i = 0; i < count; i++) map.delete(i);
    map.set(0, new Uint8Array(maxBytes / 2)).delete(0);
    expect(fill(map, (i) => [i, new Uint8Array(4)])).toBeGreaterThan(0.98 * count);
  });

  test('long values stay in one piece, or nearly, however often they are replaced', () => {
    const map = new SharedMap({ key: 'int32', value: 'bytes' });
    const random = seededRandom(1);
    const source = new Uint8Array(2 ** 14);
    for (let i = 0; i < 6000; i++) map.set(i % 300, source.subarray(0, 2 ** (6 + 8 * random())));
    expect(fragmentation(map)).toBeLessThan(1.2);
    const live = [...map.values()].reduce((sum, bytes) => sum + bytes.length, 0);
    expect(map.byteLength).toBeLessThan(1.6 * live);
    audit(map);
  });

  test.each([20, 60, 500])('a value fills the gaps between entries of %d bytes', (size) => {
    const map = new SharedMap({ key: 'int32', value: 'bytes', maxBytes });
    const count = fill(map, (i) => [i, new Uint8Array(size)]);
    for (let i = 0; i < count; i += 2) map.delete(i);
    const bytes = Uint8Array.from({ length: 0.37 * maxBytes }, (_, i) => i % 251);
    expect(Buffer.compare(map.set(-1, bytes).get(-1), bytes)).toBe(0);
    expect(fragmentation(map)).toBeGreaterThan(1.3);
    expect(() => map.set(-2, bytes)).toThrow(CapacityError);
    audit(map);
  });

  test('a long key is found and told from others when its record is in pieces', () => {
    const map = new SharedMap({ key: 'string', value: 'string', maxBytes: 2 ** 14 });
    const count = fill(map, (i) => [`${i}`, 'x'.repeat(25)]);
    for (let i = 0; i < count; i += 2) map.delete(`${i}`);
    const [key, value] = ['k'.repeat(900), 'vé€'.repeat(200)];
    expect(map.set(`${key}a`, value).swap(`${key}a`, 'next')).toBe(value);
    expect([map.get(`${key}a`), map.has(`${key}b`)]).toEqual(['next', false]);
    expect(fragmentation(map)).toBeGreaterThan(1);
  });

  test('a full map of values of many sizes can go on replacing each by one of its size', () => {
    const map = new SharedMap({ key: 'int32', value: 'string', maxBytes });
    const textOf = (i) => 'x'.repeat(30 + ((i * 7919) % 900));
    const count = fill(map, (i) => [i, textOf(i)]);
    const random = seededRandom(2);
    for (let round = 0; round < 20 * count; round++) {
      const i = Math.floor(random() * count);
      map.set(i, textOf(i));
    }
    audit(map);
  });

  test('a value is stored beyond the first 2 GiB', () => {
    const map = new SharedMap({ key: 'string', value: 'string', maxBytes: 2 ** 32 });
    // As if buckets had taken that much. The pages in between are never touched.
    const words = new Int32Array(map.handle.buffer);
    words[TOP] = words[INDEX_END] = 0.8 * 2 ** 30;
    for (const text of ['a'.repeat(30), 'b'.repeat(5000), 'c€'.repeat(5000)]) {
      expect([map.set('k', text).get('k'), map.set('é', text).get('é')]).toEqual([text, text]);
    }
    expect(map.byteLength).toBeGreaterThan(3 * 2 ** 30);
    audit(map);
  });

  test('a million unique keys pass through a small map', () => {
    const map = new SharedMap({ key: 'int32', value: 'int32', maxBytes: 2 ** 14 });
    for (let i = 0; i < 1_000_000; i++) map.set(i, i).delete(i - 100);
    expect(map.size).toBe(100);
  });

  test('memory follows the live bytes while value sizes drift', () => {
    const map = new SharedMap({ key: 'int32', value: 'bytes', shards: 4 });
    const live = 2 ** 20;
    let next = 0;
    for (let size = 128; size < live / 8; size = Math.ceil(size * 1.3)) {
      for (const key of map.keys()) if (key % 64 !== 0 || size > 1000) map.delete(key);
      for (let bytes = 0; bytes < live; bytes += size) map.set(next++, new Uint8Array(size));
    }
    expect(map.byteLength).toBeLessThan(2 * live);
  });

  test('an int32 pair takes at most 40 bytes, even just after the tables have doubled', () => {
    const map = new SharedMap({ key: 'int32', value: 'int32' });
    for (let i = 0; i < 150_000; i++) map.set(i, i);
    expect(map.byteLength / map.size).toBeLessThanOrEqual(40);
  });
});

describe('callbacks', () => {
  test('may read, but a write through any attachment throws and leaves the map usable', () => {
    const map = new SharedMap().set('a', 1);
    const twin = SharedMap.from(map.handle);
    const writes = [() => map.set('b', 1), () => twin.delete('z'), () => twin.clear()];
    for (const write of [...writes, () => map.snapshot()]) {
      expect(() => map.update('a', write)).toThrow(LockStateError);
      expect(() => map.getOrInsertComputed('c', write)).toThrow(LockStateError);
      expect(() => map.exclusive(() => map.update('a', write))).toThrow(LockStateError);
      expect(() => map.updateAll(write)).toThrow(LockStateError);
    }
    expect(map.update('b', () => twin.get('a') + [...map].length)).toBe(2);
    expect(map.update('b', () => new SharedMap().set(1, 5).get(1))).toBe(5);
  });

  test('a getter that writes while its value is encoded corrupts nothing', () => {
    const map = new SharedMap();
    map.set('outer', {
      get field() {
        return map.set('inner', 'value').size;
      },
    });
    expect(Object.fromEntries(map)).toEqual({ outer: { field: 1 }, inner: 'value' });
  });

  test('exclusive nests, works through any attachment, and refuses an async function', () => {
    const map = new SharedMap();
    const twin = SharedMap.from(map.handle);
    expect(map.exclusive(() => twin.exclusive(() => twin.set(1, 2).snapshot().get(1)))).toBe(2);
    expect(() => map.exclusive(async () => {})).toThrow(/result of fn.*Promise/);
    expect(map.add(1, 1)).toBe(3);
  });
});

test('an iterator misses no untouched key and repeats none while the map grows', () => {
  const map = new SharedMap({ key: 'int32', value: 'int32', shards: 2 });
  for (let i = 0; i < 200; i++) map.set(i, i);
  const seen = [];
  let next = 1000;
  for (const key of map.keys()) {
    seen.push(key);
    map.delete(key);
    map.set(key, 0);
    if (key < 200) for (let i = 0; i < 20; i++) map.set(next++, 0);
  }
  expect(new Set(seen).size).toBe(seen.length);
  expect(seen.filter((key) => key < 200).length).toBe(200);
});

test('version changes with each change, and not with a read', () => {
  const map = new SharedMap();
  const versions = [map.version];
  for (const change of ['set', 'add', 'delete', 'set', 'clear']) {
    map[change]('k', 1);
    versions.push(map.version);
    map.get('k');
    map.delete('other');
    map.snapshot();
    expect(map.version).toBe(versions.at(-1));
  }
  expect(new Set(versions).size).toBe(versions.length);
});

describe('options and handles', () => {
  test.each([
    [null, /options.*null/],
    [[['a', 1]], /options.*merge/],
    [{ maxBytes: 1000 }, /maxBytes.*1000/],
    [{ maxBytes: Infinity }, /maxBytes.*Infinity/],
    [{ maxBytes: 2048, shards: 64 }, /maxBytes.*64 shards/],
    [{ shards: 1.5 }, /shards.*1\.5/],
    [{ shardOf: 1 }, /shardOf.*function/],
    [{ writeTimeout: -1 }, /writeTimeout.*-1/],
    [{ key: 'text' }, /key.*"text"/],
  ])('%j is refused', (options, message) => {
    expect(() => new SharedMap(options)).toThrow(message);
  });

  test.each([1024, 1027, 2 ** 32])('maxBytes may be %d', (maxBytes) => {
    expect(new SharedMap({ maxBytes }).set('a', 1).maxBytes).toBe(maxBytes);
  });

  test('shardOf places keys, and every thread must pass it', () => {
    const shardOf = (key) => key;
    const map = new SharedMap({ key: 'float64', shards: 3, shardOf });
    for (const key of [-1, 4, 3]) map.set(key, key);
    expect([...SharedMap.from(map.handle, { shardOf }).keys()]).toEqual([3, 4, -1]);
    expect(map.get(4)).toBe(4);
    expect(() => map.set(0.5, 0)).toThrow(/shardOf.*0\.5/);
    expect(() => SharedMap.from(map.handle)).toThrow(HandleError);
    expect(() => SharedMap.from(new SharedMap().handle, { shardOf })).toThrow(HandleError);
  });

  test('custom codecs are passed again; other kinds and altered handles are refused', () => {
    const url = {
      encode: (value) => new TextEncoder().encode(value.href),
      decode: (bytes) => new URL(new TextDecoder().decode(bytes)),
    };
    const map = new SharedMap({ key: url, value: 'int32' }).set(new URL('a:b'), 1);
    const handle = structuredClone(map.handle);
    expect([...SharedMap.from(handle, { key: url })]).toEqual([[new URL('a:b'), 1]]);
    expect(() => SharedMap.from(handle)).toThrow(HandleError);
    expect(() => SharedMap.from({ ...handle, key: 'int32' })).toThrow(HandleError);
    expect(() => SharedMap.from(new SharedSet().handle)).toThrow(HandleError);
  });
});
