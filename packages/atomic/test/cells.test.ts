import { inspect } from 'node:util';
import {
  HandleError,
  SharedBigInt64,
  SharedBigInt64Array,
  SharedBigUint64,
  SharedBigUint64Array,
  SharedBoolean,
  SharedBooleanArray,
  SharedFloat64,
  SharedFloat64Array,
  SharedInt32,
  SharedInt32Array,
  SharedUint32,
  SharedUint32Array,
  TimeoutError,
} from '@syncraft/atomic';
import { isPending, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createStorage } from './storage.js';

const TYPES = [
  {
    Scalar: SharedInt32,
    List: SharedInt32Array,
    View: Int32Array,
    zero: 0,
    a: -(2 ** 31),
    b: 2 ** 31 - 1,
    bad: [2 ** 31, 0.5, Number.NaN, '1', 1n],
  },
  {
    Scalar: SharedUint32,
    List: SharedUint32Array,
    View: Uint32Array,
    zero: 0,
    a: 1,
    b: 2 ** 32 - 1,
    bad: [-1, 2 ** 32, null],
  },
  {
    Scalar: SharedBigInt64,
    List: SharedBigInt64Array,
    View: BigInt64Array,
    zero: 0n,
    a: -(2n ** 63n),
    b: 2n ** 63n - 1n,
    bad: [2n ** 63n, 1],
  },
  {
    Scalar: SharedBigUint64,
    List: SharedBigUint64Array,
    View: BigUint64Array,
    zero: 0n,
    a: 1n,
    b: 2n ** 64n - 1n,
    bad: [-1n, 2n ** 64n, 1],
  },
  {
    Scalar: SharedFloat64,
    List: SharedFloat64Array,
    View: Float64Array,
    zero: 0,
    a: -0,
    b: Number.NaN,
    bad: ['1', 1n],
  },
  {
    Scalar: SharedBoolean,
    List: SharedBooleanArray,
    View: Uint8Array,
    zero: false,
    a: false,
    b: true,
    bad: [1, 'true'],
  },
].map((type) => ({ ...type, name: type.Scalar.name }));

/** Item 1 of an array, with a scalar's methods. */
const item = (list) =>
  new Proxy(
    {},
    {
      get:
        (_, method) =>
        (...args) =>
          list[method](1, ...args),
    },
  );

