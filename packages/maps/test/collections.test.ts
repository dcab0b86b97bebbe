import { inspect } from 'node:util';
import {
  ConcurrentMap,
  HashMap,
  HashSet,
  IntMap,
  OrderedSet,
  SharedMap,
  SharedSet,
} from '@syncraft/maps';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

/** Sends most keys to the same few hashes. */
const colliding = { hasher: { hash: (key) => key % 3, equals: (a, b) => a === b } };
const EDGES = [-0, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32, 2 ** 53 - 1, 1 - 2 ** 53];
const keys = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.constantFrom(...EDGES));
const scripts = fc.array(fc.tuple(fc.nat(99), keys), { maxLength: 300, size: 'max' });
const RUNS = { seed: 1, numRuns: 15 };

describe.each([
  ['SharedMap', SharedMap, undefined, false],
  ['IntMap', IntMap, undefined, false],
  ['HashMap', HashMap, undefined, true],
  ['HashMap', HashMap, colliding, true],
  ['ConcurrentMap', ConcurrentMap, undefined, true],
  ['ConcurrentMap', ConcurrentMap, colliding, true],
])('%s (%#) follows Map', (name, Type, options, isOrdered) => {
  const create = (entries = []) => Type.fromJSON(entries, options);

  test('through any calls', () => {
    const property = fc.property(scripts, (script) => {
      const [map, model] = [create(), new Map()];
      for (const [op, key] of script) {
        expect([map.has(key), map.get(key), map.size]).toEqual([
          model.has(key),
          model.get(key),
          model.size,
        ]);
        if (op === 0) for (const each of [map, model]) each.clear();
        else if (op < 45) expect(map.delete(key)).toBe(model.delete(key));
        else for (const each of [map, model]) each.set(key, op % 9 ? op : undefined);
      }
      expect(new Map(map)).toEqual(model);
      expect([...map.keys()].map((key, i) => [key, [...map.values()][i]])).toEqual([...map]);
      if (isOrdered) expect([...map.values()]).toEqual([...model.values()]);
    });
    fc.assert(property, RUNS);
  });

  test('changed while it is walked, it repeats no key and misses no untouched one', () => {
    const map = create(Array.from({ length: 100 }, (_, i) => [i, 'old']));
    const seen = [];
    map.forEach((_, key) => {
      if (seen.length === 0) for (let i = 1; i < 100; i += 2) map.delete(i);
      else expect(key % 2).toBe(0);
      seen.push(key);
      if (key < 100) for (let i = 1; i < 5; i++) map.set(2 * key + 1000 * i, 'new');
    });
    expect(new Set(seen).size).toBe(seen.length);
    expect(seen.filter((key) => key < 100 && key % 2 === 0).length).toBe(50);
  });

  test('in forEach, JSON and print', () => {
    const map = create(JSON.parse('[[7,"a"]]'));
    const calls = [];
    map.forEach(function (...args) {
      this.push(args);
    }, calls);
    expect(calls).toEqual([['a', 7, map]]);
    expect(JSON.stringify(map)).toBe('[[7,"a"]]');
    expect(inspect(map)).toBe(`${name}(1) { 7 => 'a' }`);
    expect(inspect({ map }, { depth: 0 })).toBe(`{ map: [${name}(1)] }`);
    expect(() => map.forEach(1)).toThrow(/fn.*function.*1/);
    expect(() => create('[]')).toThrow(/json.*parsed.*"\[\]"/);
    expect(() => create([[1, 1], [2]])).toThrow(/\[1\].*pair/);
  });
});

describe.each([
  ['SharedSet', SharedSet, undefined, false],
  ['HashSet', HashSet, colliding, true],
  ['OrderedSet', OrderedSet, undefined, true],
])('%s follows Set', (name, Type, options, isOrdered) => {
  test('through any calls', () => {
    const property = fc.property(scripts, (script) => {
      const [set, model] = [Type.fromJSON([], options), new Set()];
      for (const [op, signed] of script) {
        const value = signed + 0;
        expect([set.has(value), set.size]).toEqual([model.has(value), model.size]);
        if (op === 0) for (const each of [set, model]) each.clear();
        else if (op < 45) expect(set.delete(value)).toBe(model.delete(value));
        else for (const each of [set, model]) each.add(value);
      }
      expect(new Set(set)).toEqual(model);
      if (isOrdered) expect([...set.keys()]).toEqual([...model]);
    });
    fc.assert(property, RUNS);
  });

  test('in forEach, JSON and print', () => {
    const set = Type.fromJSON(JSON.parse('[7,7]'), options);
    const calls = [];
    set.forEach((...args) => void calls.push(args));
    expect([...calls, ...set.entries()]).toEqual([
      [7, 7, set],
      [7, 7],
    ]);
    expect(JSON.stringify(set)).toBe('[7]');
    expect(inspect(set)).toBe(`${name}(1) { 7 }`);
    expect(() => Type.fromJSON('[]')).toThrow(/json/);
  });
});

