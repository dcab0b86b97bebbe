import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import {
  AtomicValue,
  CapacityError,
  HandleError,
  SharedAtomicValue,
  TimeoutError,
} from '@syncraft/atomic';
import { waitContract } from '@syncraft/testkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createStorage } from './storage.js';

describe.each([
  ['AtomicValue', (...initial) => new AtomicValue(...initial)],
  [
    'SharedAtomicValue',
    (...initial) => new SharedAtomicValue(initial.length ? { initial: initial[0] } : {}),
  ],
])('%s', (name, create) => {
  test('starts unset, and tells that from every falsy value', () => {
    const cell = create();
    expect([cell.isSet, cell.load(), cell.load('none'), cell.clear()]).toEqual([
      false,
      undefined,
      'none',
      false,
    ]);
    expect(inspect(cell)).toBe(`${name} { isSet: false }`);
    for (const value of [undefined, null, 0, -0, Number.NaN, '', false]) {
      expect(create(value).load('none')).toBe(value);
      expect([cell.storeIfUnset(value), cell.storeIfUnset(1)]).toEqual([true, false]);
      expect([cell.isSet, cell.load('none'), cell.clear()]).toEqual([true, value, true]);
    }
  });

  test('swaps', () => {
    const cell = create();
    expect([cell.swap('a', 'none'), cell.swap('b'), cell.load()]).toEqual(['none', 'a', 'b']);
    expect(inspect(cell)).toBe(`${name} { value: 'b' }`);
  });

  test('compares as Object.is does, and never matches while unset', () => {
    const cell = create();
    expect(cell.compareAndSwap(undefined, 1)).toBe(false);
    cell.store(Number.NaN);
    expect([cell.compareAndSwap(Number.NaN, -0), cell.compareAndSwap(0, 1)]).toEqual([true, false]);
    expect(cell.compareAndSwap(cell.load(), { a: 1 })).toBe(true);
    expect([cell.compareAndSwap(cell.load(), 2), cell.load()]).toEqual([true, 2]);
  });

  test('compares by a custom equality, again if a write came between', () => {
    const cell = create({ id: 1, text: 'a' });
    const sameId = (value, expected) => value.id === expected.id;
    expect(cell.compareAndSwap({ id: 1 }, { id: 2 }, sameId)).toBe(true);
    const interrupted = (value, expected) => {
      if (value.id === 2) cell.store({ id: 3 });
      return sameId(value, expected);
    };
    expect([cell.compareAndSwap({ id: 2 }, { id: 4 }, interrupted), cell.load()]).toEqual([
      false,
      { id: 3 },
    ]);
    expect(() => cell.compareAndSwap(1, 2, 'no')).toThrow(/^equals must be a function/);
    expect(() => cell.compareAndSwap(1, 2, async () => false)).toThrow(
      /must be synchronous, got a function that returned a promise/,
    );
  });

  test('an update loses no write that comes between', async () => {
    const cell = create();
    const result = await cell.update((value) => {
      if (value === undefined) cell.store(10);
      return (value ?? 0) + 1;
    });
    expect([result, cell.load()]).toEqual([11, 11]);
  });

  test('an update that throws changes nothing, and blocks nobody', async () => {
    const cell = create(1);
    await expect(async () => cell.update(() => expect.unreachable('oops'))).rejects.toThrow('oops');
    expect(await cell.update((n) => n + 1)).toBe(2);
  });
});

describe('AtomicValue.update', () => {
  test('async updates run once each, in order and in their own context', async () => {
    const storage = createStorage();
    const cell = new AtomicValue('');
    let runs = 0;
    const append = async (text) => {
      const letter = storage.getStore();
      runs++;
      await turn();
      return text + letter;
    };
    const results = [...'abc'].map((letter) => storage.run(letter, () => cell.update(append)));
    expect([await Promise.all(results), runs]).toEqual([['a', 'ab', 'abc'], 3]);
  });

  test('a store during the await makes it run again, unless it was aborted', async () => {
    const cell = new AtomicValue(1);
    const double = (n) => turn(n * 2);
    const doubled = cell.update(double);
    cell.store(10);
    expect(await doubled).toBe(20);
    const controller = new AbortController();
    const aborted = cell.update(double, { signal: controller.signal });
    cell.store(7);
    controller.abort('stop');
    await expect(aborted).rejects.toBe('stop');
    expect(cell.load()).toBe(7);
  });
});