describe.each(TYPES)('$name', ({ Scalar, List, View, zero, a, b, bad }) => {
  const size = View.BYTES_PER_ELEMENT;

  describe.each([
    ['alone', () => new Scalar()],
    ['in a buffer', () => Scalar.at(new SharedArrayBuffer(32), 8)],
    ['in an array', () => item(new List(3))],
  ])('%s', (_, create) => {
    test('loads, stores, swaps, updates and resets', () => {
      const cell = create();
      expect(cell.load()).toBe(zero);
      cell.store(a);
      expect(cell.swap(b)).toBe(a);
      expect([cell.compareAndSwap(a, zero), cell.load()]).toEqual([false, b]);
      expect([cell.compareAndSwap(b, a), cell.load()]).toEqual([true, a]);
      expect(cell.update((value) => (Object.is(value, a) ? b : zero))).toBe(b);
      expect([cell.reset(), cell.load()]).toEqual([b, zero]);
    });

    test('refuses what it cannot hold, and is unchanged', () => {
      const cell = create();
      cell.store(b);
      for (const value of bad) {
        expect(() => cell.store(value)).toThrow(/^value must be/);
        expect(() => cell.compareAndSwap(b, value)).toThrow(/^next must be/);
        expect(() => cell.compareAndSwap(value, a)).toThrow(/^expected must be/);
        expect(() => cell.update(() => value)).toThrow(/^the result of fn must be/);
      }
      expect(cell.load()).toBe(b);
    });

    test('waits for a condition', async () => {
      const cell = create();
      const isB = (value) => Object.is(value, b);
      expect(() => cell.waitForSync(isB, { timeout: 1 })).toThrow(TimeoutError);
      const waiting = cell.waitFor(isB);
      cell.store(a);
      expect(await isPending(waiting)).toBe(true);
      cell.store(b);
      expect([await waiting, cell.waitForSync(isB)]).toEqual([b, b]);
    });
  });

  test("works in place on the user's buffer, through its handle too", () => {
    const view = new View(new SharedArrayBuffer(4 * size));
    Scalar.from(structuredClone(Scalar.at(view.buffer, size).handle)).store(b);
    const list = List.from(structuredClone(List.at(view.buffer, 2 * size).handle));
    list.store(1, b);
    expect(list.length).toBe(2);
    expect(view).toEqual(View.of(zero, b, zero, b));
    expect(() => Scalar.at(view.buffer, 4 * size)).toThrow(/byteOffset must be followed by/);
    expect(() => List.at(view.buffer, size, 4)).toThrow(RangeError);
    expect(() => Scalar.at(new ArrayBuffer(8))).toThrow(/buffer must be a SharedArrayBuffer/);
    if (size > 1) expect(() => Scalar.at(view.buffer, 1)).toThrow(/a multiple of/);
  });

  test('an array checks indices, iterates and comes back from JSON', async () => {
    const list = new List([a, b, zero]);
    for (const index of [-1, 3, 0.5, Number.NaN, '1', undefined]) {
      expect(() => list.load(index)).toThrow(/^index must be/);
      await expect(list.waitFor(index, () => true)).rejects.toThrow(/^index must be/);
    }
    expect([...List.fromJSON(JSON.parse(JSON.stringify(list)))]).toEqual([a, b, zero]);
    expect([...new List(0)]).toEqual([]);
    expect(() => new List(1.5)).toThrow(/^length must be/);
    expect(() => new List('12')).toThrow(/^source must be/);
    expect(() => new List([a, bad[0]])).toThrow(/^item 1 must be/);
    expect(() => List.fromJSON([{}])).toThrow(/^item 0 must be/);
    expect(() => List.fromJSON({})).toThrow(/^json must be an array/);
  });

  test('refuses a handle of another type, or an altered one', () => {
    expect(Scalar.from(structuredClone(new Scalar(b).handle)).load()).toBe(b);
    expect(() => Scalar.from(new List(1).handle)).toThrow(HandleError);
    expect(() => List.from({ ...new List(1).handle, length: 2 })).toThrow(HandleError);
  });
});