describe.each([
  ['SharedMap', SharedMap],
  ['ConcurrentMap', ConcurrentMap],
])("%s's atomic methods", (_, Type) => {
  const create = (object = {}) => new Type().merge(Object.entries(object));
  const fail = () => {
    throw new Error('failed');
  };
  const failure = (call) => expect((async () => call())()).rejects.toThrow('failed');

  test('getOrInsert keeps what is there, even undefined', async () => {
    const map = create({ nothing: undefined });
    expect([map.getOrInsert('a', 1), map.getOrInsert('a', 2)]).toEqual([1, 1]);
    expect(map.getOrInsert('nothing', 1)).toBe(undefined);
    expect(await map.getOrInsertComputed('nothing', fail)).toBe(undefined);
    await failure(() => map.getOrInsertComputed('b', fail));
    expect(await map.getOrInsertComputed('b', (key) => `${key}!`)).toBe('b!');
    expect(map.get('b')).toBe('b!');
  });

  test('swap and take return what was there', () => {
    const map = create();
    const results = [map.swap('a', 0), map.swap('a', ''), map.take('a'), map.take('a')];
    expect([results, map.size]).toEqual([[undefined, 0, '', undefined], 0]);
  });

  test('compareAndSwap and compareAndDelete need the key, and compare as Object.is does', () => {
    const map = create({ a: NaN });
    expect(map.compareAndSwap('b', undefined, 1) || map.compareAndDelete('b', undefined)).toBe(
      false,
    );
    expect([map.compareAndSwap('a', 1, 2), map.compareAndSwap('a', NaN, 0)]).toEqual([false, true]);
    expect([map.compareAndDelete('a', -0), map.compareAndDelete('a', 0)]).toEqual([false, true]);
    expect(map.size).toBe(0);
  });

  test('update inserts, replaces and deletes, and changes nothing if it fails', async () => {
    const map = create();
    expect(await map.update('a', (value, key) => [value, key])).toEqual([undefined, 'a']);
    await failure(() => map.update('a', fail));
    expect(await map.update('a', (value) => value.length)).toBe(2);
    await map.update('a', () => undefined);
    expect(map.has('a')).toBe(false);
  });

  test('add starts from zero, and mixes no types', () => {
    const map = create({ text: '1' });
    expect([map.add('n', 2), map.add('n', -0.5), map.add('big', 2n)]).toEqual([2, 1.5, 2n]);
    expect(() => map.add('text', 1)).toThrow(/add to.*number.*"1"/);
    expect(() => map.add('n', 1n)).toThrow(TypeError);
    expect(() => map.add('text', '1')).toThrow(/delta.*"1"/);
    expect(() => map.add('n')).toThrow(/delta.*undefined/);
  });

  test('merge and updateAll combine, replace and delete', async () => {
    const map = create({ a: 1, b: 2, c: 3 });
    map.merge(Object.entries({ a: 10, b: -2, d: 4 }), (x, y) => x + y || undefined);
    expect(Object.fromEntries(map.merge(map))).toEqual({ a: 11, c: 3, d: 4 });
    await map.updateAll((value, key) => (key === 'c' ? undefined : key + value));
    await failure(() => map.updateAll(fail));
    expect(Object.fromEntries(map)).toEqual({ a: 'a11', d: 'd4' });
  });

  test('exclusive returns its result, and lets go after a failure', async () => {
    const map = create({ a: 1 });
    await failure(() => map.exclusive(fail));
    expect(await map.exclusive((all) => all.update('a', (n) => n + 1))).toBe(2);
    expect(await map.update('a', (n) => n + 1)).toBe(3);
  });

  test.each([
    ['update', 'a', 5],
    ['getOrInsertComputed', 'a', 5],
    ['merge', [], 5],
    ['updateAll', 5],
    ['exclusive', 5],
  ])('%s refuses what is not a function', async (method, ...args) => {
    await expect((async () => create({ a: 1 })[method](...args))()).rejects.toThrow(
      /function, got 5/,
    );
  });
});