waitContract('AtomicValue.update', () => {
  const cell = new AtomicValue(0);
  let finish = () => {};
  const wait = (options) =>
    new Promise((granted, refused) => {
      const hold = () =>
        new Promise((resolve) => {
          finish = resolve;
          granted();
        });
      cell.update(hold, options).catch(refused);
    });
  wait();
  return { wait, allow: () => turn(finish()) };
});

describe('SharedAtomicValue', () => {
  test('decodes only after a change, and needs its custom codec again', () => {
    let decodes = 0;
    const value = {
      encode: (n) => Uint8Array.of(n),
      decode(bytes) {
        decodes++;
        return bytes[0];
      },
    };
    const writer = new SharedAtomicValue({ value, initial: 1 });
    expect(() => SharedAtomicValue.from(writer.handle)).toThrow(HandleError);
    const reader = SharedAtomicValue.from(structuredClone(writer.handle), { value });
    expect([reader.load(), reader.load(), decodes]).toEqual([1, 1, 1]);
    writer.store(2);
    writer.store(3);
    expect([reader.load(), reader.load(), decodes]).toEqual([3, 3, 2]);
  });

  test('hands readers one frozen copy, and an update one of its own', () => {
    const config = { hosts: ['a'] };
    const cell = new SharedAtomicValue({ initial: config });
    config.hosts.push('not stored');
    expect(cell.load()).toBe(cell.load());
    expect(() => cell.load().hosts.push('b')).toThrow(TypeError);
    cell.update((draft) => {
      draft.hosts.push('b');
      return draft;
    });
    expect(cell.load()).toEqual({ hosts: ['a', 'b'] });
  });

  test('freezes what is inside a Map or a Set, keys too', () => {
    const cell = new SharedAtomicValue({ initial: new Map([[{}, new Set([[]])]]) });
    const [[key, [item]]] = cell.load();
    expect([key, item].map(Object.isFrozen)).toEqual([true, true]);
  });

  test('behind six dead writers the main thread gives up, and can then recover them', () => {
    const cell = new SharedAtomicValue({ value: 'int32', initial: 1 });
    // The owner words of slots 2 to 7, as threads 102 to 107 would leave them.
    new Int32Array(cell.handle.buffer).set([103, 104, 105, 106, 107, 108], 34);
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 400));
    onTestFinished(() => clock.mockRestore());
    expect(() => cell.store(2)).toThrow(TimeoutError);
    expect(() => cell.update((n) => n + 1)).toThrow(/call recover/);
    expect([cell.load(), cell.recover(105), cell.swap(2), cell.load()]).toEqual([1, true, 1, 2]);
  });

  test('compares objects by content, with fields in any order', () => {
    const cell = new SharedAtomicValue({ initial: { a: 1, b: [2] } });
    expect([
      cell.compareAndSwap({ a: 1, b: [3] }, 0),
      cell.compareAndSwap({ b: [2], a: 1 }, 0),
    ]).toEqual([false, true]);
  });

  test('refuses what is too large or cannot be carried, and is unchanged', () => {
    const cell = new SharedAtomicValue({ value: 'string', maxBytes: 4, initial: 'four' });
    for (const write of [
      (v) => cell.store(v),
      (v) => cell.swap(v),
      (v) => cell.update(() => v),
      (v) => cell.compareAndSwap('four', v),
    ]) {
      expect(() => write('five!')).toThrow(CapacityError);
      expect(() => write(5)).toThrow(/^value must be a string/);
    }
    expect(() => cell.update(async (text) => text)).toThrow(
      /must be synchronous, got a function that returned a promise/,
    );
    expect(cell.load()).toBe('four');
    expect(() => new SharedAtomicValue({ value: 'float64', maxBytes: 7 })).toThrow(/^maxBytes/);
    expect(() => SharedAtomicValue.from({ ...cell.handle, maxBytes: 99 })).toThrow(HandleError);
  });

  test.each([2 ** 31, 2 ** 32])('keeps working as its count of writes passes %d', (edge) => {
    const cell = new SharedAtomicValue({ value: 'int32' });
    // The state word follows the four-word header, and a write adds 8 to it.
    new Int32Array(cell.handle.buffer)[4] = edge - 24;
    for (let i = 1; i <= 6; i++)
      expect([cell.update((n = 0) => n + 1), cell.load()]).toEqual([i, i]);
  });
});