test.each([
  [SharedInt32, SharedInt32Array, 32, BigInt.asIntN, Number],
  [SharedUint32, SharedUint32Array, 32, BigInt.asUintN, Number],
  [SharedBigInt64, SharedBigInt64Array, 64, BigInt.asIntN, BigInt],
  [SharedBigUint64, SharedBigUint64Array, 64, BigInt.asUintN, BigInt],
])('%o wraps around as exact arithmetic does', (Scalar, List, bits, wrap, cast) => {
  const exact = {
    add: (x, y) => x + y,
    and: (x, y) => x & y,
    or: (x, y) => x | y,
    xor: (x, y) => x ^ y,
  };
  const limit = bits === 32 ? 2n ** 52n : 2n ** 70n;
  const step = fc.tuple(fc.constantFrom(...Object.keys(exact)), fc.bigInt(-limit, limit));
  const property = fc.property(fc.array(step), (steps) => {
    for (const cell of [new Scalar(), item(new List(2))]) {
      let value = 0n;
      for (const [method, operand] of steps) {
        const next = wrap(bits, exact[method](value, operand));
        expect(cell[method](cast(operand))).toBe(cast(method === 'add' ? next : value));
        value = next;
      }
      expect(cell.load()).toBe(cast(value));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  expect(() => new Scalar().add(0.5)).toThrow(/^delta must be/);
  expect(() => new Scalar().or('1')).toThrow(/^mask must be/);
});

test('an integer takes -0 as 0, and a float keeps them apart', () => {
  expect(new SharedInt32().update((n) => -n)).toBe(0);
  const float = new SharedFloat64(-0);
  expect(float.compareAndSwap(0, 1)).toBe(false);
  expect([float.add(-0), float.add(0.1), float.add(0.2)]).toEqual([-0, 0.1, 0.1 + 0.2]);
  expect([float.add(Infinity), float.add(-Infinity)]).toEqual([Infinity, Number.NaN]);
});

test('every NaN in a buffer equals NaN', () => {
  const { buffer } = new BigInt64Array(new SharedArrayBuffer(8)).fill(-1n);
  const float = SharedFloat64.at(buffer);
  expect([float.compareAndSwap(Number.NaN, 2), float.load()]).toEqual([true, 2]);
});

test('a boolean has logic', () => {
  const flag = new SharedBoolean();
  const previous = [flag.or(true), flag.and(true), flag.xor(true), flag.xor(true), flag.and(false)];
  expect([...previous, flag.load()]).toEqual([false, true, true, false, true, false]);
});

test('JSON and printing are pinned', () => {
  const lists = [
    new SharedInt32Array([-1]),
    new SharedBigUint64Array([2n ** 63n]),
    new SharedFloat64Array([1.5, -0, Number.NaN, -Infinity]),
    new SharedBooleanArray([true]),
  ];
  expect(JSON.stringify(lists)).toBe(
    '[[-1],["9223372036854775808"],[1.5,"-0","NaN","-Infinity"],[true]]',
  );
  expect(inspect(lists[0])).toBe('SharedInt32Array(1) [ -1 ]');
  expect(inspect(new SharedInt32Array(1e6), { maxArrayLength: 1 })).toBe(
    'SharedInt32Array(1000000) [ 0, ... 999999 more items ]',
  );
  expect(inspect(new SharedBigInt64(5n))).toBe('SharedBigInt64 { value: 5n }');
});

test.each([
  ['add', 1],
  ['or', 1],
  ['xor', 1],
  ['and', 0],
  ['swap', 1],
  ['reset'],
  ['update', () => 1],
  ['compareAndSwap', 2, 1],
])('%s wakes a waiter', async (method, ...args) => {
  const cell = new SharedInt32(2);
  const waiting = SharedInt32.from(cell.handle).waitFor((value) => value !== 2);
  cell[method](...args);
  expect(await waiting).toBe(cell.load());
});

test("a waiter on the user's buffer sees a bare write", async () => {
  const words = new Int32Array(new SharedArrayBuffer(4));
  const waiting = SharedInt32.at(words.buffer).waitFor((value) => value === 7);
  Atomics.store(words, 0, 7);
  expect(await waiting).toBe(7);
});

test("a predicate runs in its caller's context, and fails its caller alone", async () => {
  const storage = createStorage();
  const cell = new SharedInt32();
  const wait = (name, predicate) => storage.run(name, () => cell.waitFor(predicate));
  const first = wait('first', (value) => value && storage.getStore() === 'first');
  const failing = wait('failing', (value) => value && expect.unreachable(storage.getStore()));
  cell.store(1);
  await expect(failing).rejects.toThrow('failing');
  expect(await first).toBe(1);
  await expect(cell.waitFor(async () => false)).rejects.toThrow(
    /must be synchronous, got a function that returned a promise/,
  );
});

for (const [name, create] of [
  ['SharedInt32', () => new SharedInt32()],
  ['SharedFloat64Array', () => item(new SharedFloat64Array(2))],
]) {
  waitContract(
    `${name}.waitFor`,
    () => {
      const cell = create();
      return { wait: (options) => cell.waitFor((n) => n > 0, options), allow: () => cell.add(1) };
    },
    'all',
  );
}

test('an object that holds a 64-bit scalar can still be written as JSON', () => {
  expect(JSON.parse(JSON.stringify({ id: 1, total: new SharedBigInt64(5n) })).id).toBe(1);
});
